package dev.linchpin.core.internal.algorithm.msf;

import static dev.linchpin.core.internal.algorithm.msf.ForestEdges.NONE;

import dev.linchpin.core.internal.adjacency.Delta;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.analysis.PerThread;
import dev.linchpin.core.internal.analysis.RebuildingStructure;
import dev.linchpin.core.internal.analysis.StructureContext;
import dev.linchpin.core.internal.analysis.Witnesses;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the exact minimum spanning forest.
 *
 * <p>After Srinivasan, Pollard, Norris, Das and Bhowmick, "A Shared-Memory Algorithm for Updating
 * Tree-Based Properties of Large Dynamic Networks": a window's links are classified in parallel
 * against rooted trees, a light link replaces the heaviest edge of its path, and cuts are repaired
 * from the remainder. The paper roots the trees anew for each batch and repairs from the light part
 * of the remainder only. Here the trees are {@link LinkCutTrees}, the few links that pass the
 * classification enter one at a time, and the {@link ForestRepair} is local and exact.
 *
 * <p>An insertion or a lighter weight takes O(log n) amortized time. A deletion or a heavier weight
 * takes constant time in the remainder, and a {@link MissingLinkSearch} in the forest. Searches
 * that are many or run long give way to {@link ForestRegions}, or in a dense graph to {@link
 * Boruvka}'s algorithm from the trees at hand. A very large window runs that from scratch. About 95
 * bytes a vertex.
 */
public final class MinimumForest extends RebuildingStructure {
  // Costs are in links read by a search.
  private static final int COST_OF_CHECK = 4;
  private static final int COST_OF_TREE_CHANGE = 40;
  private static final int REBUILD_COST_OF_VERTEX = 6;
  private static final int PASS_SETUP_COST = 32;
  private static final int PASSED_PER_STEP = 16;
  private static final int LEAST_COST_OF_GAP = 256;
  // In a denser graph most links would lie between regions.
  private static final int MOST_LINKS_A_VERTEX_FOR_REGIONS = 4;

  private static final int PROBES_PER_SLICE = 64;
  private static final int LOOKUPS_PER_SLICE = 1024;

  final ForestEdges edges;
  final LinkCutTrees trees;
  private final PerThread<MissingLinkSearch> searches;
  @Nullable ForestRegions regions;

  /** Keeps the tracker's forest right for a graph that is still empty. */
  public MinimumForest(StructureContext context, ForestTracker tracker) {
    super(context);
    edges = tracker.forest;
    trees = new LinkCutTrees(edges);
    searches = new PerThread<>(context.workers(), () -> new MissingLinkSearch(graph, edges));
  }

  @Override
  protected boolean tryInsert(Delta delta) {
    grow();
    EdgeList inserted = delta.links().inserted();
    EdgeList lighter = delta.links().lighter();
    if (costsMoreThanRebuild(inserted.size() + lighter.size(), COST_OF_CHECK)) {
      return false;
    }
    if (regions != null) {
      regions.note(inserted);
      regions.note(lighter);
    }
    return offer(lighten(lighter)) && offer(inserted);
  }

  @Override
  protected boolean tryDelete(Delta delta) {
    boolean done = withdraw(delta.links().deleted(), delta.links().heavier());
    if (regions != null && regions.isStale()) {
      regions = null;
    }
    trees.endWindow();
    return done;
  }

  @Override
  public void rebuild() {
    regions = null;
    grow();
    edges.replaceWith(new Boruvka(context).forest());
    LinkCutBuilder.build(edges, trees, graph.vertices().limit());
  }

  @Override
  public Witnesses witnesses() {
    return edges;
  }

  @Override
  public long estimatedBytes() {
    // For each vertex, two link-cut nodes and a mark of each thread's search.
    return (32L + context.workers().threads()) * graph.vertices().capacity()
        + (regions == null ? 0 : regions.estimatedBytes());
  }

  /** Lowers the weights of forest edges, which stay; returns the others with their new weights. */
  private EdgeList lighten(EdgeList lighter) {
    if (lighter.size() == 0) {
      return lighter;
    }
    EdgeList remainder = new EdgeList(true);
    for (int i = 0; i < lighter.size(); i++) {
      double weight = graph.links().weight(lighter.source(i), lighter.target(i));
      int edge = edges.find(lighter.source(i), lighter.target(i));
      if (edge == NONE) {
        remainder.add(lighter.source(i), lighter.target(i), weight);
      } else {
        trees.setWeight(edge, weight);
      }
    }
    return remainder;
  }

