package dev.linchpin.flink.internal.order;

import it.unimi.dsi.fastutil.HashCommon;

/**
 * What an entry is about, in 128 bits: the hashes of an edge's two ends, two hashes of an edge id,
 * or a vertex's hash twice.
 */
record HistoryKey(long first, long second) {
  static HistoryKey ofVertex(long vertex) {
    return new HistoryKey(vertex, vertex);
  }

  /** Its highest bits choose a bucket or a page. Saved state depends on it. */
  static long spread(long first, long second) {
    return HashCommon.murmurHash3(Long.rotateLeft(first, 23) + second);
  }

  long spread() {
    return spread(first, second);
  }

  boolean isVertex() {
    return first == second;
  }
}
