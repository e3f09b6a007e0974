package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import dev.linchpin.core.BlockEngine;
import dev.linchpin.core.internal.adjacency.Graph;

/**
 * Chooses between ear orders and path searches. The graph's density gives a first guess, and
 * counted work corrects it: once the way in use has cost several rebuilds more than the other is
 * thought to, they swap. Each swap doubles that margin, so swapping never dominates.
 */
final class RepairChoice {
  // Links for each vertex; the gap keeps a graph on the border from changing its class.
  private static final double DENSE = 2.5;
  private static final double SPARSE = 2;

  // Work for a deletion, assumed until it has been measured.
  private static final double SEARCHES_WHEN_DENSE = 2000;
  private static final double ORDERS_WHEN_SPARSE = 3000;

  private static final int FIRST_MARGIN = 4;
  private static final int WIDEST_MARGIN = 256;

  private final boolean automatic;
  private boolean orders;
  private boolean dense;
  private double otherWayWork = ORDERS_WHEN_SPARSE;
  private int margin = FIRST_MARGIN;

  // Since the last swap.
  private double excess;
  private long work;
  private long deletions;

  RepairChoice(BlockEngine engine) {
    automatic = engine == BlockEngine.AUTO;
    orders = engine == BlockEngine.EAR_ORDER;
  }

  /** Whether the graph, as it is now, should have ear orders. */
  boolean wantsOrders(Graph graph) {
    double density = graph.linkCount() / (graph.vertices().count() + 1.0);
    if (automatic && (dense ? density < SPARSE : density >= DENSE)) {
      dense = !dense;
      margin = FIRST_MARGIN;
      use(dense, dense ? SEARCHES_WHEN_DENSE : ORDERS_WHEN_SPARSE);
    }
    return orders;
  }

  void record(long windowWork, int windowDeletions, long rebuildCost) {
    work += windowWork;
    deletions += windowDeletions;
    excess = Math.max(0, excess + windowWork - 1.5 * otherWayWork * windowDeletions);
    if (automatic && excess > (double) margin * rebuildCost) {
      swap();
    }
  }

  /** Whether a rebuild would give up the orders, and so be much cheaper than repairing many. */
  boolean rebuildsWithoutOrders() {
    return !orders || (automatic && !dense);
  }

  /** A sparse graph keeps orders only while they spare it rebuilds. */
  void dropOrdersIfSparse() {
    if (orders && rebuildsWithoutOrders()) {
      swap();
    }
  }

  private void swap() {
    use(!orders, (double) work / Math.max(1, deletions));
    margin = Math.min(2 * margin, WIDEST_MARGIN);
  }

  private void use(boolean earOrders, double workOfOtherWay) {
    orders = earOrders;
    otherWayWork = workOfOtherWay;
    excess = 0;
    work = 0;
    deletions = 0;
  }
}
