package dev.linchpin.core.internal.algorithm.msf;

import dev.linchpin.core.internal.adjacency.Delta;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.VertexIds;
import dev.linchpin.core.internal.analysis.Witnesses;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;

/**
 * The edges of a forest and their total weight, with a log of what came and went in this window.
 *
 * <p>An edge is known by a number below the graph's vertex capacity. Its source is the end with the
 * smaller id. Every operation takes constant expected time, and many threads may read while none
 * writes. About 60 bytes an edge.
 */
final class ForestEdges implements Witnesses {
  /** No edge. */
  static final int NONE = -1;

  private final VertexIds ids;
  private final Long2IntOpenHashMap byEnds = new Long2IntOpenHashMap(0);
  final ForestRows rows = new ForestRows();
  private final IntArrayList free = new IntArrayList();
  final ExactSum total = new ExactSum();

  /** Every addition since {@link #closeWindow}, including those taken back. */
  final EdgeList added = new EdgeList(true);

  /** Every removal since {@link #closeWindow}, including those taken back. */
  final EdgeList removed = new EdgeList(true);

  private int[] ends = {};
  private double[] weights = {};
  private int limit;

  ForestEdges(VertexIds ids) {
    this.ids = ids;
    byEnds.defaultReturnValue(NONE);
  }

  void grow(int vertexCapacity) {
    rows.grow(vertexCapacity);
  }

  int count() {
    return byEnds.size();
  }

  /** Every edge number is below this. */
  int limit() {
    return limit;
  }

  boolean isPresent(int edge) {
    return source(edge) != NONE;
  }

  int find(int u, int v) {
    return byEnds.get(EdgeList.linkKey(u, v));
  }

  boolean contains(int u, int v) {
    return rows.lists(u, v) || (!rows.listsAll(u) && byEnds.containsKey(EdgeList.linkKey(u, v)));
  }

  @Override
  public boolean include(int u, int v) {
    return contains(u, v);
  }

  @Override
  public void listNew(Delta delta, Links links) {
    for (int i = 0; i < added.size(); i++) {
      if (contains(added.source(i), added.target(i))) {
        links.add(added.source(i), added.target(i));
      }
    }
  }

  int source(int edge) {
    return ends[2 * edge];
  }

  int target(int edge) {
    return ends[2 * edge + 1];
  }

  double weight(int edge) {
    return weights[edge];
  }

  /** Whether an edge comes after a link in the {@link LinkOrder}. */
  boolean isHeavier(int edge, int u, int v, double weight) {
    return weights[edge] != weight
        ? weights[edge] > weight
        : LinkOrder.compare(ids, source(edge), target(edge), weight, u, v, weight) > 0;
  }

  /** The later of two edges in the {@link LinkOrder}; either may be {@link #NONE}. */
  int heavier(int first, int second) {
    if (first == NONE || second == NONE) {
      return Math.max(first, second);
    }
    if (weights[first] != weights[second]) {
      return weights[first] > weights[second] ? first : second;
    }
    int bySource = ids.compare(source(first), source(second));
    return (bySource != 0 ? bySource : ids.compare(target(first), target(second))) > 0
        ? first
        : second;
  }

  int add(int u, int v, double weight) {
    int edge = free.isEmpty() ? limit++ : free.popInt();
    if (limit > weights.length) {
      weights = Arrays.copyOf(weights, Scratch.larger(weights.length, limit));
      ends = Arrays.copyOf(ends, 2 * weights.length);
    }
    boolean ascends = ids.compare(u, v) < 0;
    ends[2 * edge] = ascends ? u : v;
    ends[2 * edge + 1] = ascends ? v : u;
    byEnds.put(EdgeList.linkKey(u, v), edge);
    rows.add(u, v);
    rows.add(v, u);
    enter(edge, weight);
    return edge;
  }

  void remove(int edge) {
    leave(edge);
    byEnds.remove(EdgeList.linkKey(source(edge), target(edge)));
    rows.remove(source(edge), target(edge));
    rows.remove(target(edge), source(edge));
    ends[2 * edge] = NONE;
    free.add(edge);
  }

  void setWeight(int edge, double weight) {
    leave(edge);
    enter(edge, weight);
  }

  /** Becomes the given forest, logging only the difference. */
  void replaceWith(EdgeList forest) {
    boolean[] stays = new boolean[limit];
    IntArrayList entering = new IntArrayList();
    for (int i = 0; i < forest.size(); i++) {
      int edge = find(forest.source(i), forest.target(i));
      if (edge != NONE && weights[edge] == forest.weight(i)) {
        stays[edge] = true;
      } else {
        entering.add(i);
      }
    }
    for (int edge = 0; edge < stays.length; edge++) {
      if (!stays[edge] && isPresent(edge)) {
        remove(edge);
      }
    }
    byEnds.ensureCapacity(forest.size());
    for (int i : entering) {
      add(forest.source(i), forest.target(i), forest.weight(i));
    }
  }

  void closeWindow() {
    added.clear();
    removed.clear();
  }

  long estimatedBytes() {
    return 16L * weights.length + 24L * byEnds.size() + rows.bytes();
  }

  private void enter(int edge, double weight) {
    // Adding zero turns -0.0 into 0.0: they are one weight, and must read the same in events.
    weights[edge] = weight + 0.0;
    total.add(weight);
    added.add(source(edge), target(edge), weights[edge]);
  }

  private void leave(int edge) {
    total.add(-weights[edge]);
    removed.add(source(edge), target(edge), weights[edge]);
  }
}
