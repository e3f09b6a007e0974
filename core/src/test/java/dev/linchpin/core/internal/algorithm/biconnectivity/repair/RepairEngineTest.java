package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import static dev.linchpin.core.Analysis.BICONNECTIVITY;
import static dev.linchpin.core.Analysis.COMPONENTS;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.core.BlockEngine;
import dev.linchpin.core.Engine;
import dev.linchpin.core.internal.spi.util.SizeLimitError;
import dev.linchpin.core.testkit.Trial;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class RepairEngineTest {
  @Property(tries = 75)
  void agreesWithTheOracle(@ForAll long seed) {
    new Trial(seed, COMPONENTS, BICONNECTIVITY)
        .with(graph -> graph.blockEngine(BlockEngine.EAR_ORDER))
        .with(graph -> graph.blockEngine(BlockEngine.PATH_SEARCH))
        .with(graph -> graph.blockEngine(BlockEngine.AUTO))
        .run();
  }

  @Property(tries = 10)
  void agreesOnGraphsWithHubs(@ForAll long seed) {
    new Trial(seed, COMPONENTS, BICONNECTIVITY)
        .with(graph -> graph.blockEngine(BlockEngine.EAR_ORDER))
        .with(graph -> graph.blockEngine(BlockEngine.PATH_SEARCH))
        .size(400, 20)
        .run();
  }

  @Property(tries = 7)
  void runsBesideAComponentEngine(@ForAll long seed) {
    new Trial(seed, COMPONENTS, BICONNECTIVITY)
        .with(graph -> graph.engine(Engine.ROOTED_FOREST))
        .run();
  }

  @Property(tries = 7)
  void runsAlone(@ForAll long seed) {
    new Trial(seed, BICONNECTIVITY).run();
  }

  @Example
  void refusesMoreVerticesThanItsOrdersCanHold() {
    StOrders orders = new StOrders();
    orders.keep(true);
    assertThatThrownBy(() -> orders.grow(270_000_000)).isInstanceOf(SizeLimitError.class);
  }
}
