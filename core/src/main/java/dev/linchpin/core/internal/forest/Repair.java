package dev.linchpin.core.internal.forest;

import dev.linchpin.core.internal.Tuning;
import dev.linchpin.core.internal.Workers;
import dev.linchpin.core.internal.forest.ReplacementSearch.Result;
import dev.linchpin.core.internal.graph.EdgeList;
import dev.linchpin.core.internal.graph.Graph;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Joins the forest up again from the remainder after one window's cuts.
 *
 * <p>Each cut leaves a <em>gap</em>: two vertices that may have to be joined again. All gaps are
 * searched once in parallel, which closes most. The rest are searched in turn until their ends meet
 * or one end's tree proves <em>whole</em>, with no link out. Trees that hung together through a
 * whole one may still have links between them, so its other gaps pass to the end that is left.
 */
final class Repair {
  private static final int GAPS_PER_SLICE = 16;

  private final Graph graph;
  private final ForestEdges edges;
  private final LinkCutTrees trees;
  private final Workers workers;
  private final Tuning tuning;

  // From the root of each whole tree to the vertex that its gaps pass to.
  private final Int2IntOpenHashMap heirs = new Int2IntOpenHashMap();
  private final IntArrayList passedThrough = new IntArrayList();
  private long work;

  /** The end of a gap, and the root of its tree. */
  private record End(int vertex, int root) {}

  Repair(Graph graph, ForestEdges edges, LinkCutTrees trees, Workers workers, Tuning tuning) {
    this.graph = graph;
    this.edges = edges;
    this.trees = trees;
    this.workers = workers;
    this.tuning = tuning;
  }

  /** Returns false if it gave up because a rebuild is cheaper. */
  boolean close(EdgeList gaps, long rebuildCost) {
    // A search costs about its smaller tree, and those add up to no more than the graph.
    Result[] results = new Result[gaps.size()];
    workers.forEachRange(
        results.length,
        tuning.grain(GAPS_PER_SLICE),
        (worker, from, to) -> {
          ReplacementSearch search = new ReplacementSearch(graph, edges);
          for (int i = from; i < to; i++) {
            results[i] = search.between(gaps.source(i), gaps.target(i));
          }
        });
    for (Result result : results) {
      if (result.isLink() && edges.find(result.from(), result.to()) == ForestEdges.NONE) {
        link(result);
      }
    }
    ReplacementSearch search = new ReplacementSearch(graph, edges);
    for (int i = 0; i < results.length; i++) {
      if (!closeGap(gaps.source(i), gaps.target(i), results[i], search, rebuildCost)) {
        return false;
      }
    }
    return true;
  }

  private boolean closeGap(int u, int v, Result first, ReplacementSearch search, long rebuildCost) {
    Result latest = first;
    while (true) {
      End one = resolve(u);
      End other = resolve(v);
      if (one.root() == other.root()) {
        return true;
      }
      if (!latest.isLink() && latest.from() == one.vertex()) {
        heirs.put(one.root(), other.vertex());
        return true;
      }
      if (!latest.isLink() && latest.from() == other.vertex()) {
        heirs.put(other.root(), one.vertex());
        return true;
      }
      if (tuning.shouldRebuild(work, rebuildCost)) {
        return false;
      }
      latest = search.between(one.vertex(), other.vertex());
      work += latest.work();
      if (latest.isLink()) {
        link(latest);
      }
    }
  }

  /** Follows heirs out of whole trees, and shortens the way for the next time. */
  private End resolve(int vertex) {
    int root = trees.root(vertex);
    while (heirs.containsKey(root)) {
      passedThrough.add(root);
      vertex = heirs.get(root);
      root = trees.root(vertex);
    }
    while (!passedThrough.isEmpty()) {
      heirs.put(passedThrough.popInt(), vertex);
    }
    return new End(vertex, root);
  }

  private void link(Result found) {
    trees.link(edges.add(found.from(), found.to(), found.weight()));
  }
}
