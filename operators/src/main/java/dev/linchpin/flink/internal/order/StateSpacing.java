package dev.linchpin.flink.internal.order;

import java.util.HashMap;
import java.util.Map;

/**
 * Lets an edge with many intervals leave its state out of its entries for as many windows as it has
 * intervals, since each state costs that much. A replay then starts further back. Without what is
 * known here, the next entry has a state, so only the {@link #widestGap} is saved.
 */
final class StateSpacing {
  private static final int FEW_INTERVALS = 8;
  private static final int ENTRY_BYTES = 96;

  /** The time of an edge's last state, and how many more windows may go without one. */
  private record Last(long time, int windowsLeft) {}

  /**
   * No entry is later than its edge's last state by more than this, so entries stay that much
   * longer.
   */
  long widestGap;

  private final Map<HistoryKey, Last> edges = new HashMap<>();

  /**
   * Whether an edge's first entry of a window, which is no older than any before it, needs none.
   */
  boolean skips(HistoryEntry entry, long limit) {
    Last last = edges.get(entry.key);
    if (last == null || last.windowsLeft == 0 || entry.time - last.time > limit / 2) {
      return false;
    }
    edges.put(entry.key, new Last(last.time, last.windowsLeft - 1));
    widestGap = Math.max(widestGap, entry.time - last.time);
    return true;
  }

  /** Takes an entry that has a state with so many intervals. */
  void recordState(HistoryEntry entry, int intervals) {
    if (intervals > FEW_INTERVALS) {
      edges.put(entry.key, new Last(entry.time, intervals));
    } else {
      edges.remove(entry.key);
    }
  }

  /** Drops the edges whose last states are older than a time. */
  void forget(long cutoff) {
    edges.values().removeIf(last -> last.time < cutoff);
  }

  long heapBytes() {
    return (long) ENTRY_BYTES * edges.size();
  }
}
