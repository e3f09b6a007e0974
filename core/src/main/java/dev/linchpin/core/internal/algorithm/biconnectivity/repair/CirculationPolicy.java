package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.util.Tuning;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a {@link Circulation} while that pays. It makes every insertion search for a path, and
 * spares deletions the search for a second one, which on a sparse map can cover half a state. So it
 * is made once long searches have been most of the work, and have cost as much as making it.
 */
final class CirculationPolicy {
  private static final int LONG_SEARCH = 4096;
  private static final int MOST_INSERTIONS_A_DELETION = 4;

  private final Graph graph;
  private final BlockForest forest;
  private final TwoPathSearchPool searches;
  private final Tuning tuning;
  private @Nullable Circulation circulation;
  // What long searches have cost beyond the others.
  private long excess;
  // Insertions beyond those that deletions have paid for.
  private long unpaid;

  CirculationPolicy(Graph graph, BlockForest forest, TwoPathSearchPool searches, Tuning tuning) {
    this.graph = graph;
    this.forest = forest;
    this.searches = searches;
    this.tuning = tuning;
  }

  /** Null while none is kept. */
  @Nullable Circulation circulation() {
    return circulation;
  }

  /** The part of a search's work that speaks for a circulation; negative if it speaks against. */
  static long excessOf(long work) {
    return work > LONG_SEARCH ? work : -work;
  }

  void record(long windowExcess) {
    excess = Math.max(0, excess + windowExcess);
  }

  /** Once the forest has taken these links. */
  void insert(EdgeList links) {
    if (circulation != null && links.size() > 0) {
      unpaid += links.size();
      TwoPathSearchPool.Budget budget = budget();
      new CirculationUpdate(circulation, forest, searches, budget).insert(links);
      if (budget.isSpent() || tuning.shouldRebuild(unpaid, graph.vertices().count() / 16)) {
        drop();
      }
    }
  }

  /** Before the forest loses these links, none a bridge. Returns the paths that it came upon. */
  int[] @Nullable [] delete(EdgeList links) {
    if (circulation == null) {
      return new int[links.size()][];
    }
    unpaid = Math.max(0, unpaid - (long) MOST_INSERTIONS_A_DELETION * links.size());
    TwoPathSearchPool.Budget budget = budget();
    int[] @Nullable [] paths =
        new CirculationUpdate(circulation, forest, searches, budget).delete(links);
    if (budget.isSpent()) {
      drop();
    }
    return paths;
  }

  /** After a window's deletions. Tests that force threads force this too. */
  void makeIfDue() {
    if (circulation == null && (excess > rebuildCost() || tuning.alwaysParallel())) {
      circulation = new Circulation(graph);
    }
  }

  void drop() {
    circulation = null;
    excess = 0;
    unpaid = 0;
  }

  private TwoPathSearchPool.Budget budget() {
    return new TwoPathSearchPool.Budget(RepairCosts.searchable(rebuildCost(), tuning));
  }

  private long rebuildCost() {
    return RepairCosts.ofRebuilding(graph.vertices().count(), graph);
  }
}
