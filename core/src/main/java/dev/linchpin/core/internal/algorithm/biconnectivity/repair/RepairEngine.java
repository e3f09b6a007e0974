package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.BlockEngine;
import dev.linchpin.core.internal.adjacency.Delta;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.analysis.Structure;
import dev.linchpin.core.internal.analysis.Witnesses;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.core.internal.util.Scratch;
import dev.linchpin.core.internal.util.Tuning;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntPredicate;

/**
 * Blocks and components by local repair; the package comment explains the method.
 *
 * <p>An insertion inside a block takes constant time, and one across blocks as much as all but the
 * largest of them. A deletion costs its search, or the edges of the vertices it loosens. Those have
 * no better bound than the block's size, so work is counted, and a block or the whole graph is
 * searched afresh when that is cheaper. About 30 bytes a vertex, or 70 with ear orders, and none an
 * edge.
 */
public final class RepairEngine implements Structure {
  private static final int EDGES_WORTH_THREADS = 8192;

  // A change that alters the forest costs about as much as moving so many vertices.
  private static final int VERTICES_FOR_A_CHANGE = 6;

  final Graph graph;
  final BlockForest forest;
  final Partition components;
  private final Workers workers;
  private final Tuning tuning;
  private final RepairChoice choice;
  final StOrders orders = new StOrders();
  final OrderedForest ordered;
  private final ComponentTrees trees;
  private final CycleMerger merger;
  private final LooseSearch search;
  private final BlockPlacement placement;
  private final TwoPathSearchPool searches;
  final CirculationPolicy proofs;
  private final DisjointPaths paths;
  private final FullRebuild whole;
  private final BlockRepair byOrders;
  private final BlockRepair bySearches;
  private final IntArrayList mergedSlots = new IntArrayList();
  private boolean stale;

  // Whether this window's rebuild is for the sake of making orders.
  private boolean ordersWanted;

  // The vertices that this window may still move before it gives up for a rebuild.
  private long allowance;
  private long rebuilds;

  /** Keeps the forest and the components right for a graph that is still empty. */
  public RepairEngine(
      Graph graph,
      BlockForest forest,
      Partition components,
      BlockEngine engine,
      Workers workers,
      Tuning tuning) {
    this.graph = graph;
    this.forest = forest;
    this.components = components;
    this.workers = workers;
    this.tuning = tuning;
    choice = new RepairChoice(engine);
    orders.keep(engine == BlockEngine.EAR_ORDER);
    ordered = new OrderedForest(graph.links(), forest, orders);
    trees = new ComponentTrees(graph.links(), components, forest, ordered);
    merger = new CycleMerger(forest, orders);
    search = new LooseSearch(forest);
    placement = new BlockPlacement(forest, orders, ordered);
    LooseVertices loose = new LooseVertices(forest, orders, ordered, search, placement);
    searches = new TwoPathSearchPool(graph, forest, ordered, workers, tuning);
    proofs = new CirculationPolicy(graph, forest, searches, tuning);
    paths = new DisjointPaths(graph, loose, searches, proofs);
    whole = new FullRebuild(graph, forest, components, workers);
    byOrders =
        new OrderRepair(
            graph, forest, orders, ordered, loose, searches, mergedSlots, workers, tuning);
    bySearches = new SearchRepair(graph, forest, ordered, loose, paths, proofs, tuning);
  }

  @Override
  public void insert(Delta delta) {
    boolean wantsOrders = choice.wantsOrders(graph);
    ordersWanted = wantsOrders && !orders.areKept();
    stale = ordersWanted;
    orders.keep(wantsOrders);
    grow();
    delta.addedVertices().forEach((int vertex) -> trees.setRoot(vertex));
    EdgeList inserted = delta.links().inserted();
    EdgeList crossing =
        select(inserted, i -> forest.commonBlock(inserted.source(i), inserted.target(i)) == NONE);
    long mostToMove =
        tuning.rebuild() == Tuning.Rebuild.NEVER
            ? Integer.MAX_VALUE
            : RepairCosts.mostToMove(graph);
    // Under ear orders, most deletions alter nothing.
    long changes = crossing.size() + delta.edges().deleted().size() / (wantsOrders ? 8L : 1L);
    stale |= tuning.shouldRebuild(VERTICES_FOR_A_CHANGE * changes, mostToMove);
    // A window that gives up pays twice, so it tries less where a rebuild is cheap.
    allowance = choice.rebuildsWithoutOrders() ? mostToMove / 2 : 2 * mostToMove;
    if (!stale && crossing.size() > 0) {
      allowance = trees.join(crossing, allowance);
      closeCycles(crossing);
      stale = allowance < 0;
    }
    if (stale) {
      proofs.drop();
    }
    proofs.insert(inserted);
  }

