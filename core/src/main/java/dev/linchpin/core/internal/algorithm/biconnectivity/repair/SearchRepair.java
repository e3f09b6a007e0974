package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.algorithm.biconnectivity.repair.TwoPathSearchPool.Budget;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Repairs blocks by {@link DisjointPaths}, or searches a block afresh where those would cost more.
 */
final class SearchRepair extends RepairStep {
  private static final int LEAST_SAMPLE = 64;
  private static final int FULL_SAMPLE = 4096;
  private static final int WORK_ALLOWED_A_SEARCH = 16_000;

  private final DetachedVertices detached;
  private final DisjointPaths paths;
  private final CirculationPolicy circulations;

  // The mean work of the latest searches; it decays while it keeps searches from being tried.
  private double usualWork;

  // Whether the searches in the present block ended within their budget.
  private boolean searchesFinished;

  SearchRepair(
      OrderedForest ordered,
      DetachedVertices detached,
      DisjointPaths paths,
      CirculationPolicy circulations) {
    super(ordered);
    this.detached = detached;
    this.paths = paths;
    this.circulations = circulations;
  }

  /**
   * Repairs every block that needs it, and returns the work done, or {@link RepairCosts#GAVE_UP}.
   *
   * @param deleted links that the graph has lost and the forest still reflects; none is a bridge
   * @param newRoots takes the roots of trees that came off others
   * @param mostToPlace the detached vertices for which it gives up, or sooner if it sees them
   *     coming
   */
  long repair(EdgeList deleted, IntArrayList newRoots, long mostToPlace) {
    long[] byBlock = new long[deleted.size()];
    Arrays.setAll(
        byBlock, i -> EdgeList.key(forest.commonBlock(deleted.source(i), deleted.target(i)), i));
    Arrays.sort(byBlock);
    int[] @Nullable [] known = circulations.delete(deleted);
    long work = 0;
    long placed = 0;
    for (int i = 0; i < byBlock.length; ) {
      int block = EdgeList.sourceOf(byBlock[i]);
      EdgeList ofBlock = new EdgeList(false);
      int first = i;
      for (; i < byBlock.length && EdgeList.sourceOf(byBlock[i]) == block; i++) {
        int edge = EdgeList.targetOf(byBlock[i]);
        ofBlock.add(deleted.source(edge), deleted.target(edge));
      }
      int[] @Nullable [] knownOfBlock = new int[ofBlock.size()][];
      for (int k = 0; k < knownOfBlock.length; k++) {
        knownOfBlock[k] = known[EdgeList.targetOf(byBlock[first + k])];
      }
      work += detach(block, ofBlock, knownOfBlock);
      int placing = searchesFinished ? detached.size() : forest.members().size(block);
      placed += placing;
      if (tuning.shouldRebuild(placed, RepairCosts.paced(mostToPlace, i, byBlock.length))) {
        detached.abandon();
        return RepairCosts.GAVE_UP;
      }
      if (!searchesFinished) {
        detached.addAll(block);
      }
      work += RepairCosts.ofPlacing(placing, graph);
      detached.reattach(ordered.rowsOf(block), newRoots);
    }
    circulations.makeIfDue();
    return work;
  }

  private long detach(int block, EdgeList deleted, int[] @Nullable [] known) {
    int size = forest.members().size(block);
    long afresh = RepairCosts.ofRebuilding(size, graph);
    boolean isSample = deleted.size() >= LEAST_SAMPLE;
    if (isSample && tuning.shouldRebuild((long) (usualWork * deleted.size()), afresh)) {
      usualWork *= 0.95;
      searchesFinished = false;
      return 0;
    }
    // A few searches that run through much of the block have most likely found it falling apart.
    long allowed = Math.min(afresh, size + (long) WORK_ALLOWED_A_SEARCH * deleted.size());
    Budget budget = new Budget(RepairCosts.searchable(allowed, tuning));
    paths.run(block, deleted, known, budget);
    long work = RepairCosts.ofSearching(budget.work());
    searchesFinished = !budget.isSpent();
    if (isSample) {
      // One search can cost as much as a thousand others, so a few hundred say little of the next.
      double weight = Math.min(1, (double) deleted.size() / FULL_SAMPLE);
      usualWork += weight * ((searchesFinished ? work : 4.0 * work) / deleted.size() - usualWork);
    }
    return work;
  }
}
