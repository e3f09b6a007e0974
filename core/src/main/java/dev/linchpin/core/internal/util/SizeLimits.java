package dev.linchpin.core.internal.util;

import dev.linchpin.core.internal.spi.util.SizeLimitError;
import java.util.Locale;

/**
 * How large the part of a graph on the heap can be. The widest arrays have eight ints for each
 * vertex and a quarter to spare, and the widest for edges are the tables of their times.
 */
public final class SizeLimits {
  /** So many vertices fit with any analysis; without blocks and forests, twice as many do. */
  public static final int VERTICES = 200_000_000;

  /** So many edges fit with any options; without times, twice as many do. */
  public static final int EDGES = 400_000_000;

  /** The longest array that every JVM can make. */
  public static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

  /** A hash table has at most 2^30 slots, and fills three quarters of them. */
  public static final int MOST_KEYS = 800_000_000;

  private SizeLimits() {}

  /**
   * The length of an array with so many elements for each of so many items, if there can be one.
   */
  public static int length(int stride, long items) {
    require(stride * items <= LONGEST_ARRAY);
    return (int) (stride * items);
  }

  /** Fails if a hash table could not have so many keys. */
  public static void requireKeys(long count) {
    require(count <= MOST_KEYS);
  }

  private static void require(boolean fits) {
    if (!fits) {
      throw new SizeLimitError(
          String.format(
              Locale.ROOT,
              "the components in use have outgrown Java's arrays, which are sure to hold %,d"
                  + " vertices and %,d edges",
              VERTICES,
              EDGES));
    }
  }
}
