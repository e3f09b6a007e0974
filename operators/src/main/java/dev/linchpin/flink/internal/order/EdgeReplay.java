package dev.linchpin.flink.internal.order;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.spi.batch.EdgeState;
import dev.linchpin.core.internal.spi.batch.EdgeState.Interval;
import dev.linchpin.flink.internal.config.Windowing;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;

/**
 * One edge or edge id after some notes, taken in time order. It follows the graph's rules for
 * copies, spans and expiry, as if each change had come in time for its own window.
 */
final class EdgeReplay {
  /** The hashes of an edge id's ends. */
  long source;

  long target;

  private final OrderRules rules;
  private final SortedIntervals spans = new SortedIntervals();
  private int copies;
  private double weight;
  private long time;
  // The positions of the notes that no later one has left without effect.
  private LongSet standing = new LongOpenHashSet(2);

  EdgeReplay(OrderRules rules, HistoryEntry.Before start, List<HistoryEntry> notes) {
    this.rules = rules;
    source = start.source();
    target = start.target();
    start.state().intervals().forEach(spans::add);
    copies = start.state().copies();
    weight = start.state().weight();
    time = start.state().time();
    HistoryEntry.inTimeOrder(notes).forEach(this::apply);
  }

  long comparisons() {
    return spans.comparisons;
  }

  boolean overrules(long position) {
    return !standing.contains(position);
  }

  /** What is left when the window of this slot closes. */
  EdgeState after(long slot) {
    if (rules.windowing().isTimed(slot)) {
      long end = rules.windowing().end(slot);
      age(end - 1, end);
    }
    return new EdgeState(copies, weight, rules.expires() ? time : NO_TIME, spans.toList());
  }

  private void apply(HistoryEntry note) {
    if (note.mayRemoveVertex()) {
      if (!rules.edgeIds() || note.key.first() == source || note.key.first() == target) {
        reset();
      }
      return;
    }
    Windowing windowing = rules.windowing();
    // Window 0 is applied whole.
    if (note.sequence() > 0 && note.stamp != NO_TIME && windowing.isTimed(0)) {
      age(note.stamp, windowing.start(windowing.slotOf(note.stamp)));
    }
    if (note.kind == HistoryEntry.Kind.ADD) {
      add(note);
    } else if (!rules.copies()) {
      reset();
    } else if (copies > 0) {
      copies--;
    } else if (!spans.isEmpty()) {
      spans.removeLongest();
    }
    standing.add(note.position);
  }

  private void add(HistoryEntry note) {
    long until = note.until;
    if (rules.edgeIds()) {
      if (until != NO_TIME && !spans.isEmpty() && source == note.source && target == note.target) {
        until = Math.max(until, spans.longest().until());
      }
      reset();
      source = note.source;
      target = note.target;
      if (source == target) {
        return;
      }
    }
    time = note.stamp;
    if (until != NO_TIME) {
      spans.add(new Interval(until, note.weight));
      return;
    }
    if (!rules.copies() && spans.isEmpty()) {
      reset();
    }
    copies = rules.copies() ? copies + 1 : 1;
    weight = note.weight;
  }

  /** Goes on to a time, by which a window has closed at {@code closed}. */
  private void age(long now, long closed) {
    spans.removeEndedBy(now);
    if (rules.expires() && time != NO_TIME && time < closed - rules.windowing().ttl()) {
      copies = 0;
      spans.clear();
    }
  }

  private void reset() {
    copies = 0;
    spans.clear();
    standing = new LongOpenHashSet(2);
  }
}
