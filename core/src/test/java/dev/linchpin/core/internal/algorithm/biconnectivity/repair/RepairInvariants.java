package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;
import static dev.linchpin.core.testkit.Invariants.require;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.groups.Partition;
import java.util.Arrays;

/** Checks the forest and, where orders are kept, the proof that every block is biconnected. */
public final class RepairInvariants {
  private final RepairEngine engine;
  private final Graph graph;
  private final BlockForest forest;
  private final StOrders orders;
  private final OrderedForest ordered;

  public RepairInvariants(RepairEngine engine) {
    this.engine = engine;
    graph = engine.context().graph();
    forest = engine.ordered.forest;
    orders = engine.ordered.orders;
    ordered = engine.ordered;
  }

  public void check() {
    checkForest(engine.components);
    Circulation circulation = engine.circulations.circulation();
    if (circulation != null) {
      checkTags(circulation);
    }
  }

  private void checkTags(Circulation circulation) {
    Adjacency links = graph.links();
    long tagged =
        circulation.beyondSlots.size()
            + Arrays.stream(circulation.slots).filter(slot -> slot != 0).count();
    for (int vertex = 0; vertex < graph.vertices().limit(); vertex++) {
      int sum = 0;
      for (int k = 0; k < links.degree(vertex); k++) {
        int tag = circulation.tag(vertex, links.neighbor(vertex, k));
        sum ^= tag;
        tagged -= tag != 0 && vertex < links.neighbor(vertex, k) ? 1 : 0;
      }
      require(sum == 0, "the tags at a vertex cancel");
    }
    require(tagged == 0, "only links have tags");
  }

  private void checkForest(Partition components) {
    for (int vertex = 0; vertex < graph.vertices().limit(); vertex++) {
      if (!graph.vertices().isPresent(vertex)) {
        continue;
      }
      int component = components.groupOf(vertex);
      int block = forest.parent(vertex);
      require(
          (block == NONE) == (components.head(component) == vertex), "a component has one root");
      require(
          block == NONE || components.groupOf(forest.head(block)) == component,
          "a block lies in one component");
      for (int i = 0; i < graph.links().degree(vertex); i++) {
        int neighbor = graph.links().neighbor(vertex, i);
        require(forest.commonBlock(vertex, neighbor) != NONE, "every link lies in a block");
      }
    }
    Partition members = forest.members();
    for (int block = 0; block < members.labelLimit(); block++) {
      if (forest.isBridge(block)) {
        require(
            graph.links().contains(forest.head(block), members.first(block)), "a bridge is a link");
      } else if (members.size(block) > 0 && orders.areKept()) {
        checkOrder(block);
      }
    }
  }

  private void checkOrder(int block) {
    int low = StOrders.headSlot(block);
    while (orders.previous(low) != NONE) {
      low = orders.previous(low);
    }
    int high = low;
    int count = 1;
    for (; orders.next(high) != NONE; high = orders.next(high), count++) {
      require(orders.rank(high) < orders.rank(orders.next(high)), "ranks rise");
      checkWitness(block, high, /* higher= */ true);
      checkWitness(block, orders.next(high), /* higher= */ false);
    }
    require(count == forest.members().size(block) + 1, "an order holds its whole block");
    require(orders.arePoles(low, high), "the poles have the extreme ranks");
    require(
        orders.witness(low, /* higher= */ true) == ordered.vertexOf(high), "the poles are linked");
  }

  private void checkWitness(int block, int slot, boolean higher) {
    int witness = orders.witness(slot, higher);
    int other = ordered.slot(block, witness);
    require(ordered.slot(block, ordered.vertexOf(slot)) == slot, "an order holds only its block");
    require(graph.links().contains(ordered.vertexOf(slot), witness), "a witness is a neighbour");
    require(
        other != NONE && (orders.rank(other) > orders.rank(slot)) == higher,
        "a witness is on its side");
  }
}
