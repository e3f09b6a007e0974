package dev.linchpin.core.internal.algorithm.scc;

import static dev.linchpin.core.Analysis.SCC;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.internal.util.Tuning;
import dev.linchpin.core.testkit.Invariants;
import dev.linchpin.core.testkit.OracleCheck;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StrongComponentsTest {
  @Property(tries = 75)
  void agreesWithTheOracle(@ForAll long seed) {
    new OracleCheck(seed, SCC).run();
  }

  @Property(tries = 8)
  void agreesOnLargerGraphs(@ForAll long seed) {
    new OracleCheck(seed, SCC).size(500, 30).run();
  }

  @Property(tries = 8)
  void runsWithEveryOtherAnalysis(@ForAll long seed) {
    new OracleCheck(seed, Analysis.values()).run();
  }

  @ParameterizedTest
  @EnumSource(names = {"NEVER", "WHEN_CHEAPER"})
  @Tag("long")
  void aCycleOfAMillionIsCutAndRepaired(Tuning.Rebuild rebuild) {
    int length = 1_000_000;
    DynamicGraph graph = graph(rebuild);
    graph.apply(ring(length));
    // The first cut meets a component without trees, and the second one with them.
    for (int cut : new int[] {123_456, 900_000}) {
      assertThat(graph.summary().largestScc()).isEqualTo(length);
      graph.apply(new ChangeBatch().remove(cut, cut + 1));
      assertThat(graph.summary().sccs()).isEqualTo(length);
      assertThat(graph.sameScc(0, 1)).isFalse();
      graph.apply(new ChangeBatch().add(cut, cut + 1));
      assertThat(graph.sameScc(0, length / 2)).isTrue();
    }
    assertThat(graph.summary().sccs()).isEqualTo(1);
    Invariants.check(graph);
  }

  @Test
  void aDetourAtTheSamePlaceEveryTimeOutlastsTheGapBetweenRanks() {
    DynamicGraph graph = graph(Tuning.Rebuild.NEVER);
    graph.apply(new ChangeBatch().add(0, 1).add(1, 0));
    for (int next = 2; next < 200; next++) {
      graph.apply(new ChangeBatch().add(0, next).add(next, next - 1));
      graph.apply(new ChangeBatch().remove(0, next - 1));
      Invariants.check(graph);
      assertThat(graph.summary().largestScc()).isEqualTo(next + 1);
    }
  }

  @Test
  void rebuildsForALargeWindowOnly() {
    int length = 10_000;
    ChangeBatch backward = new ChangeBatch();
    for (int v = 0; v < length; v++) {
      backward.add((v + 1) % length, v);
    }
    DynamicGraph graph = graph(Tuning.Rebuild.WHEN_CHEAPER);
    graph.apply(ring(length));
    assertThat(graph.rebuilds()).isEqualTo(1);
    graph.apply(backward);
    long rebuilds = graph.rebuilds();
    for (int v = 1; v < 100; v++) {
      graph.apply(new ChangeBatch().add(v, length + v).add(length + v, v));
      graph.apply(new ChangeBatch().remove(v, length + v));
    }
    assertThat(graph.rebuilds()).isEqualTo(rebuilds);
    assertThat(graph.summary().sccs()).isEqualTo(100);
  }

  private static DynamicGraph graph(Tuning.Rebuild rebuild) {
    return DynamicGraph.builder()
        .directed(true)
        .analyses(SCC)
        .tuning(new Tuning(rebuild, false))
        .build();
  }

  private static ChangeBatch ring(int length) {
    ChangeBatch ring = new ChangeBatch();
    for (int v = 0; v < length; v++) {
      ring.add(v, (v + 1) % length);
    }
    return ring;
  }
}
