package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.algorithm.biconnectivity.repair.TwoPathSearch.Cut;
import dev.linchpin.core.internal.algorithm.biconnectivity.repair.TwoPathSearchPool.Budget;
import dev.linchpin.core.internal.util.DisjointSets;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Finds a block's core by path searches, all deletions at once and in parallel.
 *
 * <p>The block had a path between any two core vertices that avoided any third. Such a path now
 * breaks only where it left the core, through deleted edges and detached parts. Call a connected
 * set of those a <em>gap</em>, and the core vertices on its rim its <em>ends</em>. If nothing
 * separates the ends of any gap, every path can be repaired, and the core lies in one block. One
 * search decides a gap of one deletion. Where gaps run together, their ends are tested in a further
 * round.
 */
final class DisjointPaths {
  private final Graph graph;
  private final DetachedVertices detached;
  private final TwoPathSearchPool searches;
  private final CirculationPolicy circulations;

  // Each cut found is a gap; gaps that run together are joined by union and find.
  private final EdgeList gapEnds = new EdgeList(false);
  private DisjointSets joined = new DisjointSets(0);
  private final IntArrayList joinedInRound = new IntArrayList();

  // By detached vertex.
  private int[] gaps = {};

  DisjointPaths(
      Graph graph,
      DetachedVertices detached,
      TwoPathSearchPool searches,
      CirculationPolicy circulations) {
    this.graph = graph;
    this.detached = detached;
    this.searches = searches;
    this.circulations = circulations;
  }

  /**
   * Detaches what these deletions cut off, unless it spends the budget first.
   *
   * @param known for each deletion, a path between its ends, if one has been found already
   */
  void run(int block, EdgeList deleted, int[] @Nullable [] known, Budget budget) {
    gaps = Scratch.reuse(gaps, graph.vertices().capacity());
    EdgeList pairs = deleted;
    IntArrayList askedBy = new IntArrayList();
    while (pairs.size() > 0) {
      @Nullable Cut[] cuts =
          search(block, pairs, askedBy.isEmpty() ? known : new int[pairs.size()][], budget);
      budget.spend(joined.count());
      if (budget.isSpent()) {
        break;
      }
      for (int i = 0; i < cuts.length; i++) {
        Cut cut = cuts[i];
        if (cut != null) {
          addGap(cut, askedBy.isEmpty() ? NONE : askedBy.getInt(i));
        }
      }
      joinGapsWithDetachedEnds();
      askedBy.clear();
      pairs = pairsToTest(askedBy);
    }
    gapEnds.clear();
    joined = new DisjointSets(0);
    Scratch.clear(joinedInRound);
    searches.release();
  }

  private @Nullable Cut[] search(
      int block, EdgeList pairs, int[] @Nullable [] known, Budget budget) {
    @Nullable Cut[] cuts = new Cut[pairs.size()];
    AtomicLong excess = new AtomicLong();
    Circulation circulation = circulations.circulation();
    searches.forEach(
        cuts.length,
        budget,
        (search, i) -> {
          cuts[i] =
              search.run(
                  block, pairs.source(i), pairs.target(i), known[i], circulation, budget.left());
          excess.addAndGet(CirculationPolicy.excessOf(search.work()));
        });
    circulations.record(excess.get());
    return cuts;
  }

  private void addGap(Cut cut, int askedBy) {
    int gap = joined.add();
    gapEnds.add(cut.source(), cut.target());
    if (askedBy != NONE) {
      join(gap, askedBy);
    }
    for (int i = 0; i < cut.detached().size(); i++) {
      int vertex = cut.detached().getInt(i);
      if (detached.add(vertex)) {
        gaps[vertex] = gap;
      } else {
        join(gap, gaps[vertex]);
      }
    }
  }

  private void joinGapsWithDetachedEnds() {
    for (int end = 0; end < 2 * gapEnds.size(); end++) {
      int vertex = gapEnds.end(end);
      if (vertex != NONE && detached.contains(vertex)) {
        join(end / 2, gaps[vertex]);
      }
    }
  }

  /** Ends lie in one block if the first two do, and each other one does with both of those. */
  private EdgeList pairsToTest(IntArrayList askedBy) {
    long[] ends = endsOfJoinedGaps();
    EdgeList pairs = new EdgeList(false);
    for (int i = 0, first = 0; i < ends.length; i++) {
      int gap = EdgeList.sourceOf(ends[i]);
      first = gap == EdgeList.sourceOf(ends[first]) ? first : i;
      for (int earlier = first; earlier < Math.min(i, first + 2); earlier++) {
        pairs.add(EdgeList.targetOf(ends[earlier]), EdgeList.targetOf(ends[i]));
        askedBy.add(gap);
      }
    }
    return pairs;
  }

  /** Each gap that grew in this round with each of its ends, sorted. */
  private long[] endsOfJoinedGaps() {
    if (joinedInRound.isEmpty()) {
      return new long[0];
    }
    boolean[] grew = new boolean[joined.count()];
    joinedInRound.forEach((int gap) -> grew[joined.find(gap)] = true);
    joinedInRound.clear();
    LongArrayList ends = new LongArrayList();
    for (int end = 0; end < 2 * gapEnds.size(); end++) {
      int vertex = gapEnds.end(end);
      if (vertex != NONE && grew[joined.find(end / 2)] && !detached.contains(vertex)) {
        ends.add(EdgeList.key(joined.find(end / 2), vertex));
      }
    }
    return Arrays.stream(ends.elements(), 0, ends.size()).sorted().distinct().toArray();
  }

  private void join(int a, int b) {
    if (joined.find(a) != joined.find(b)) {
      joined.join(a, b);
      joinedInRound.add(b);
    }
  }
}
