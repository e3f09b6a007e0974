package dev.linchpin.benchmarks.components;

import dev.linchpin.benchmarks.workload.Edges;
import java.util.stream.IntStream;

/** The right answers for a graph that only gains edges. */
final class UnionFind {
  private final int[] leaders;
  private int components;

  UnionFind(int vertices) {
    leaders = IntStream.range(0, vertices).toArray();
    components = vertices;
  }

  void add(long edge) {
    components -= connected(edge) ? 0 : 1;
    leaders[leader(Edges.source(edge))] = leader(Edges.target(edge));
  }

  boolean connected(long pair) {
    return leader(Edges.source(pair)) == leader(Edges.target(pair));
  }

  int components() {
    return components;
  }

  private int leader(int vertex) {
    int at = vertex;
    while (leaders[at] != at) {
      leaders[at] = leaders[leaders[at]];
      at = leaders[at];
    }
    return at;
  }
}
