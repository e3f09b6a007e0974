package dev.linchpin.flink.internal.order;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.FOR_EVER;
import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.List;

/**
 * A vertex after its entries, taken in time order. Its intervals follow the rules of the graph's.
 */
final class VertexReplay {
  /** The entries that removed it, in time order. */
  final List<HistoryEntry> removals = new ArrayList<>();

  /** Whether an entry has added it since. */
  boolean present;

  /** When its intervals end, or {@code NO_TIME}. */
  long until;

  private final LongSet reached = new LongOpenHashSet(2);
  private boolean hadInterval;

  private VertexReplay(long forgotten, List<HistoryEntry> ordered) {
    until = forgotten;
    for (int i = 0; i < ordered.size(); i++) {
      HistoryEntry entry = ordered.get(i);
      for (int next = i;
          entry.kind == HistoryEntry.Kind.END_INTERVAL && next < ordered.size();
          next++) {
        if (ordered.get(next).time > entry.time) {
          break;
        }
        extend(ordered.get(next));
      }
      if (!entry.mayRemoveVertex()) {
        present = true;
        extend(entry);
      } else if (entry.kind == HistoryEntry.Kind.REMOVE_VERTEX || until == entry.time) {
        removals.add(entry);
        present = false;
        until = NO_TIME;
      }
    }
  }

  /**
   * The graph has the vertex's intervals end at {@code graphUntil}, and had them end at other times
   * before. An end that no entry accounts for is that of a forgotten interval.
   */
  static VertexReplay of(List<HistoryEntry> entries, long graphUntil) {
    List<HistoryEntry> ordered = HistoryEntry.inTimeOrder(entries);
    VertexReplay replay = new VertexReplay(NO_TIME, ordered);
    long forgotten = replay.reached.contains(graphUntil) ? NO_TIME : graphUntil;
    for (HistoryEntry entry : ordered) {
      if (entry.kind == HistoryEntry.Kind.END_INTERVAL && !replay.reached.contains(entry.until)) {
        forgotten = Math.max(forgotten, entry.until);
      }
    }
    return forgotten == NO_TIME ? replay : new VertexReplay(forgotten, ordered);
  }

  boolean isRemovedBy(HistoryEntry entry) {
    return removals.stream().anyMatch(each -> each.position == entry.position);
  }

  boolean isRemovedAfter(HistoryEntry entry) {
    return entry.kind != HistoryEntry.Kind.END_INTERVAL
        && removals.stream().anyMatch(each -> each.mayFollow(entry));
  }

  private void extend(HistoryEntry entry) {
    if (entry.kind == HistoryEntry.Kind.ADD_VERTEX) {
      until =
          entry.until != NO_TIME
              ? Math.max(until, entry.until)
              : until != NO_TIME ? FOR_EVER : until;
      reached.add(entry.until);
      reached.add(until);
      // The initial graph is applied before any of its intervals ends.
      if (entry.sequence() < 0 && entry.until == NO_TIME && hadInterval) {
        reached.add(FOR_EVER);
      }
      hadInterval |= entry.until != NO_TIME;
    }
  }
}