  /** Lets in the links that belong in the forest. Returns false if a rebuild is cheaper. */
  private boolean offer(EdgeList links) {
    if (links.size() == 0) {
      return true;
    }
    // The other links of the batch only make paths lighter, so a remainder link stays one.
    boolean[] remainder = new boolean[links.size()];
    context.forEachRange(
        remainder.length,
        PROBES_PER_SLICE,
        (worker, from, to) -> {
          PathProbe probe = new PathProbe(trees, edges);
          trees.forEachPrefetched(
              links,
              from,
              to,
              i ->
                  remainder[i] =
                      probe.isRemainder(links.source(i), links.target(i), links.weight(i)));
        });
    EdgeList candidates = new EdgeList(true);
    for (int i = 0; i < remainder.length; i++) {
      if (!remainder[i]) {
        candidates.add(links.source(i), links.target(i), links.weight(i));
      }
    }
    if (costsMoreThanRebuild(candidates.size(), COST_OF_TREE_CHANGE)) {
      return false;
    }
    PathProbe probe = new PathProbe(trees, edges);
    trees.forEachPrefetched(
        candidates,
        0,
        candidates.size(),
        i -> offer(probe, candidates.source(i), candidates.target(i), candidates.weight(i)));
    return true;
  }

  private void offer(PathProbe probe, int u, int v, double weight) {
    int heaviest = probe.heaviestBetween(u, v);
    if (heaviest == PathProbe.UNKNOWN) {
      heaviest = trees.heaviestBetween(u, v);
    }
    if (heaviest != NONE) {
      if (!edges.isHeavier(heaviest, u, v, weight)) {
        return;
      }
      cut(heaviest);
    }
    link(u, v, weight);
  }

  /**
   * Cuts the forest edges that are gone or heavier, and repairs the forest; a heavier one competes
   * for its place like any remainder link. Returns false if a rebuild is cheaper.
   */
  private boolean withdraw(EdgeList deleted, EdgeList heavier) {
    if (deleted.size() + heavier.size() == 0) {
      return true;
    }
    if (regions != null) {
      regions.note(heavier);
    }
    EdgeList gaps = new EdgeList(false);
    context.select(deleted, LOOKUPS_PER_SLICE, edges::contains, gaps);
    context.select(heavier, LOOKUPS_PER_SLICE, edges::contains, gaps);
    if (gaps.size() == 0) {
      return true;
    }
    if (costsMoreThanRebuild(gaps.size(), 2 * COST_OF_TREE_CHANGE)) {
      return false;
    }
    int[] gone = new int[gaps.size()];
    Arrays.setAll(gone, i -> edges.find(gaps.source(i), gaps.target(i)));
    trees.prefetchEdges(gone);
    for (int edge : gone) {
      cut(edge);
    }
    long budget = budget();
    boolean skipsSearches = regions != null && (long) LEAST_COST_OF_GAP * gaps.size() > budget;
    if (skipsSearches || !new ForestRepair(this, searches).close(gaps, budget)) {
      complete();
    }

    return true;
  }

  /** Finds all that the forest still lacks at once, keeping the rooted trees. */
  private void complete() {
    if (regions == null) {
      rebuilds++;
      if (graph.linkCount() > (long) MOST_LINKS_A_VERTEX_FOR_REGIONS * graph.vertices().count()) {
        linkAll(new Boruvka(context).missingFrom(edges));
        return;
      }
      regions = new ForestRegions(context, edges);
    }
    regions.complete(this::linkAll);
  }

  private void linkAll(EdgeList links) {
    trees.forEachPrefetched(
        links, 0, links.size(), i -> link(links.source(i), links.target(i), links.weight(i)));
  }

  /** The steps that a window's searches may take before {@link #complete} is cheaper. */
  private long budget() {
    long pass =
        PASS_SETUP_COST
            + (regions == null
                ? (graph.vertices().count() + graph.linkCount()) / PASSED_PER_STEP
                : regions.cost());
    return tuning.shouldRebuild(Long.MAX_VALUE, pass) ? pass : Long.MAX_VALUE;
  }

  private void grow() {
    trees.grow(graph.vertices().capacity());
    edges.grow(graph.vertices().capacity());
    if (regions != null) {
      regions.grow();
    }
  }

  void link(int u, int v, double weight) {
    trees.link(edges.add(u, v, weight));
    if (regions != null) {
      regions.linked(u, v);
    }
  }

  private void cut(int edge) {
    if (regions != null) {
      regions.cut(edges.source(edge), edges.target(edge));
    }
    trees.cut(edge);
    edges.remove(edge);
  }

  private boolean costsMoreThanRebuild(long count, int costOfEach) {
    long rebuildCost = (long) REBUILD_COST_OF_VERTEX * graph.vertices().count() + graph.linkCount();
    return tuning.shouldRebuild(count * costOfEach, rebuildCost);
  }
}
