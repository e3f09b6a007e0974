package dev.linchpin.core.internal.spi.util;

import java.util.Random;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The seeds of the hashes of ids. They are random, since ids that collide under a known hash are
 * easy to make. Only tests fix them, so that a failure can be replayed.
 */
public final class HashSeeds {
  private static volatile @Nullable Random fixed;

  static {
    Long seed = Long.getLong("linchpin.tests.hash-seed");
    if (seed != null) {
      fix(seed);
    }
  }

  private HashSeeds() {}

  /** A new seed from this source, unless the seeds are fixed. */
  public static long next(RandomGenerator source) {
    Random sequence = fixed;
    return (sequence == null ? source : sequence).nextLong();
  }

  /** From now on, this process's seeds are a sequence that follows from this one. */
  public static void fix(long seed) {
    fixed = new Random(seed);
  }
}
