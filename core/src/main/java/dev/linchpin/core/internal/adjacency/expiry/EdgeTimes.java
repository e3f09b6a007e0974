package dev.linchpin.core.internal.adjacency.expiry;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.util.SizeLimits;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongLongBiConsumer;
import java.util.function.LongUnaryOperator;

/**
 * A time for each edge, in a linear-probing table. Unlike a library's map, it has a key and its
 * time in one cache line, and that line can be prefetched.
 */
final class EdgeTimes {
  // The key of a loop, which no graph has.
  private static final long EMPTY = 0;

  // A key, then its time.
  private long[] slots = new long[4];
  private int size;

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
      rehash(SizeLimits.length(2, slots.length), key -> key);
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
      rehash(slots.length / 2, key -> key);
    }
  }

  /** Reads what a look-up will, and returns a number for {@code Prefetch}. */
  int prefetch(long edge) {
    int slot = home(edge);
    return (int) (slots[slot] + slots[(slot + 4) & (slots.length - 1)]);
  }

  void forEach(LongLongBiConsumer visitor) {
    for (int slot = 0; slot < slots.length; slot += 2) {
      if (slots[slot] != EMPTY) {
        visitor.accept(slots[slot], slots[slot + 1]);
      }
    }
  }

  /** Gives every edge another key. */
  void rehash(LongUnaryOperator newKey) {
    rehash(slots.length, newKey);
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

  private void rehash(int length, LongUnaryOperator newKey) {
    long[] old = slots;
    slots = new long[length];
    for (int from = 0; from < old.length; from += 2) {
      if (old[from] != EMPTY) {
        long edge = newKey.applyAsLong(old[from]);
        int slot = slotOf(edge);
        slots[slot] = edge;
        slots[slot + 1] = old[from + 1];
      }
    }
  }
}
