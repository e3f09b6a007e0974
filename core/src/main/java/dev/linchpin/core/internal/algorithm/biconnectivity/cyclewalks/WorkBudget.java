package dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks;

import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.util.Tuning;

/**
 * Counts work, in steps of about one memory access, and says when a rebuild is cheaper.
 *
 * <p>One window may cost as much as a rebuild. Beyond that, the forest grows deeper as its edges
 * are replaced: the first windows after a rebuild set the price of a change, and what later ones
 * pay well over that price adds up until it would have bought a rebuild.
 */
final class WorkBudget {
  private static final int REBUILD_STEPS_A_VERTEX = 10;
  private static final int REBUILD_STEPS_A_LINK = 6;
  private static final double TOLERATED_DRIFT = 1.25;

  private final Graph graph;
  private final Tuning tuning;
  private long rebuildCost;
  private long spent;
  private long freshSteps;
  private long freshChanges;
  private boolean priced;
  private long excess;

  WorkBudget(Graph graph, Tuning tuning) {
    this.graph = graph;
    this.tuning = tuning;
  }

  void openWindow() {
    rebuildCost =
        (long) REBUILD_STEPS_A_VERTEX * graph.vertices().limit()
            + REBUILD_STEPS_A_LINK * graph.linkCount();
    spent = 0;
  }

  void spend(long steps) {
    spent += steps;
  }

  boolean isExhausted() {
    return !affords(0);
  }

  boolean affords(long steps) {
    return !tuning.shouldRebuild(spent + steps, rebuildCost);
  }

  boolean forestHasDegraded() {
    return tuning.shouldRebuild(excess, rebuildCost);
  }

  void closeWindow(int changes) {
    if (priced) {
      long fair = (long) (TOLERATED_DRIFT * changes * freshSteps / freshChanges);
      excess = Math.max(0, excess + spent - fair);
    } else {
      freshSteps += spent;
      freshChanges += changes;
      priced = freshChanges > 0 && freshSteps >= rebuildCost;
    }
  }

  void rebuilt() {
    freshSteps = 0;
    freshChanges = 0;
    priced = false;
    excess = 0;
  }
}
