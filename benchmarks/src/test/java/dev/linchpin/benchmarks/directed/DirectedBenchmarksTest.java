package dev.linchpin.benchmarks.directed;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** Each benchmark checks the library against its baseline, and fails if they differ. */
class DirectedBenchmarksTest {
  private static final String BRIEF = " --window 1,20,2000 --seconds 0.02";

  @Test
  void sccsAgreeWithTarjan() {
    assertThat(run(new SccBenchmark(), "--graph rmat:10,layered:rmat:12,grid:40" + BRIEF)).isZero();
  }

  @Test
  void theForestAgreesWithKruskal() {
    assertThat(run(new ForestBenchmark(), "--graph rmat:10,grid:60,wheel:500" + BRIEF)).isZero();
  }

  @Test
  void theConcurrentGraphAgreesWithTheLockedOne() {
    assertThat(run(new ConcurrentBenchmark(), "--graph rmat:9:2 --changes 200 --rounds 1"))
        .isZero();
  }

  private static int run(Runnable benchmark, String options) {
    return new CommandLine(benchmark).execute(options.split(" "));
  }
}
