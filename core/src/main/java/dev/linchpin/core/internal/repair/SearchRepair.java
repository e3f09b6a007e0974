package dev.linchpin.core.internal.repair;

import dev.linchpin.core.internal.Tuning;
import dev.linchpin.core.internal.block.BlockForest;
import dev.linchpin.core.internal.graph.EdgeList;
import dev.linchpin.core.internal.graph.Graph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/** Mends blocks by {@link PathTests}, or searches a block afresh where those would cost more. */
final class SearchRepair implements BlockRepair {
  private final Graph graph;
  private final BlockForest forest;
  private final OrderedForest ordered;
  private final LooseVertices loose;
  private final PathTests tests;
  private final Tuning tuning;

  // The mean work of the latest searches; it fades while it keeps searches from being tried.
  private double usualWork;

  SearchRepair(
      Graph graph,
      BlockForest forest,
      OrderedForest ordered,
      LooseVertices loose,
      PathTests tests,
      Tuning tuning) {
    this.graph = graph;
    this.forest = forest;
    this.ordered = ordered;
    this.loose = loose;
    this.tests = tests;
    this.tuning = tuning;
  }

  @Override
  public long mend(EdgeList deleted, IntArrayList newRoots) {
    long[] byBlock = new long[deleted.size()];
    Arrays.setAll(
        byBlock, i -> EdgeList.key(forest.commonBlock(deleted.source(i), deleted.target(i)), i));
    Arrays.sort(byBlock);
    long work = 0;
    for (int i = 0; i < byBlock.length; ) {
      int block = EdgeList.sourceOf(byBlock[i]);
      EdgeList ofBlock = new EdgeList(false);
      for (; i < byBlock.length && EdgeList.sourceOf(byBlock[i]) == block; i++) {
        int edge = EdgeList.targetOf(byBlock[i]);
        ofBlock.add(deleted.source(edge), deleted.target(edge));
      }
      work += loosen(block, ofBlock) + Costs.ofPlacing(loose.size(), graph);
      loose.putBack(new BlockRows(graph.links(), ordered, block), newRoots);
    }
    return work;
  }

  private long loosen(int block, EdgeList deleted) {
    long afresh = Costs.ofRebuilding(forest.members().size(block), graph);
    boolean isSample = deleted.size() >= 64;
    if (isSample && tuning.shouldRebuild((long) (usualWork * deleted.size()), afresh)) {
      usualWork *= 0.95;
      loose.addAll(block);
      return 0;
    }
    long budget = tuning.rebuild() == Tuning.Rebuild.NEVER ? Long.MAX_VALUE : afresh / 2;
    long work = tests.run(block, deleted, budget);
    if (work > budget) {
      loose.addAll(block);
    }
    if (isSample) {
      usualWork = (work > budget ? 4.0 * work : work) / deleted.size();
    }
    return work;
  }
}
