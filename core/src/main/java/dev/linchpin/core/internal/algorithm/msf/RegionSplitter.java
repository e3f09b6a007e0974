package dev.linchpin.core.internal.algorithm.msf;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.EdgeList;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Makes {@link ForestRegions} connected again after their cuts, at twice the cost of the smaller
 * side of each. Splitters can work at once if each region's cuts all go to one of them.
 */
final class RegionSplitter {
  private final int[] regions;
  private final IntArrayList sizes;
  private final int firstMark;
  private final RegionRelabeler first;
  private final RegionRelabeler second;

  /** The links that its splits have left between two regions. */
  final EdgeList border = new EdgeList(true);

  // A side that has left its region passes its other cuts on to a vertex of the side that stayed.
  private final Int2IntOpenHashMap redirects = new Int2IntOpenHashMap();

  /** Rewrites {@code regions}, which is by vertex, and their {@code sizes}. */
  RegionSplitter(
      Adjacency links, ForestEdges forest, int[] regions, IntArrayList sizes, int worker) {
    this.regions = regions;
    this.sizes = sizes;
    // No region has such a number, and no other splitter uses it or the one below.
    firstMark = -2 - 2 * worker;
    first = new RegionRelabeler(links, forest);
    second = new RegionRelabeler(links, forest);
  }

  /** Moves the smaller side of a cut into an empty region, unless later edges have closed it. */
  void split(int source, int target, int empty) {
    int u = redirect(source);
    int v = redirect(target);
    if (u == v) {
      return;
    }
    int origin = regions[u];
    first.start(regions, u, firstMark);
    second.start(regions, v, firstMark - 1);
    RegionRelabeler behind;
    RegionRelabeler other;
    boolean apart;
    do {
      behind = first.workAfterStep() <= second.workAfterStep() ? first : second;
      other = behind == first ? second : first;
      apart = behind.step(other.region());
    } while (apart && !behind.isExhausted());
    other.moveTo(origin);
    behind.moveTo(apart ? empty : origin);
    if (apart) {
      behind.listBorder(border);
      sizes.set(empty, behind.count());
      sizes.set(origin, sizes.getInt(origin) - behind.count());
      redirects.put(empty, behind == first ? v : u);
    }
  }

  private int redirect(int vertex) {
    while (redirects.containsKey(regions[vertex])) {
      vertex = redirects.get(regions[vertex]);
    }
    return vertex;
  }
}
