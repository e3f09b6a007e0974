package dev.linchpin.core.internal.algorithm.msf;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.analysis.StructureContext;
import dev.linchpin.core.internal.spi.util.Prefetch;
import dev.linchpin.core.internal.util.DisjointSets;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Divides the forest into connected <em>regions</em> of O(sqrt n) vertices, so that what it lacks
 * after any number of cuts is found among the few links between regions. The idea is that of
 * Frederickson, "Data Structures for On-Line Updating of Minimum Spanning Trees" (1985).
 *
 * <p>A change is only noted, in constant time. {@link #complete} catches up: a {@link
 * RegionSplitter} divides the regions that were cut, and small ones join a neighbour. A forest edge
 * between two regions is a <em>connector</em>. 4 bytes a vertex, and 24 for a link between regions.
 */
final class ForestRegions {
  private static final int NONE = -1;
  private static final int ROOT_SHARE_OF_SMALL = 9;
  private static final int SMALL_IN_NEW = 2;
  private static final int SMALL_IN_LARGEST = 8;
  private static final int ELEMENTS_A_CHANGE = 2;
  private static final int CROSSINGS_PER_STEP = 4;
  private static final int CUTS_PER_SLICE = 32;
  private static final int LOOKUPS_PER_SLICE = 4096;

  private final StructureContext context;
  private final Graph graph;
  private final Adjacency links;
  private final ForestEdges forest;
  private final int small;
  final IntArrayList sizes = new IntArrayList();
  private final IntArrayList unused = new IntArrayList();
  final LongOpenHashSet connectors = new LongOpenHashSet();
  final CrossingLinks crossings;
  private final EdgeList innerCuts = new EdgeList(false);
  private final RegionRelabeler relabeler;
  int[] regions = {};
  private long changes;

  /** Takes time linear in the graph. */
  ForestRegions(StructureContext context, ForestEdges forest) {
    this.context = context;
    this.graph = context.graph();
    this.links = graph.links();
    this.forest = forest;
    crossings = new CrossingLinks(graph);
    relabeler = new RegionRelabeler(links, forest);
    small = 2 + (int) Math.sqrt(graph.vertices().count()) / ROOT_SHARE_OF_SMALL;
    grow();
    EdgeList border = new EdgeList(true);
    for (int vertex = 0; vertex < graph.vertices().limit(); vertex++) {
      if (regions[vertex] == NONE && links.degree(vertex) > 0) {
        relabeler.start(regions, vertex, newRegion());
        relabeler.spread(SMALL_IN_NEW * small);
        relabeler.listBorder(border);
        sizes.set(relabeler.region(), relabeler.count());
      }
    }
    crossings.addAll(border);
    for (int i = 0; i < border.size(); i++) {
      if (forest.contains(border.source(i), border.target(i))) {
        linked(border.source(i), border.target(i));
      }
    }
  }

  void grow() {
    regions = Scratch.grow(regions, graph.vertices().capacity(), NONE);
  }

  /** Notes links that are new or have new weights. */
  void note(EdgeList changed) {
    changes += changed.size();
    prefetch(changed);
    for (int i = 0; i < changed.size(); i++) {
      int u = changed.source(i);
      int v = changed.target(i);
      if (regionOf(u) != regionOf(v)) {
        crossings.add(u, v, links.weight(u, v));
      }
    }
  }

  /** Notes that a known link has entered the forest. */
  void linked(int u, int v) {
    if (regions[u] != regions[v]) {
      connectors.add(EdgeList.linkKey(u, v));
    }
  }

  /** Notes that an edge has left the forest. */
  void cut(int u, int v) {
    changes++;
    if (!connectors.remove(EdgeList.linkKey(u, v))) {
      innerCuts.add(u, v);
    }
  }

  /** Whether so much has been noted that to start afresh costs no more than to keep it. */
  boolean isStale() {
    return changes > (graph.vertices().count() + graph.linkCount()) / ELEMENTS_A_CHANGE;
  }

  /** What {@link #complete} costs beyond catching up, in the steps of a search. */
  long cost() {
    return ((long) sizes.size() + crossings.size()) / CROSSINGS_PER_STEP;
  }

