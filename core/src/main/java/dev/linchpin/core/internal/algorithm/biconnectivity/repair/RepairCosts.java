package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.util.Tuning;

/** Work is counted in edges scanned; the rest is converted by ratios measured on large graphs. */
final class RepairCosts {
  /** In place of the work of a repair that stopped halfway, because a rebuild is cheaper. */
  static final long GAVE_UP = -1;

  private static final int VERTEX = 8;

  // A path search has few branches, and scans so many edges for the price of one.
  private static final int SEARCHED_EDGES = 2;
  // Below this, no fallback is worth its own overhead.
  private static final int FLOOR = 512;

  private RepairCosts() {}

  /** Of searching and placing so many vertices, taken to have the graph's mean degree. */
  static long ofPlacing(long vertices, Graph graph) {
    return vertices * (VERTEX + 2 * graph.linkCount() / Math.max(1, graph.vertices().count()));
  }

  /** The edges that path searches may scan for this much work. */
  static long searchable(long work, Tuning tuning) {
    return tuning.rebuild() == Tuning.Rebuild.NEVER ? Long.MAX_VALUE : SEARCHED_EDGES * work;
  }

  /** Of path searches that scan so many edges. */
  static long ofSearching(long edges) {
    return edges / SEARCHED_EDGES;
  }

  /** A rebuild passes over all vertices in order, for the price of moving this many at random. */
  static long mostToMove(Graph graph) {
    return 64 + graph.vertices().count() / 4 + graph.linkCount() / 16;
  }

  /** The part of a budget that may be gone by now, if the whole is to last. */
  static long paced(long budget, int done, int total) {
    return budget / 4 + (long) ((budget - budget / 4) * ((double) done / total));
  }

  static long ofRebuilding(long vertices, Graph graph) {
    return FLOOR + ofPlacing(vertices, graph);
  }

  static long ofRebuilding(Graph graph) {
    return ofRebuilding(graph.vertices().count(), graph);
  }
}
