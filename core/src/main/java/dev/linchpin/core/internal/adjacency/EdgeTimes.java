package dev.linchpin.core.internal.adjacency;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.util.SizeLimits;
import it.unimi.dsi.fastutil.HashCommon;

/**
 * A time for each {@link EdgeList#key}, in a linear-probing table. Unlike a library's map, it has a
 * key and its time in one cache line, and that line can be warmed.
 */
final class EdgeTimes {
  // The key of a loop, which no graph has.
  private static final long EMPTY = 0;

  // A key, then its time.
  private long[] slots = new long[4];
  private int size;

  @FunctionalInterface
  interface Visitor {
    void visit(long edge, long time);
  }

  int size() {
    return size;
  }

  /** {@code NO_TIME} for an edge that has none. */
  long get(long edge) {
    int slot = slotOf(edge);
    return slots[slot] == EMPTY ? NO_TIME : slots[slot + 1];
  }

  /** Returns the time of before. */
  long put(long edge, long time) {
    int slot = slotOf(edge);
    long before = slots[slot] == EMPTY ? NO_TIME : slots[slot + 1];
    slots[slot] = edge;
    slots[slot + 1] = time;
    if (before == NO_TIME && ++size > slots.length / 8 * 3) {
      resize(SizeLimits.length(2, slots.length));
    }
    return before;
  }

  void remove(long edge) {
    int hole = slotOf(edge);
    if (slots[hole] == EMPTY) {
      return;
    }
    int mask = slots.length - 1;
    for (int at = (hole + 2) & mask; slots[at] != EMPTY; at = (at + 2) & mask) {
      if (((at - home(slots[at])) & mask) >= ((at - hole) & mask)) {
        slots[hole] = slots[at];
        slots[hole + 1] = slots[at + 1];
        hole = at;
      }
    }
    slots[hole] = EMPTY;
    if (--size < slots.length / 32) {
      resize(slots.length / 2);
    }
  }

  /** Reads what a look-up will, and returns a number for {@code Warmth}. */
  int prefetch(long edge) {
    int slot = home(edge);
    return (int) (slots[slot] + slots[(slot + 4) & (slots.length - 1)]);
  }

  void forEach(Visitor visitor) {
    for (int slot = 0; slot < slots.length; slot += 2) {
      if (slots[slot] != EMPTY) {
        visitor.visit(slots[slot], slots[slot + 1]);
      }
    }
  }

  /** A table with no entry, and room for as many as this has. */
  EdgeTimes emptyTwin() {
    EdgeTimes twin = new EdgeTimes();
    twin.slots = new long[slots.length];
    return twin;
  }

  long bytes() {
    return 8L * slots.length;
  }

  private int slotOf(long edge) {
    int slot = home(edge);
    while (slots[slot] != edge && slots[slot] != EMPTY) {
      slot = (slot + 2) & (slots.length - 1);
    }
    return slot;
  }

  private int home(long edge) {
    return (int) HashCommon.mix(edge) & (slots.length - 2);
  }

  private void resize(int length) {
    long[] old = slots;
    slots = new long[length];
    for (int from = 0; from < old.length; from += 2) {
      if (old[from] != EMPTY) {
        int slot = slotOf(old[from]);
        slots[slot] = old[from];
        slots[slot + 1] = old[from + 1];
      }
    }
  }
}
