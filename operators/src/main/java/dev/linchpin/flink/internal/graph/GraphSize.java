package dev.linchpin.flink.internal.graph;

import dev.linchpin.core.internal.spi.StoredGraph;
import dev.linchpin.core.internal.spi.util.SpillStats;
import dev.linchpin.flink.internal.state.GraphState;

/**
 * The sizes of a graph as they were last measured, or the sums of several.
 *
 * @param bytes its heap, its open windows included
 * @param structureBytes the part of that which unloading it frees
 */
record GraphSize(
    long bytes,
    long structureBytes,
    long vertices,
    long edges,
    long coldVertices,
    long coldComponents,
    long coldBytes,
    long historyBytes) {
  static final GraphSize NONE = new GraphSize(0, 0, 0, 0, 0, 0, 0, 0);

  static GraphSize of(GraphState state) {
    StoredGraph graph = state.graph.loaded();
    if (graph == null) {
      return new GraphSize(state.bytesBesideGraph(), 0, 0, 0, 0, 0, 0, state.history.storedBytes());
    }
    SpillStats spilled = graph.spillStats();
    long structureBytes = graph.heapBytes();
    return new GraphSize(
        structureBytes + state.bytesBesideGraph(),
        structureBytes,
        graph.summary().vertices(),
        graph.summary().edges(),
        spilled.vertices(),
        spilled.components(),
        spilled.bytes(),
        state.history.storedBytes());
  }

  /** This sum, with one of its terms replaced. */
  GraphSize replacing(GraphSize before, GraphSize after) {
    return new GraphSize(
        bytes - before.bytes + after.bytes,
        structureBytes - before.structureBytes + after.structureBytes,
        vertices - before.vertices + after.vertices,
        edges - before.edges + after.edges,
        coldVertices - before.coldVertices + after.coldVertices,
        coldComponents - before.coldComponents + after.coldComponents,
        coldBytes - before.coldBytes + after.coldBytes,
        historyBytes - before.historyBytes + after.historyBytes);
  }

  /** The share of the structures that a component of so many vertices takes; all if 0. */
  long bytesOfComponent(int size) {
    double share =
        size == 0 ? 1 : Math.min(1, size / (double) Math.max(1, vertices - coldVertices));
    return (long) (share * (double) structureBytes);
  }
}
