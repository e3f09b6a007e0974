package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.internal.adjacency.Delta;
import dev.linchpin.core.internal.analysis.Witnesses;
import dev.linchpin.core.internal.util.ChangedSet;

/** The bridges, and the witnesses of all ear orders, among which are the edges between poles. */
final class BlockWitnesses extends RepairStep implements Witnesses {
  private final ChangedSet slots;

  BlockWitnesses(OrderedForest ordered) {
    super(ordered);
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
  public void listNew(Delta delta, Links sink) {
    int limit =
        StOrders.memberSlot(Math.max(graph.vertices().limit(), forest.members().labelLimit()));
    slots.drain(limit, slot -> listAt(slot, sink));
    for (int index = 0; index < forest.members().touchedCount(); index++) {
      listIfBridge(forest.members().touched(index), sink);
    }
  }

  private boolean relies(int slot, int vertex) {
    return witness(slot, /* higher= */ true) == vertex
        || witness(slot, /* higher= */ false) == vertex;
  }

  private int witness(int slot, boolean higher) {
    return orders.beside(slot, higher) == NONE ? NONE : orders.witness(slot, higher);
  }

  private void listAt(int slot, Links sink) {
    int block = blockOf(slot);
    if (block == NONE) {
      return;
    }
    listIfBridge(block, sink);
    for (int side = 0; side < 2 && forest.members().size(block) >= 2; side++) {
      int witness = witness(slot, /* higher= */ side == 1);
      if (witness != NONE) {
        sink.add(ordered.vertexOf(slot), witness);
      }
    }
  }

  private int blockOf(int slot) {
    int owner = StOrders.owner(slot);
    if (owner < 0) {
      return NONE;
    }
    if (StOrders.isHeadSlot(slot)) {
      return owner < forest.members().labelLimit() ? owner : NONE;
    }
    return owner < graph.vertices().limit() ? forest.parent(owner) : NONE;
  }

  private void listIfBridge(int block, Links sink) {
    if (forest.isBridge(block)) {
      sink.add(forest.head(block), forest.members().first(block));
    }
  }
}
