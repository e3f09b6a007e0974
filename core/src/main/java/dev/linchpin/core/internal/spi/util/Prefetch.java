package dev.linchpin.core.internal.spi.util;

/**
 * Java has no prefetch. A tight loop of reads does the same, since its cache misses overlap, but
 * the compiler drops reads whose values are not used.
 */
public final class Prefetch {
  private static final int UNLIKELY = 0x5EED_1E55;

  @SuppressWarnings("UnusedVariable")
  private static int kept;

  private Prefetch() {}

  /** Uses the sum of such reads. It hardly ever writes, so threads do not share a cache line. */
  public static void keep(int sum) {
    if (sum == UNLIKELY) {
      kept++;
    }
  }
}
