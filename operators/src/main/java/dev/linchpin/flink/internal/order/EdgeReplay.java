package dev.linchpin.flink.internal.order;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.spi.batch.EdgeState;
import dev.linchpin.core.internal.spi.batch.EdgeState.Interval;
import dev.linchpin.flink.internal.config.Windowing;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;

/**
 * One edge or edge id after some entries, taken in time order. It follows the graph's rules for
 * copies, intervals and expiry, as if each change had come in time for its own window.
 */
final class EdgeReplay {
  /** The hashes of an edge id's ends. */
  long source;

  long target;

  private final OrderRules rules;
  private final SortedIntervals intervals = new SortedIntervals();
  private int copies;
  private double weight;
  private long time;
  // The positions of the entries that no later one has left without effect.
  private LongSet standing = new LongOpenHashSet(2);

  EdgeReplay(OrderRules rules, HistoryEntry.Before start, List<HistoryEntry> entries) {
    this.rules = rules;
    source = start.source();
    target = start.target();
    start.state().intervals().forEach(intervals::add);
    copies = start.state().copies();
    weight = start.state().weight();
    time = start.state().time();
    HistoryEntry.inTimeOrder(entries).forEach(this::apply);
  }

  long comparisons() {
    return intervals.comparisons;
  }

  boolean overrules(long position) {
    return !standing.contains(position);
  }

  /** What is left when the window of this index closes. */
  EdgeState after(long index) {
    if (rules.windowing().isTimed(index)) {
      long end = rules.windowing().end(index);
      age(end - 1, end);
    }
    return new EdgeState(copies, weight, rules.expires() ? time : NO_TIME, intervals.toList());
  }

  private void apply(HistoryEntry entry) {
    if (entry.mayRemoveVertex()) {
      if (!rules.edgeIds() || entry.key.first() == source || entry.key.first() == target) {
        reset();
      }
      return;
    }
    Windowing windowing = rules.windowing();
    // Window 0 is applied whole.
    if (entry.sequence() > 0 && entry.stamp != NO_TIME && windowing.isTimed(0)) {
      age(entry.stamp, windowing.start(windowing.indexOf(entry.stamp)));
    }
    if (entry.kind == HistoryEntry.Kind.ADD) {
      add(entry);
    } else if (!rules.copies()) {
      reset();
    } else if (copies > 0) {
      copies--;
    } else if (!intervals.isEmpty()) {
      intervals.removeLongest();
    }
    standing.add(entry.position);
  }

  private void add(HistoryEntry entry) {
    long until = entry.until;
    if (rules.edgeIds()) {
      if (until != NO_TIME
          && !intervals.isEmpty()
          && source == entry.source
          && target == entry.target) {
        until = Math.max(until, intervals.longest().until());
      }
      reset();
      source = entry.source;
      target = entry.target;
      if (source == target) {
        return;
      }
    }
    time = entry.stamp;
    if (until != NO_TIME) {
      intervals.add(new Interval(until, entry.weight));
      return;
    }
    if (!rules.copies() && intervals.isEmpty()) {
      reset();
    }
    copies = rules.copies() ? copies + 1 : 1;
    weight = entry.weight;
  }

  /** Goes on to a time, by which a window has closed at {@code closed}. */
  private void age(long now, long closed) {
    intervals.removeEndedBy(now);
    if (rules.expires() && time != NO_TIME && time < closed - rules.windowing().ttl()) {
      copies = 0;
      intervals.clear();
    }
  }

  private void reset() {
    copies = 0;
    intervals.clear();
    standing = new LongOpenHashSet(2);
  }
}
