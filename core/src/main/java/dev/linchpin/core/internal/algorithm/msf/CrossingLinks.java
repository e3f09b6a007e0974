package dev.linchpin.core.internal.algorithm.msf;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.util.DisjointSets;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Every link between two {@link ForestRegions}. A link may be listed twice, and stays listed when
 * it goes or gets another weight; an entry is checked against the graph only before it is used.
 */
final class CrossingLinks {
  private static final int NONE = -1;

  private final Graph graph;
  private final Adjacency links;
  private long[] ends = {};
  private double[] weights = {};
  private int size;

  CrossingLinks(Graph graph) {
    this.graph = graph;
    this.links = graph.links();
  }

  int size() {
    return size;
  }

  void add(int u, int v, double weight) {
    if (size == ends.length) {
      ends = Arrays.copyOf(ends, Scratch.larger(size, size + 1));
      weights = Arrays.copyOf(weights, ends.length);
    }
    ends[size] = EdgeList.key(u, v);
    weights[size++] = weight;
  }

  void addAll(EdgeList list) {
    for (int i = 0; i < list.size(); i++) {
      add(list.source(i), list.target(i), list.weight(i));
    }
  }

  /** The {@link EdgeList#key}s of the entries, up to {@link #size}. */
  long[] ends() {
    return ends;
  }

  /**
   * Joins the trees by Boruvka's rounds, and returns the links that it took.
   *
   * @param sides the regions of both ends of each entry; overwritten
   * @param trees the sets of regions that the forest joins
   */
  EdgeList lightestJoining(int[] sides, DisjointSets trees) {
    IntArrayList open = betweenTrees(sides, trees);
    int[] candidates = open.elements();
    int[] lightest = Scratch.filled(trees.count(), NONE);
    IntArrayList choosing = new IntArrayList();
    EdgeList taken = new EdgeList(true);
    for (int count = open.size(), kept; count > 0; count = kept) {
      kept = 0;
      for (int i = 0; i < count; i++) {
        int entry = candidates[i];
        int one = trees.find(sides[2 * entry]);
        int other = trees.find(sides[2 * entry + 1]);
        if (one != other && competes(entry, one, other, lightest, choosing)) {
          candidates[kept++] = entry;
        }
      }
      while (!choosing.isEmpty()) {
        int entry = lightest[choosing.topInt()];
        lightest[choosing.popInt()] = NONE;
        if (trees.find(sides[2 * entry]) != trees.find(sides[2 * entry + 1])) {
          trees.join(sides[2 * entry], sides[2 * entry + 1]);
          taken.add(source(entry), target(entry), weights[entry]);
        }
      }
    }
    return taken;
  }

  /** Lists the entries between two trees, whose sides become those. Drops those within a region. */
  private IntArrayList betweenTrees(int[] sides, DisjointSets trees) {
    int[] treeOf = new int[trees.count()];
    Arrays.setAll(treeOf, trees::find);
    IntArrayList open = new IntArrayList();
    for (int entry = 0; entry < size; entry++) {
      while (entry < size && sides[2 * entry] == sides[2 * entry + 1]) {
        size--;
        ends[entry] = ends[size];
        weights[entry] = weights[size];
        System.arraycopy(sides, 2 * size, sides, 2 * entry, 2);
      }
      if (entry < size && treeOf[sides[2 * entry]] != treeOf[sides[2 * entry + 1]]) {
        sides[2 * entry] = treeOf[sides[2 * entry]];
        sides[2 * entry + 1] = treeOf[sides[2 * entry + 1]];
        open.add(entry);
      }
    }
    return open;
  }

  /** Offers an entry to both of its trees. Returns false if it proves stale. */
  private boolean competes(int entry, int one, int other, int[] lightest, IntArrayList choosing) {
    boolean leadsOne = isBefore(entry, lightest[one]);
    boolean leadsOther = isBefore(entry, lightest[other]);
    if ((leadsOne || leadsOther) && !isCurrent(entry)) {
      // With equal ends, the next pass drops it.
      ends[entry] = EdgeList.key(source(entry), source(entry));
      return false;
    }
    if (leadsOne) {
      lead(one, entry, lightest, choosing);
    }
    if (leadsOther) {
      lead(other, entry, lightest, choosing);
    }
    return true;
  }

  private static void lead(int tree, int entry, int[] lightest, IntArrayList choosing) {
    if (lightest[tree] == NONE) {
      choosing.add(tree);
    }
    lightest[tree] = entry;
  }

  private boolean isBefore(int entry, int other) {
    if (other == NONE || weights[entry] != weights[other]) {
      return other == NONE || weights[entry] < weights[other];
    }
    return LinkOrder.compare(
            graph.vertices(), source(entry), target(entry), 0, source(other), target(other), 0)
        < 0;
  }

  boolean isCurrent(int entry) {
    return links.contains(source(entry), target(entry))
        && links.weight(source(entry), target(entry)) == weights[entry];
  }

  int source(int entry) {
    return EdgeList.sourceOf(ends[entry]);
  }

  int target(int entry) {
    return EdgeList.targetOf(ends[entry]);
  }
}
