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
 * Divides the forest into connected <em>patches</em> of O(sqrt n) vertices, so that what it lacks
 * after any number of cuts is found among the few links between patches. The idea is that of
 * Frederickson, "Data Structures for On-Line Updating of Minimum Spanning Trees" (1985).
 *
 * <p>A change is only noted, in constant time. {@link #complete} catches up: a {@link
 * RegionSplitter} divides the patches that were cut, and small ones join a neighbour. A forest edge
 * between two patches is a <em>tie</em>. 4 bytes a vertex, and 24 for a link between patches.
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
  final LongOpenHashSet ties = new LongOpenHashSet();
  final CrossingLinks crossings;
  private final EdgeList innerCuts = new EdgeList(false);
  private final RegionRelabeler flood;
  int[] patches = {};
  private long changes;

  /** Takes time linear in the graph. */
  ForestRegions(StructureContext context, ForestEdges forest) {
    this.context = context;
    this.graph = context.graph();
    this.links = graph.links();
    this.forest = forest;
    crossings = new CrossingLinks(graph);
    flood = new RegionRelabeler(links, forest);
    small = 2 + (int) Math.sqrt(graph.vertices().count()) / ROOT_SHARE_OF_SMALL;
    grow();
    EdgeList border = new EdgeList(true);
    for (int vertex = 0; vertex < graph.vertices().limit(); vertex++) {
      if (patches[vertex] == NONE && links.degree(vertex) > 0) {
        flood.start(patches, vertex, newPatch());
        flood.spread(SMALL_IN_NEW * small);
        flood.listBorder(border);
        sizes.set(flood.patch(), flood.count());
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
    patches = Scratch.grow(patches, graph.vertices().capacity(), NONE);
  }

  /** Notes links that are new or have new weights. */
  void note(EdgeList changed) {
    changes += changed.size();
    prefetch(changed);
    for (int i = 0; i < changed.size(); i++) {
      int u = changed.source(i);
      int v = changed.target(i);
      if (patchOf(u) != patchOf(v)) {
        crossings.add(u, v, links.weight(u, v));
      }
    }
  }

  /** Notes that a known link has entered the forest. */
  void linked(int u, int v) {
    if (patches[u] != patches[v]) {
      ties.add(EdgeList.linkKey(u, v));
    }
  }

  /** Notes that an edge has left the forest. */
  void cut(int u, int v) {
    changes++;
    if (!ties.remove(EdgeList.linkKey(u, v))) {
      innerCuts.add(u, v);
    }
  }

  /** Whether so much has been noted that to start afresh costs no more than to keep it. */
  boolean isWorn() {
    return changes > (graph.vertices().count() + graph.linkCount()) / ELEMENTS_A_CHANGE;
  }

  /** What {@link #complete} costs beyond catching up, in the steps of a search. */
  long cost() {
    return ((long) sizes.size() + crossings.size()) / CROSSINGS_PER_STEP;
  }

  /** Has all the links that the forest lacks put into it. */
  void complete(Consumer<EdgeList> linker) {
    splitAtCuts();
    long[] tied = ties.toLongArray();
    int[] tiedPatches = patchesOf(tied, tied.length);
    DisjointSets trees = new DisjointSets(sizes.size());
    LongArrayList withSmall = new LongArrayList();
    for (int i = 0; i < tied.length; i++) {
      int one = tiedPatches[2 * i];
      int other = tiedPatches[2 * i + 1];
      trees.join(one, other);
      if (canUnite(one, other)) {
        withSmall.add(tied[i]);
      }
    }
    EdgeList missing =
        crossings.lightestJoining(patchesOf(crossings.ends(), crossings.size()), trees);
    linker.accept(missing);
    for (int i = 0; i < missing.size(); i++) {
      unite(missing.source(i), missing.target(i));
    }
    for (int i = 0; i < withSmall.size(); i++) {
      unite(EdgeList.sourceOf(withSmall.getLong(i)), EdgeList.targetOf(withSmall.getLong(i)));
    }
  }

  long estimatedBytes() {
    return 4L * patches.length + 24L * crossings.size() + 16L * (innerCuts.size() + ties.size());
  }

  private void splitAtCuts() {
    prefetch(innerCuts);
    // Each cut, after its patch, and a patch for the side that may leave.
    long[] order = new long[innerCuts.size()];
    Arrays.setAll(order, cut -> EdgeList.key(patches[innerCuts.source(cut)], cut));
    Arrays.sort(order);
    int[] offered = new int[order.length];
    Arrays.setAll(offered, cut -> newPatch());
    RegionSplitter[] splitters = new RegionSplitter[context.workers().threads()];
    Arrays.setAll(splitters, worker -> new RegionSplitter(links, forest, patches, sizes, worker));
    context.forEachRange(
        order.length,
        CUTS_PER_SLICE,
        (worker, from, to) -> {
          for (int i = startOfPatch(order, from), end = startOfPatch(order, to); i < end; i++) {
            int cut = EdgeList.targetOf(order[i]);
            splitters[worker].split(innerCuts.source(cut), innerCuts.target(cut), offered[cut]);
          }
        });
    for (RegionSplitter splitter : splitters) {
      crossings.addAll(splitter.border());
    }
    Arrays.stream(offered).filter(patch -> sizes.getInt(patch) == 0).forEach(unused::add);
    innerCuts.clear();
  }

  /** The first index from this one on at which the cuts of another patch begin. */
  private static int startOfPatch(long[] order, int index) {
    if (index == 0) {
      return 0;
    }
    long last = EdgeList.key(EdgeList.sourceOf(order[index - 1]), Integer.MAX_VALUE);
    return -Arrays.binarySearch(order, last) - 1;
  }

  /** The patches of both ends of each link. */
  private int[] patchesOf(long[] keys, int count) {
    int[] found = new int[2 * count];
    context.forEachRange(
        count,
        LOOKUPS_PER_SLICE,
        (worker, from, to) -> {
          for (int i = from; i < to; i++) {
            found[2 * i] = patches[EdgeList.sourceOf(keys[i])];
            found[2 * i + 1] = patches[EdgeList.targetOf(keys[i])];
          }
        });
    return found;
  }

  private boolean canUnite(int one, int other) {
    return Math.min(sizes.getInt(one), sizes.getInt(other)) < small
        && sizes.getInt(one) + sizes.getInt(other) <= SMALL_IN_LARGEST * small;
  }

  /** Makes one patch of those at the ends of a tie, if one is small and the other has room. */
  private void unite(int u, int v) {
    if (canUnite(patches[u], patches[v])) {
      int guest = sizes.getInt(patches[u]) < sizes.getInt(patches[v]) ? u : v;
      int host = patches[u ^ v ^ guest];
      unused.add(patches[guest]);
      sizes.set(host, sizes.getInt(host) + sizes.set(patches[guest], 0));
      flood.start(patches, guest, host);
      flood.spread(Integer.MAX_VALUE);
      ties.remove(EdgeList.linkKey(u, v));
    }
  }

  private int patchOf(int vertex) {
    if (patches[vertex] == NONE) {
      patches[vertex] = newPatch();
      sizes.set(patches[vertex], 1);
    }
    return patches[vertex];
  }

  private int newPatch() {
    if (unused.isEmpty()) {
      unused.add(sizes.size());
      sizes.add(0);
    }
    return unused.popInt();
  }

  private void prefetch(EdgeList list) {
    int sum = 0;
    for (int end = 0; end < 2 * list.size(); end++) {
      sum += patches[list.end(end)] + forest.rows().neighborOrSelf(list.end(end), 0);
    }
    Prefetch.keep(sum);
  }
}
