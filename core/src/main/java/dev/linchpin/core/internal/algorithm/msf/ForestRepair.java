package dev.linchpin.core.internal.algorithm.msf;

import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.algorithm.msf.MissingLinkSearch.Outcome;
import dev.linchpin.core.internal.algorithm.msf.MissingLinkSearch.Result;
import dev.linchpin.core.internal.analysis.PerThread;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/**
 * Joins the forest up again from the remainder after one window's cuts.
 *
 * <p>Each cut leaves a <em>gap</em>: two vertices that may have to be joined again. All gaps are
 * searched once in parallel, which closes most. The rest are searched in turn until their ends meet
 * or one end's tree proves <em>whole</em>, with no link out. Trees that hung together through a
 * whole one may still have links between them, so its other gaps pass to the end that is left.
 *
 * <p>A gap can be open only because its new path runs through another gap, far away, and a search
 * from its own ends would be long. So these searches run in rounds, under a limit that grows, and
 * the gap that is cheap to close goes first.
 */
final class ForestRepair {
  private static final int GAPS_PER_SLICE = 8;
  private static final int FIRST_LIMIT = 256;
  private static final int LIMIT_GROWTH = 4;

  private final MinimumForest forest;
  private final PerThread<MissingLinkSearch> searches;

  // From the root of each whole tree to the vertex that its gaps pass to.
  private final Int2IntOpenHashMap redirects = new Int2IntOpenHashMap();
  private final IntArrayList passedThrough = new IntArrayList();
  private long work;

  /** The end of a gap, and the root of its tree. */
  private record End(int vertex, int root) {}

  ForestRepair(MinimumForest forest, PerThread<MissingLinkSearch> searches) {
    this.forest = forest;
    this.searches = searches;
  }

  /** Returns false if it gave up after {@code budget} steps; the links it added are right. */
  boolean close(EdgeList gaps, long budget) {
    Result[] results = searchOnce(gaps, budget);
    IntArrayList open = IntArrayList.toList(IntStream.range(0, results.length));
    for (long limit = FIRST_LIMIT; !open.isEmpty(); limit *= LIMIT_GROWTH) {
      IntArrayList stillOpen = new IntArrayList();
      for (int gap : open) {
        if (work >= budget) {
          return false;
        }
        if (!tryToClose(
            gaps.source(gap), gaps.target(gap), results[gap], Math.min(limit, budget - work))) {
          stillOpen.add(gap);
        }
      }
      open = stillOpen;
    }
    return true;
  }

  private Result[] searchOnce(EdgeList gaps, long budget) {
    AtomicLong spent = new AtomicLong();
    Result[] results = new Result[gaps.size()];
    forest
        .context()
        .forEachRange(
            results.length,
            GAPS_PER_SLICE,
            (worker, from, to) -> {
              for (int i = from; i < to; i++) {
                results[i] =
                    searches
                        .get(worker)
                        .between(gaps.source(i), gaps.target(i), budget - spent.get());
                spent.addAndGet(results[i].work());
              }
            });
    work = spent.get();
    for (Result result : results) {
      if (result.outcome() == Outcome.LINK && !forest.edges.contains(result.from(), result.to())) {
        link(result);
      }
    }
    return results;
  }

  private boolean tryToClose(int u, int v, Result first, long limit) {
    long allowed = work + limit;
    Result latest = first;
    while (true) {
      End one = resolve(u);
      End other = resolve(v);
      if (one.root() == other.root()
          || redirects(latest, one, other)
          || redirects(latest, other, one)) {
        return true;
      }
      if (work >= allowed) {
        return false;
      }
      latest = searches.get(0).between(one.vertex(), other.vertex(), allowed - work);
      work += latest.work();
      if (latest.outcome() == Outcome.LINK) {
        link(latest);
      }
    }
  }

  /** If a search found the tree of one end whole, makes the other end its substitute. */
  private boolean redirects(Result result, End end, End substitute) {
    boolean whole = result.outcome() == Outcome.WHOLE && result.from() == end.vertex();
    if (whole) {
      redirects.put(end.root(), substitute.vertex());
    }
    return whole;
  }

  /** Follows redirects out of whole trees, and shortens the way for the next time. */
  private End resolve(int vertex) {
    int root = forest.trees.root(vertex);
    while (redirects.containsKey(root)) {
      passedThrough.add(root);
      vertex = redirects.get(root);
      root = forest.trees.root(vertex);
    }
    while (!passedThrough.isEmpty()) {
      redirects.put(passedThrough.popInt(), vertex);
    }
    return new End(vertex, root);
  }

  private void link(Result found) {
    forest.link(found.from(), found.to(), found.weight());
  }
}
