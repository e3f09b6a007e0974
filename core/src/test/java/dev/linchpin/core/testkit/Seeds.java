package dev.linchpin.core.testkit;

import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.util.HashSeeds;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * All that is random in the tests follows from {@code -Dtests.seed}, which is new in each run
 * unless it is given. {@code -Dtests.multiplier} makes the random tests try so many times more
 * cases.
 *
 * <p>A test gets the same values whether it runs alone or after others.
 */
public final class Seeds {
  private static final long RUN =
      Long.parseLong(System.getProperty("tests.seed", "" + System.currentTimeMillis()));
  private static final int MULTIPLIER =
      Integer.parseInt(System.getProperty("tests.multiplier", "1"));
  private static final String REPLAY =
      "-Dtests.seed=" + RUN + (MULTIPLIER == 1 ? "" : " -Dtests.multiplier=" + MULTIPLIER);

  static {
    System.out.println("To replay these tests, add " + REPLAY);
    // IdStore draws its seeds once in a process, which must not depend on the test that is first.
    HashSeeds.fix(of("ids"));
    var unused = new IdStore();
  }

  private Seeds() {}

  /** This run's seed for the thing of this name. */
  public static long of(String name) {
    return HashCommon.murmurHash3(HashCommon.murmurHash3(RUN) + name.hashCode());
  }

  /** For a test that tries one random case. */
  public static Random random() {
    return new Random(of("one case"));
  }

  /** How many cases to try, for a test that usually tries so many. */
  public static int tries(int usual) {
    return usual * MULTIPLIER;
  }

  /**
   * A seed for each of {@link #tries}. They are consecutive and not negative, so a test can take
   * turns among its options by their remainders.
   */
  public static IntStream consecutive(int usual) {
    int first = (int) (of("first case") >>> 34);
    return IntStream.range(first, first + tries(usual));
  }

  static void beforeTest() {
    HashSeeds.fix(of("hashes"));
  }

  /** The same failure, with the flags that replay it first in its message. */
  static Throwable withReplay(Throwable failure) {
    Throwable told = new AssertionError("[" + REPLAY + "] " + failure, failure);
    told.setStackTrace(failure.getStackTrace());
    return told;
  }
}
