package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.internal.adjacency.Delta;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.analysis.Witnesses;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.util.ChangedSet;

/** The bridges, and the witnesses of all ear orders, among which are the edges between poles. */
final class BlockWitnesses implements Witnesses {
  private final Graph graph;
  private final BlockForest forest;
  private final Partition members;
  private final StOrders orders;
  private final OrderedForest ordered;
  private final ChangedSet slots;

  BlockWitnesses(Graph graph, BlockForest forest, StOrders orders, OrderedForest ordered) {
    this.graph = graph;
    this.forest = forest;
    this.members = forest.members();
    this.orders = orders;
    this.ordered = ordered;
    this.slots = orders.watch();
  }

  @Override
  public boolean include(int u, int v) {
    int block = forest.commonBlock(u, v);
    return forest.isBridge(block)
        || relies(ordered.slot(block, u), v)
        || relies(ordered.slot(block, v), u);
  }

  @Override
  public void listNew(Delta delta, Links links) {
    int limit = StOrders.memberSlot(Math.max(graph.vertices().limit(), members.labelLimit()));
    slots.drain(limit, slot -> listAt(slot, links));
    for (int index = 0; index < members.touchedCount(); index++) {
      listIfBridge(members.touched(index), links);
    }
  }

  private boolean relies(int slot, int vertex) {
    return witness(slot, /* higher= */ true) == vertex
        || witness(slot, /* higher= */ false) == vertex;
  }

  private int witness(int slot, boolean higher) {
    return orders.beside(slot, higher) == NONE ? NONE : orders.witness(slot, higher);
  }

  private void listAt(int slot, Links links) {
    int block = blockOf(slot);
    if (block == NONE) {
      return;
    }
    listIfBridge(block, links);
    for (int side = 0; side < 2 && members.size(block) >= 2; side++) {
      int witness = witness(slot, /* higher= */ side == 1);
      if (witness != NONE) {
        links.add(ordered.vertexOf(slot), witness);
      }
    }
  }

  private int blockOf(int slot) {
    int owner = StOrders.owner(slot);
    if (owner < 0) {
      return NONE;
    }
    if (StOrders.isHeadSlot(slot)) {
      return owner < members.labelLimit() ? owner : NONE;
    }
    return owner < graph.vertices().limit() ? forest.parent(owner) : NONE;
  }

  private void listIfBridge(int block, Links links) {
    if (forest.isBridge(block)) {
      links.add(forest.head(block), members.first(block));
    }
  }
}
