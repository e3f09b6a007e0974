package dev.linchpin.core.internal.util;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/** Growth of arrays, and reuse of work space without keeping what one huge window needed. */
public final class Scratch {
  /** The most elements that work space keeps between windows. */
  public static final int KEPT = 1 << 18;

  /** The windows that may pass without needing larger work space before it is given up. */
  public static final int QUIET_WINDOWS = 64;

  private Scratch() {}

  /** Empties the list, and gives up its array if that is huge. */
  public static void clear(IntArrayList list) {
    list.clear();
    if (list.elements().length > KEPT) {
      list.trim();
    }
  }

  /** Empties the list, and gives up its array if that is huge. */
  public static void clear(LongArrayList list) {
    list.clear();
    if (list.elements().length > KEPT) {
      list.trim();
    }
  }

  /** An array of at least this length, with any contents. */
  public static int[] reuse(int[] array, int length) {
    return array.length >= length ? array : new int[larger(array.length, length)];
  }

  /** A new array that holds {@code filler} throughout. */
  public static int[] filled(int length, int filler) {
    int[] array = new int[length];
    Arrays.fill(array, filler);
    return array;
  }

  /** The numbers from 0 up to, but not including, the length. */
  public static int[] ascending(int length) {
    int[] array = new int[length];
    Arrays.setAll(array, i -> i);
    return array;
  }

  /** The array if it has this length, or else a longer copy whose new elements hold the filler. */
  public static int[] grow(int[] array, int length, int filler) {
    if (length <= array.length) {
      return array;
    }
    int[] grown = Arrays.copyOf(array, length);
    Arrays.fill(grown, array.length, length, filler);
    return grown;
  }

  /** The next capacity. Large arrays grow by a quarter, since their slack is most of the heap's. */
  public static int larger(int capacity, int needed) {
    return Math.max(needed, capacity + (capacity < 4096 ? capacity + 2 : capacity / 4));
  }
}