  @Override
  public void delete(Delta delta) {
    EdgeList deleted = delta.links().deleted();
    if (stale || !mend(deleted)) {
      rebuilds++;
      if (!ordersWanted) {
        choice.dropOrdersIfSparse();
      }
      rebuild();
      // Where so much has moved, the other way would have ended in a rebuild too.
      int limit = graph.vertices().limit();
      if (!stale && forest.members().estimateRegrouped(limit) < RepairCosts.mostToMove(graph) / 8) {
        choice.record(rebuildCost(), deleted.size(), rebuildCost());
      }
    } else {
      whole.skip();
    }
    Scratch.clear(mergedSlots);
  }

  @Override
  public void rebuild() {
    proofs.drop();
    orders.keep(choice.wantsOrders(graph));
    grow();
    if (orders.areKept()) {
      placeEveryVertex();
    } else {
      whole.run();
    }
  }

  private void placeEveryVertex() {
    orders.touchAll();
    int limit = graph.vertices().limit();
    for (int vertex = 0; vertex < limit; vertex++) {
      if (graph.vertices().isPresent(vertex)) {
        search.await(vertex);
      }
    }
    BlockRows rows = new BlockRows(graph.links(), ordered, NONE);
    placement.reuseLabels(true);
    for (int root = 0; root < limit; root++) {
      if (search.isWaiting(root)) {
        search.run(rows, root, NONE);
        forest.setParent(root, NONE);
        placement.place(search, NONE);
        components.regroup(search.vertices(), 0, search.size());
        trees.setRoot(root);
      }
    }
    placement.reuseLabels(false);
    search.release();
  }

  @Override
  public boolean followRenumbering() {
    proofs.drop();
    return !orders.areKept();
  }

  /** The engine must be that of ear orders. */
  @Override
  public Witnesses witnesses() {
    return new BlockWitnesses(graph, forest, orders, ordered);
  }

  @Override
  public long rebuilds() {
    return rebuilds;
  }

  @Override
  public long estimatedBytes() {
    Circulation circulation = proofs.circulation();
    long scratch = paths.estimatedBytes() + searches.estimatedBytes();
    scratch +=
        (circulation == null ? 0 : circulation.estimatedBytes())
            + 10L * graph.vertices().capacity();
    return orders.estimatedBytes() + trees.estimatedBytes() + scratch;
  }

  private void grow() {
    int capacity = graph.vertices().capacity();
    orders.grow(capacity);
    trees.grow(capacity);
    merger.grow(capacity);
    search.grow(capacity);
  }

  private void closeCycles(EdgeList crossing) {
    for (int i = 0; i < crossing.size() && allowance >= 0; i++) {
      if (forest.commonBlock(crossing.source(i), crossing.target(i)) == NONE) {
        allowance -= merger.merge(crossing.source(i), crossing.target(i), allowance, mergedSlots);
      }
    }
  }

  /** False if it gave up. */
  private boolean mend(EdgeList deleted) {
    if (deleted.size() == 0 && mergedSlots.isEmpty()) {
      return true;
    }
    IntArrayList newRoots = new IntArrayList();
    EdgeList inBlocks = cutBridges(deleted, newRoots);
    long mostToPlace = choice.rebuildsWithoutOrders() ? allowance : Integer.MAX_VALUE;
    long work = (orders.areKept() ? byOrders : bySearches).mend(inBlocks, newRoots, mostToPlace);
    search.release();
    if (work == BlockRepair.GAVE_UP) {
      return false;
    }
    choice.record(work, inBlocks.size(), rebuildCost());
    trees.split(newRoots);
    return true;
  }

  private long rebuildCost() {
    return RepairCosts.ofRebuilding(graph.vertices().count(), graph);
  }

  /** Returns the deleted links that were no bridges. */
  private EdgeList cutBridges(EdgeList deleted, IntArrayList newRoots) {
    boolean[] bridges =
        test(
            deleted,
            i -> forest.isBridge(forest.commonBlock(deleted.source(i), deleted.target(i))));
    EdgeList others = new EdgeList(false);
    for (int i = 0; i < bridges.length; i++) {
      if (bridges[i]) {
        int member =
            forest.members().first(forest.commonBlock(deleted.source(i), deleted.target(i)));
        forest.setParent(member, NONE);
        newRoots.add(member);
      } else {
        others.add(deleted.source(i), deleted.target(i));
      }
    }
    return others;
  }

  private EdgeList select(EdgeList edges, IntPredicate wanted) {
    boolean[] passed = test(edges, wanted);
    EdgeList selected = new EdgeList(false);
    for (int i = 0; i < passed.length; i++) {
      if (passed[i]) {
        selected.add(edges.source(i), edges.target(i));
      }
    }
    return selected;
  }

  private boolean[] test(EdgeList edges, IntPredicate predicate) {
    boolean[] passed = new boolean[edges.size()];
    workers.forEachRange(
        passed.length,
        tuning.grain(EDGES_WORTH_THREADS),
        (worker, from, to) -> {
          for (int i = from; i < to; i++) {
            passed[i] = predicate.test(i);
          }
        });
    return passed;
  }
}
