package dev.linchpin.flink.internal.order;

import java.util.HashMap;
import java.util.Map;

/**
 * Lets an edge with many spans leave its state out of its notes for as many windows as it has
 * spans, since each state costs that much. A replay then starts further back. Without what is known
 * here, the next note has a state, so only the {@link #widestGap} is saved.
 */
final class StateSpacing {
  private static final int FEW_SPANS = 8;
  private static final int ENTRY_BYTES = 96;

  /** The time of an edge's last state, and how many more windows may go without one. */
  private record Last(long time, int windowsLeft) {}

  /**
   * No note is later than its edge's last state by more than this, so notes stay that much longer.
   */
  long widestGap;

  private final Map<HistoryKey, Last> edges = new HashMap<>();

  /** Whether an edge's first note of a window, which is no older than any before it, needs none. */
  boolean skips(HistoryEntry note, long limit) {
    Last last = edges.get(note.key);
    if (last == null || last.windowsLeft == 0 || note.time - last.time > limit / 2) {
      return false;
    }
    edges.put(note.key, new Last(last.time, last.windowsLeft - 1));
    widestGap = Math.max(widestGap, note.time - last.time);
    return true;
  }

  /** Takes a note that has a state with so many spans. */
  void noteState(HistoryEntry note, int spans) {
    if (spans > FEW_SPANS) {
      edges.put(note.key, new Last(note.time, spans));
    } else {
      edges.remove(note.key);
    }
  }

  /** Drops the edges whose last states are older than a time. */
  void forget(long horizon) {
    edges.values().removeIf(last -> last.time < horizon);
  }

  long heapBytes() {
    return (long) ENTRY_BYTES * edges.size();
  }
}
