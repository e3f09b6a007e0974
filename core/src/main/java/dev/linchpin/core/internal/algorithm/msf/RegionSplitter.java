package dev.linchpin.core.internal.algorithm.msf;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.EdgeList;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Makes {@link ForestRegions} connected again after their cuts, at twice the cost of the smaller
 * side of each. Splitters can work at once if each patch's cuts all go to one of them.
 */
final class RegionSplitter {
  private final int[] patches;
  private final IntArrayList sizes;
  private final int firstMark;
  private final RegionRelabeler first;
  private final RegionRelabeler second;
  private final EdgeList border = new EdgeList(true);

  // A side that has left its patch passes its other cuts on to a vertex of the side that stayed.
  private final Int2IntOpenHashMap heirs = new Int2IntOpenHashMap();

  /** Rewrites {@code patches}, which is by vertex, and their {@code sizes}. */
  RegionSplitter(
      Adjacency links, ForestEdges forest, int[] patches, IntArrayList sizes, int worker) {
    this.patches = patches;
    this.sizes = sizes;
    // No patch has such a number, and no other splitter uses it or the one below.
    firstMark = -2 - 2 * worker;
    first = new RegionRelabeler(links, forest);
    second = new RegionRelabeler(links, forest);
  }

  /** Moves the smaller side of a cut into an empty patch, unless later edges have closed it. */
  void split(int source, int target, int empty) {
    int u = heirOf(source);
    int v = heirOf(target);
    if (u == v) {
      return;
    }
    int origin = patches[u];
    first.start(patches, u, firstMark);
    second.start(patches, v, firstMark - 1);
    RegionRelabeler behind;
    RegionRelabeler rival;
    boolean apart;
    do {
      behind = first.workAfterStep() <= second.workAfterStep() ? first : second;
      rival = behind == first ? second : first;
      apart = behind.step(rival.patch());
    } while (apart && !behind.isDry());
    rival.moveTo(origin);
    behind.moveTo(apart ? empty : origin);
    if (apart) {
      behind.listBorder(border);
      sizes.set(empty, behind.count());
      sizes.set(origin, sizes.getInt(origin) - behind.count());
      heirs.put(empty, behind == first ? v : u);
    }
  }

  /** The links that its splits have left between two patches. */
  EdgeList border() {
    return border;
  }

  private int heirOf(int vertex) {
    while (heirs.containsKey(patches[vertex])) {
      vertex = heirs.get(patches[vertex]);
    }
    return vertex;
  }
}
