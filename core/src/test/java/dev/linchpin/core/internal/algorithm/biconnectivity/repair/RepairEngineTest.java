package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import static dev.linchpin.core.Analysis.BICONNECTIVITY;
import static dev.linchpin.core.Analysis.COMPONENTS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.core.BlockEngine;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.Engine;
import dev.linchpin.core.internal.spi.util.SizeLimitError;
import dev.linchpin.core.testkit.OracleCheck;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RepairEngineTest {
  @Property(tries = 75)
  void agreesWithTheOracle(@ForAll long seed) {
    new OracleCheck(seed, COMPONENTS, BICONNECTIVITY)
        .with(graph -> graph.blockEngine(BlockEngine.EAR_ORDER))
        .with(graph -> graph.blockEngine(BlockEngine.PATH_SEARCH))
        .with(graph -> graph.blockEngine(BlockEngine.AUTO))
        .run();
  }

  @Property(tries = 10)
  void agreesOnGraphsWithHubs(@ForAll long seed) {
    new OracleCheck(seed, COMPONENTS, BICONNECTIVITY)
        .with(graph -> graph.blockEngine(BlockEngine.EAR_ORDER))
        .with(graph -> graph.blockEngine(BlockEngine.PATH_SEARCH))
        .size(400, 20)
        .run();
  }

  @Property(tries = 7)
  void runsBesideAComponentEngine(@ForAll long seed) {
    new OracleCheck(seed, COMPONENTS, BICONNECTIVITY)
        .with(graph -> graph.engine(Engine.ROOTED_FOREST))
        .run();
  }

  @Property(tries = 7)
  void runsAlone(@ForAll long seed) {
    new OracleCheck(seed, BICONNECTIVITY).run();
  }

  @Example
  void refusesMoreVerticesThanItsOrdersCanHold() {
    StOrders orders = new StOrders();
    orders.keep(true);
    assertThatThrownBy(() -> orders.grow(270_000_000)).isInstanceOf(SizeLimitError.class);
  }

  @ParameterizedTest
  @EnumSource(names = {"EAR_ORDER", "PATH_SEARCH"})
  void aCycleThroughALargeBlockCausesNoRebuild(BlockEngine engine) {
    int ring = 20_000;
    try (DynamicGraph graph = DynamicGraph.builder().blockEngine(engine).build()) {
      ChangeBatch batch = new ChangeBatch();
      for (int i = 0; i < ring; i++) {
        batch.add(i, (i + 1) % ring);
      }
      graph.apply(batch.add(5_000, ring).add(15_000, ring + 1));
      long before = graph.rebuilds();

      graph.apply(new ChangeBatch().add(ring, ring + 1));

      assertThat(graph.summary().bridges()).isZero();
      assertThat(graph.rebuilds()).isEqualTo(before);
    }
  }
}
