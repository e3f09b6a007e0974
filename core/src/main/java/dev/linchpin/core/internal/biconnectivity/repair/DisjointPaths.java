package dev.linchpin.core.internal.biconnectivity.repair;

import static dev.linchpin.core.internal.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.internal.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.graph.EdgeList;
import dev.linchpin.core.internal.graph.Graph;
import dev.linchpin.core.internal.util.Scratch;
import dev.linchpin.core.internal.util.Tuning;
import dev.linchpin.core.internal.util.Workers;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Finds a block's core by path searches, all deletions at once and in parallel.
 *
 * <p>The block had a path between any two core vertices that avoided any third. Such a path now
 * breaks only where it left the core, through deleted edges and loose parts. Call a connected lump
 * of those a <em>gap</em>, and the core vertices on its rim its <em>ends</em>. If nothing separates
 * the ends of any gap, every path can be mended, and the core lies in one block. One search settles
 * a gap of one deletion. Where gaps run together, their ends are tested in a further round.
 */
final class DisjointPaths {
  private static final int DELETIONS_WORTH_THREADS = 16;

  private final Graph graph;
  private final BlockForest forest;
  private final OrderedForest ordered;
  private final LooseVertices loose;
  private final Workers workers;
  private final Tuning tuning;
  private final @Nullable TwoPathSearch[] searches;

  // Each cut found is a gap; gaps that run together are joined by union and find.
  private final EdgeList gapEnds = new EdgeList(false);
  private final IntArrayList joinedTo = new IntArrayList();
  private final IntArrayList joinedInRound = new IntArrayList();

  // By loose vertex.
  private int[] gaps = {};

  DisjointPaths(
      Graph graph,
      BlockForest forest,
      OrderedForest ordered,
      LooseVertices loose,
      Workers workers,
      Tuning tuning) {
    this.graph = graph;
    this.forest = forest;
    this.ordered = ordered;
    this.loose = loose;
    this.workers = workers;
    this.tuning = tuning;
    this.searches = new TwoPathSearch[workers.threads()];
  }

  /** Loosens what these deletions cut off, and returns the work; past the budget it gives up. */
  long run(int block, EdgeList deleted, long budget) {
    gaps = Scratch.reuse(gaps, graph.vertices().capacity());
    AtomicLong work = new AtomicLong();
    EdgeList pairs = deleted;
    IntArrayList askedBy = new IntArrayList();
    // A few searches take most of the time, so threads take them one by one.
    int slice = deleted.size() > tuning.grain(DELETIONS_WORTH_THREADS) ? 1 : Integer.MAX_VALUE;
    while (pairs.size() > 0) {
      TwoPathSearch.@Nullable Cut[] cuts = search(block, pairs, slice, work, budget);
      if (work.addAndGet(joinedTo.size()) > budget) {
        break;
      }
      for (int i = 0; i < cuts.length; i++) {
        TwoPathSearch.Cut cut = cuts[i];
        if (cut != null) {
          addGap(cut, askedBy.isEmpty() ? NONE : askedBy.getInt(i));
        }
      }
      joinGapsWithLooseEnds();
      askedBy.clear();
      pairs = pairsToTest(askedBy);
    }
    release();
    return work.get();
  }

  long estimatedBytes() {
    long bytes = 4L * gaps.length;
    for (TwoPathSearch search : searches) {
      bytes += search == null ? 0 : search.estimatedBytes();
    }
    return bytes;
  }

  private TwoPathSearch.@Nullable Cut[] search(
      int block, EdgeList pairs, int slice, AtomicLong work, long budget) {
    TwoPathSearch.@Nullable Cut[] cuts = new TwoPathSearch.Cut[pairs.size()];
    workers.forEachRange(
        cuts.length,
        slice,
        (worker, from, to) -> {
          TwoPathSearch search = searchOf(worker);
          for (int i = from; i < to && work.get() <= budget; i++) {
            cuts[i] = search.run(block, pairs.source(i), pairs.target(i), budget - work.get());
            work.addAndGet(search.work());
          }
        });
    return cuts;
  }

  /** The search of a thread; the calling thread is worker 0. */
  TwoPathSearch searchOf(int worker) {
    TwoPathSearch search = searches[worker];
    if (search == null) {
      search = new TwoPathSearch(graph.links(), forest, ordered);
      searches[worker] = search;
    }
    search.grow(graph.vertices().capacity());
    return search;
  }

  private void addGap(TwoPathSearch.Cut cut, int askedBy) {
    int gap = joinedTo.size();
    joinedTo.add(gap);
    gapEnds.add(cut.source(), cut.target());
    if (askedBy != NONE) {
      join(gap, askedBy);
    }
    for (int i = 0; i < cut.loose().size(); i++) {
      int vertex = cut.loose().getInt(i);
      if (loose.add(vertex)) {
        gaps[vertex] = gap;
      } else {
        join(gap, gaps[vertex]);
      }
    }
  }

  private void joinGapsWithLooseEnds() {
    for (int end = 0; end < 2 * gapEnds.size(); end++) {
      int vertex = gapEnds.end(end);
      if (vertex != NONE && loose.contains(vertex)) {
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
    boolean[] grew = new boolean[joinedTo.size()];
    joinedInRound.forEach((int gap) -> grew[find(gap)] = true);
    joinedInRound.clear();
    LongArrayList ends = new LongArrayList();
    for (int end = 0; end < 2 * gapEnds.size(); end++) {
      int vertex = gapEnds.end(end);
      if (vertex != NONE && grew[find(end / 2)] && !loose.contains(vertex)) {
        ends.add(EdgeList.key(find(end / 2), vertex));
      }
    }
    return Arrays.stream(ends.elements(), 0, ends.size()).sorted().distinct().toArray();
  }

  private void join(int a, int b) {
    if (find(a) != find(b)) {
      joinedTo.set(find(a), find(b));
      joinedInRound.add(b);
    }
  }

  private int find(int gap) {
    int[] parents = joinedTo.elements();
    int at = gap;
    for (; parents[at] != at; at = parents[at]) {
      parents[at] = parents[parents[at]];
    }
    return at;
  }

  private void release() {
    gapEnds.clear();
    Scratch.clear(joinedTo);
    Scratch.clear(joinedInRound);
    for (int worker = 0; worker < searches.length; worker++) {
      TwoPathSearch search = searches[worker];
      if (search != null && search.isBloated()) {
        searches[worker] = null;
      }
    }
  }
}
