package dev.linchpin.benchmarks.workload;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/** Collects a graph's edges, leaving out loops and repeats. */
final class EdgeSet {
  private final boolean directed;
  private final LongArrayList edges = new LongArrayList();
  private int vertices;

  EdgeSet(boolean directed) {
    this.directed = directed;
  }

  void add(int source, int target) {
    vertices = Math.max(vertices, Math.max(source, target) + 1);
    if (source != target) {
      edges.add(Edges.of(source, target, directed));
    }
  }

  void addBothWays(int u, int v) {
    add(u, v);
    if (directed) {
      add(v, u);
    }
  }

  int vertices() {
    return vertices;
  }

  LongArrayList distinct() {
    Arrays.sort(edges.elements(), 0, edges.size());
    LongArrayList distinct = new LongArrayList(edges.size());
    for (int i = 0; i < edges.size(); i++) {
      if (i == 0 || edges.getLong(i) != edges.getLong(i - 1)) {
        distinct.add(edges.getLong(i));
      }
    }
    return distinct;
  }
}
