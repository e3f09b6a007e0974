package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;
import static dev.linchpin.core.internal.algorithm.biconnectivity.repair.StOrders.memberSlot;

import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import java.util.Arrays;

/**
 * Turns a {@link LooseSearch} tree into blocks and orders, in time linear in its nodes.
 *
 * <p>This is Tarjan's st-numbering, begun from a core instead of one edge. In preorder, each vertex
 * goes right beside its parent, on the side of its low point. Its parent is then one witness, and
 * its neighbour towards the low point becomes the other.
 */
final class BlockPlacement {
  private final BlockForest forest;
  private final StOrders orders;
  private final OrderedForest ordered;

  // By node: whether its latest child went after it.
  private boolean[] childIsAfter = {};

  // By label, during a rebuild: whether it is free to be given to a block again.
  private boolean[] reusable = {};

  BlockPlacement(BlockForest forest, StOrders orders, OrderedForest ordered) {
    this.forest = forest;
    this.orders = orders;
    this.ordered = ordered;
  }

  /** While all vertices are placed anew, labels can stay, so that little seems to move. */
  void reuseLabels(boolean reuse) {
    reusable = new boolean[reuse ? forest.members().labelLimit() : 0];
    Arrays.fill(reusable, true);
  }

  /**
   * Places every node but the first, which is an anchor in the core of {@code block}, or a root.
   */
  void place(LooseSearch tree, int block) {
    if (orders.areKept() && childIsAfter.length < tree.size()) {
      childIsAfter = new boolean[tree.vertices().length];
    }
    boolean anyEar = false;
    for (int node = 1; node < tree.size(); node++) {
      if (tree.low(node) >= tree.parent(node)) {
        startBlock(tree, node);
      } else {
        int parent = tree.parent(node);
        forest.setParent(
            tree.vertex(node), parent == 0 ? block : forest.parent(tree.vertex(parent)));
        if (orders.areKept()) {
          order(tree, node, block);
          anyEar = true;
        }
      }
    }
    for (int node = 1; anyEar && node < tree.size(); node++) {
      if (tree.low(node) < tree.parent(node)) {
        orders.rankRun(memberSlot(tree.vertex(node)));
      }
    }
  }

  private void startBlock(LooseSearch tree, int node) {
    int vertex = tree.vertex(node);
    int head = tree.vertex(tree.parent(node));
    boolean bridge = tree.low(node) > tree.parent(node);
    int block = forest.parent(vertex);
    if (block != NONE
        && block < reusable.length
        && reusable[block]
        && forest.isBridge(block) == bridge) {
      reusable[block] = false;
      forest.setHead(block, head);
    } else {
      block = forest.newBlock(head);
      forest.setParent(vertex, block);
    }
    if (!bridge && orders.areKept()) {
      orders.begin(block, head, vertex);
      childIsAfter[tree.parent(node)] = true;
    }
  }

  private void order(LooseSearch tree, int node, int coreBlock) {
    int vertex = tree.vertex(node);
    int parentNode = tree.parent(node);
    int parent = tree.vertex(parentNode);
    boolean after =
        tree.low(node) >= 0
            ? !childIsAfter[tree.low(node)]
            : rank(coreBlock, tree.coreVertexReached(node)) > rank(coreBlock, tree.vertex(0));
    int slot = memberSlot(vertex);
    orders.place(slot, ordered.slot(forest.parent(vertex), parent), after);
    orders.setWitness(slot, /* higher= */ !after, parent);
    orders.setWitness(slot, /* higher= */ after, tree.towardsLow(node));
    childIsAfter[parentNode] = after;
  }

  private long rank(int block, int vertex) {
    return orders.rank(ordered.slot(block, vertex));
  }
}
