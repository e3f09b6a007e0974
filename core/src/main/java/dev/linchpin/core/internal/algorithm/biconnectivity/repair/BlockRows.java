package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The rows to scan while one block is mended. They hold all neighbours in the block, and may hold
 * others; a hub's is cut down, so that a million triangles on one vertex stay cheap.
 */
final class BlockRows {
  private final Adjacency links;
  private final OrderedForest ordered;
  private final int block;
  private final long hubDegree;
  private @Nullable Int2ObjectOpenHashMap<int[]> hubRows;

  /** With no block, the rows are the whole graph's. */
  BlockRows(Adjacency links, OrderedForest ordered, int block) {
    this.links = links;
    this.ordered = ordered;
    this.block = block;
    this.hubDegree = block == BlockForest.NONE ? Long.MAX_VALUE : ordered.hubDegree(block);
  }

  int block() {
    return block;
  }

  int[] row(int vertex) {
    return links.degree(vertex) <= hubDegree ? links.row(vertex) : hubRow(vertex);
  }

  /** A hub's row begins at 0, like every long one. */
  int offset(int vertex) {
    return links.offset(vertex);
  }

  int degree(int vertex) {
    int degree = links.degree(vertex);
    return degree <= hubDegree ? degree : hubRow(vertex).length;
  }

  private int[] hubRow(int hub) {
    if (hubRows == null) {
      hubRows = new Int2ObjectOpenHashMap<>();
    }
    return hubRows.computeIfAbsent(hub, (int vertex) -> ordered.neighborsOfHub(block, vertex));
  }
}
