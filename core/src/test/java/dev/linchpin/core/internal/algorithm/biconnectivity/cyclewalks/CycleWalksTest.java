package dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks;

import static dev.linchpin.core.Analysis.BICONNECTIVITY;
import static dev.linchpin.core.Analysis.COMPONENTS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.BlockEngine;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.util.Tuning;
import dev.linchpin.core.testkit.Invariants;
import dev.linchpin.core.testkit.OracleCheck;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class CycleWalksTest {
  @Property(tries = 65)
  void agreesWithTheOracle(@ForAll long seed) {
    new OracleCheck(seed, COMPONENTS, BICONNECTIVITY)
        .with(graph -> graph.blockEngine(BlockEngine.CYCLE_WALKS))
        .run();
  }

  @Property(tries = 7)
  void agreesOnLargerGraphs(@ForAll long seed) {
    new OracleCheck(seed, BICONNECTIVITY)
        .with(graph -> graph.blockEngine(BlockEngine.CYCLE_WALKS))
        .size(400, 20)
        .run();
  }

  /** A thin grid on a cylinder has cycles too long to walk, and ones that split as they go. */
  @Property(tries = 10)
  void agreesWithEarOrdersWhereCyclesAreLong(@ForAll long seed) {
    Random random = new Random(seed);
    int width = 1 + random.nextInt(12);
    int vertices = width * (60 + random.nextInt(60));
    double share = 0.6 + 0.4 * random.nextDouble();
    int windowsOfGrowth = random.nextInt(10);
    Tuning tuning =
        new Tuning(
            random.nextBoolean() ? Tuning.Rebuild.WHEN_CHEAPER : Tuning.Rebuild.NEVER,
            random.nextBoolean());
    try (DynamicGraph ears = DynamicGraph.builder().blockEngine(BlockEngine.EAR_ORDER).build();
        DynamicGraph walks =
            DynamicGraph.builder()
                .blockEngine(BlockEngine.CYCLE_WALKS)
                .tuning(tuning)
                .threads(3)
                .build()) {
      for (int window = 0; window < 60; window++) {
        ChangeBatch batch = new ChangeBatch();
        int changes = window <= windowsOfGrowth ? vertices : 1 << random.nextInt(9);
        for (int i = 0; i < changes; i++) {
          int u = random.nextInt(vertices);
          int v = (u + (random.nextBoolean() ? 1 : width)) % vertices;
          if (window <= windowsOfGrowth || random.nextDouble() < share) {
            batch.add(u, v);
          } else {
            batch.remove(u, v);
          }
        }
        assertThat(events(walks, batch)).isEqualTo(events(ears, batch));
        Invariants.check(walks);
      }
    }
  }

  private static List<GraphEvent> events(DynamicGraph graph, ChangeBatch batch) {
    List<GraphEvent> events = new ArrayList<>();
    graph.apply(batch, events::add);
    return events;
  }
}
