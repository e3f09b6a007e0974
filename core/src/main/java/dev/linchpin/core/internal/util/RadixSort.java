package dev.linchpin.core.internal.util;

import java.util.Arrays;

/**
 * Sorts items by unsigned keys. Each pass splits on the highest bits in which its keys differ, so
 * that small numbers, hashes and the beginnings of texts all take two or three passes. For the few
 * thousand events of a window, that is several times as fast as comparing.
 */
public final class RadixSort {
  private static final int LONGEST_INSERTED = 20;
  private static final int MOST_BITS = 11;

  private static final long[] NO_LONGS = {};
  private static final int[] NO_INTS = {};

  private long[] keys = NO_LONGS;
  private int[] items = NO_INTS;
  private long[] spareKeys = NO_LONGS;
  private int[] spareItems = NO_INTS;
  // The ends of the buckets of all passes under way, one after another.
  private int[] ends = NO_INTS;

  /** Makes the items 0, 1, 2 and so on, with any keys. One that is kept reuses its arrays. */
  public void begin(int count) {
    if (keys.length < count) {
      keys = new long[Scratch.larger(keys.length, count)];
      items = new int[keys.length];
    }
    for (int i = 0; i < count; i++) {
      items[i] = i;
    }
  }

  /** The key at each position, to be filled in. It belongs to the item there, and moves with it. */
  public long[] keys() {
    return keys;
  }

  /** The item at each position. */
  public int[] items() {
    return items;
  }

  /** Sorts the positions from {@code from} up to {@code to}. */
  public void sort(int from, int to) {
    if (to - from > LONGEST_INSERTED) {
      split(from, to, 0);
    }
    for (int i = from + 1; i < to; i++) {
      long key = keys[i];
      int item = items[i];
      int at = i;
      for (; at > from && keys[at - 1] + Long.MIN_VALUE > key + Long.MIN_VALUE; at--) {
        keys[at] = keys[at - 1];
        items[at] = items[at - 1];
      }
      keys[at] = key;
      items[at] = item;
    }
  }

  /** Leaves each item within a few positions of its own. */
  private void split(int from, int to, int first) {
    long differing = 0;
    for (int i = from; i < to; i++) {
      differing |= keys[i] ^ keys[from];
    }
    if (differing == 0) {
      return;
    }
    int count = to - from;
    if (spareKeys.length < count) {
      spareKeys = new long[keys.length];
      spareItems = new int[keys.length];
    }
    int bits = Math.min(MOST_BITS, Integer.SIZE + 1 - Integer.numberOfLeadingZeros(count));
    int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(differing) - bits);
    int mask = (1 << bits) - 1;
    if (ends.length <= first + mask) {
      ends = Arrays.copyOf(ends, 2 * (first + mask));
    }
    Arrays.fill(ends, first, first + mask + 1, 0);
    for (int i = from; i < to; i++) {
      ends[first + ((int) (keys[i] >>> shift) & mask)]++;
    }
    int largest = 0;
    for (int digit = first, start = 0; digit <= first + mask; digit++) {
      int size = ends[digit];
      largest = Math.max(largest, size);
      ends[digit] = start;
      start += size;
    }
    for (int i = from; i < to; i++) {
      int at = ends[first + ((int) (keys[i] >>> shift) & mask)]++;
      spareKeys[at] = keys[i];
      spareItems[at] = items[i];
    }
    System.arraycopy(spareKeys, 0, keys, from, count);
    System.arraycopy(spareItems, 0, items, from, count);
    for (int digit = first, start = 0;
        largest > LONGEST_INSERTED && digit <= first + mask;
        digit++) {
      if (ends[digit] - start > LONGEST_INSERTED) {
        split(from + start, from + ends[digit], first + mask + 1);
      }
      start = ends[digit];
    }
  }
}
