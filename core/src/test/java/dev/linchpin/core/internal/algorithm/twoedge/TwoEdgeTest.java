package dev.linchpin.core.internal.algorithm.twoedge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.BlockEngine;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.Engine;
import dev.linchpin.core.internal.util.Tuning;
import dev.linchpin.core.testkit.Invariants;
import dev.linchpin.core.testkit.OracleCheck;
import dev.linchpin.core.testkit.Seeds;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TwoEdgeTest {
  @Property(tries = 30)
  void aloneItAgreesWithTheOracleOnEveryBlockEngine(@ForAll long seed) {
    OracleCheck trial = new OracleCheck(seed, Analysis.TWO_EDGE).size(50, 30);
    for (BlockEngine engine : BlockEngine.values()) {
      trial.with(builder -> builder.blockEngine(engine));
    }
    trial.run();
  }

  @Property(tries = 25)
  void besideOtherAnalysesItAgreesWithTheOracle(@ForAll long seed) {
    Random random = new Random(seed);
    Analysis[] analyses =
        Arrays.stream(Analysis.values())
            .filter(
                each ->
                    each == Analysis.TWO_EDGE
                        || random.nextInt(5) < (each.compareTo(Analysis.SCC) < 0 ? 3 : 1))
            .toArray(Analysis[]::new);
    new OracleCheck(seed, analyses)
        .with(builder -> builder)
        .with(builder -> builder.engine(Engine.CLUSTER_FOREST))
        .run();
  }

  /** Pieces of these sizes outlast several turns of the listing. */
  @Test
  void aChainOfTrianglesSplitsAndMergesWhereverItIsCut() {
    int triangles = 3000;
    ChangeBatch chain = new ChangeBatch();
    for (int v = 0; v < 2 * triangles; v += 2) {
      chain.add(v, v + 1).add(v + 1, v + 2).add(v, v + 2);
    }
    DynamicGraph graph =
        DynamicGraph.builder()
            .analyses(Analysis.TWO_EDGE)
            .tuning(new Tuning(Tuning.Rebuild.NEVER, false))
            .build();
    graph.apply(chain);
    Random random = Seeds.random();
    for (int round = 0; round < 20; round++) {
      int one = 2 * random.nextInt(triangles / 2);
      int other = one + 2 + 2 * random.nextInt(triangles / 2);
      graph.apply(new ChangeBatch().remove(one, one + 1).remove(other, other + 1));
      Invariants.check(graph);
      assertThat(graph.counts()).containsEntry("two_edge_components", 5);
      assertThat(graph.twoEdgeComponent(0, 0).size()).isEqualTo(one + 1);
      assertThat(graph.twoEdgeComponent(other, 0).size()).isEqualTo(other - one - 1);
      graph.apply(new ChangeBatch().add(one, one + 1).add(other, other + 1));
      assertThat(graph.twoEdgeConnected(0, 2L * triangles)).isTrue();
    }
  }
}
