package dev.linchpin.flink.internal.order;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.FOR_EVER;
import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.List;

/** A vertex after its notes, taken in time order. Its spans follow the rules of the graph's. */
final class VertexReplay {
  /** The notes that removed it, in time order. */
  final List<HistoryEntry> removals = new ArrayList<>();

  /** Whether a note has added it since. */
  boolean present;

  /** When its spans end, or {@code NO_TIME}. */
  long until;

  private final LongSet reached = new LongOpenHashSet(2);
  private boolean hadSpan;

  private VertexReplay(long forgotten, List<HistoryEntry> ordered) {
    until = forgotten;
    for (int i = 0; i < ordered.size(); i++) {
      HistoryEntry note = ordered.get(i);
      for (int next = i; note.kind == HistoryEntry.Kind.END_SPAN && next < ordered.size(); next++) {
        if (ordered.get(next).time > note.time) {
          break;
        }
        extend(ordered.get(next));
      }
      if (!note.mayRemoveVertex()) {
        present = true;
        extend(note);
      } else if (note.kind == HistoryEntry.Kind.REMOVE_VERTEX || until == note.time) {
        removals.add(note);
        present = false;
        until = NO_TIME;
      }
    }
  }

  /**
   * The graph has the vertex's spans end at {@code held}, and had them end at other times before.
   * An end that no note accounts for is that of a forgotten span.
   */
  static VertexReplay of(List<HistoryEntry> notes, long held) {
    List<HistoryEntry> ordered = HistoryEntry.inTimeOrder(notes);
    VertexReplay replay = new VertexReplay(NO_TIME, ordered);
    long forgotten = replay.reached.contains(held) ? NO_TIME : held;
    for (HistoryEntry note : ordered) {
      if (note.kind == HistoryEntry.Kind.END_SPAN && !replay.reached.contains(note.until)) {
        forgotten = Math.max(forgotten, note.until);
      }
    }
    return forgotten == NO_TIME ? replay : new VertexReplay(forgotten, ordered);
  }

  boolean isRemovedBy(HistoryEntry note) {
    return removals.stream().anyMatch(each -> each.position == note.position);
  }

  boolean isRemovedAfter(HistoryEntry note) {
    return note.kind != HistoryEntry.Kind.END_SPAN
        && removals.stream().anyMatch(each -> each.mayFollow(note));
  }

  private void extend(HistoryEntry note) {
    if (note.kind == HistoryEntry.Kind.ADD_VERTEX) {
      until =
          note.until != NO_TIME ? Math.max(until, note.until) : until != NO_TIME ? FOR_EVER : until;
      reached.add(note.until);
      reached.add(until);
      // The initial graph is applied before any of its spans ends.
      if (note.sequence() < 0 && note.until == NO_TIME && hadSpan) {
        reached.add(FOR_EVER);
      }
      hadSpan |= note.until != NO_TIME;
    }
  }
}