  /** Has all the links that the forest lacks put into it. */
  void complete(Consumer<EdgeList> linker) {
    splitAtCuts();
    long[] connecting = connectors.toLongArray();
    int[] connectedRegions = regionsOf(connecting, connecting.length);
    DisjointSets trees = new DisjointSets(sizes.size());
    LongArrayList withSmall = new LongArrayList();
    for (int i = 0; i < connecting.length; i++) {
      int one = connectedRegions[2 * i];
      int other = connectedRegions[2 * i + 1];
      trees.join(one, other);
      if (canUnite(one, other)) {
        withSmall.add(connecting[i]);
      }
    }
    EdgeList missing =
        crossings.lightestJoining(regionsOf(crossings.ends(), crossings.size()), trees);
    linker.accept(missing);
    for (int i = 0; i < missing.size(); i++) {
      unite(missing.source(i), missing.target(i));
    }
    for (int i = 0; i < withSmall.size(); i++) {
      unite(EdgeList.sourceOf(withSmall.getLong(i)), EdgeList.targetOf(withSmall.getLong(i)));
    }
  }

  long estimatedBytes() {
    return 4L * regions.length
        + 24L * crossings.size()
        + 16L * (innerCuts.size() + connectors.size());
  }

  private void splitAtCuts() {
    prefetch(innerCuts);
    // Each cut, after its region, and a region for the side that may leave.
    long[] order = new long[innerCuts.size()];
    Arrays.setAll(order, cut -> EdgeList.key(regions[innerCuts.source(cut)], cut));
    Arrays.sort(order);
    int[] offered = new int[order.length];
    Arrays.setAll(offered, cut -> newRegion());
    RegionSplitter[] splitters = new RegionSplitter[context.workers().threads()];
    Arrays.setAll(splitters, worker -> new RegionSplitter(links, forest, regions, sizes, worker));
    context.forEachRange(
        order.length,
        CUTS_PER_SLICE,
        (worker, from, to) -> {
          for (int i = startOfRegion(order, from), end = startOfRegion(order, to); i < end; i++) {
            int cut = EdgeList.targetOf(order[i]);
            splitters[worker].split(innerCuts.source(cut), innerCuts.target(cut), offered[cut]);
          }
        });
    for (RegionSplitter splitter : splitters) {
      crossings.addAll(splitter.border);
    }
    Arrays.stream(offered).filter(region -> sizes.getInt(region) == 0).forEach(unused::add);
    innerCuts.clear();
  }

  /** The first index from this one on at which the cuts of another region begin. */
  private static int startOfRegion(long[] order, int index) {
    if (index == 0) {
      return 0;
    }
    long last = EdgeList.key(EdgeList.sourceOf(order[index - 1]), Integer.MAX_VALUE);
    return -Arrays.binarySearch(order, last) - 1;
  }

  /** The regions of both ends of each link. */
  private int[] regionsOf(long[] keys, int count) {
    int[] found = new int[2 * count];
    context.forEachRange(
        count,
        LOOKUPS_PER_SLICE,
        (worker, from, to) -> {
          for (int i = from; i < to; i++) {
            found[2 * i] = regions[EdgeList.sourceOf(keys[i])];
            found[2 * i + 1] = regions[EdgeList.targetOf(keys[i])];
          }
        });
    return found;
  }

  private boolean canUnite(int one, int other) {
    return Math.min(sizes.getInt(one), sizes.getInt(other)) < small
        && sizes.getInt(one) + sizes.getInt(other) <= SMALL_IN_LARGEST * small;
  }

  /**
   * Makes one region of those at the ends of a connector, if one is small and the other has room.
   */
  private void unite(int u, int v) {
    if (canUnite(regions[u], regions[v])) {
      int smaller = sizes.getInt(regions[u]) < sizes.getInt(regions[v]) ? u : v;
      int larger = regions[u ^ v ^ smaller];
      unused.add(regions[smaller]);
      sizes.set(larger, sizes.getInt(larger) + sizes.set(regions[smaller], 0));
      relabeler.start(regions, smaller, larger);
      relabeler.spread(Integer.MAX_VALUE);
      connectors.remove(EdgeList.linkKey(u, v));
    }
  }

  private int regionOf(int vertex) {
    if (regions[vertex] == NONE) {
      regions[vertex] = newRegion();
      sizes.set(regions[vertex], 1);
    }
    return regions[vertex];
  }

  private int newRegion() {
    if (unused.isEmpty()) {
      unused.add(sizes.size());
      sizes.add(0);
    }
    return unused.popInt();
  }

  private void prefetch(EdgeList list) {
    int sum = 0;
    for (int end = 0; end < 2 * list.size(); end++) {
      sum += regions[list.end(end)] + forest.rows.neighborOrSelf(list.end(end), 0);
    }
    Prefetch.keep(sum);
  }
}
