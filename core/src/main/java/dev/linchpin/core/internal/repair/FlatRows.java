package dev.linchpin.core.internal.repair;

import dev.linchpin.core.internal.graph.Adjacency;
import dev.linchpin.core.internal.graph.Graph;

/**
 * A copy of all rows, end to end. For a search of the whole graph it more than pays for itself in
 * cache misses.
 */
final class FlatRows {
  // A row that holds one vertex in so many is sorted, or it would send the search all over the
  // heap.
  private static final int HUB_SHARE = 64;

  /** By vertex, and one more: where its row begins. */
  final int[] starts;

  final int[] neighbors;

  FlatRows(Graph graph) {
    Adjacency links = graph.links();
    int limit = graph.vertices().limit();
    starts = new int[limit + 1];
    neighbors = new int[Math.toIntExact(2 * graph.linkCount())];
    for (int vertex = 0, end = 0; vertex < limit; vertex++) {
      int[] row = links.neighbors(vertex);
      int degree = links.degree(vertex);
      if (degree > limit / HUB_SHARE) {
        copySorted(row, degree, end);
      } else {
        for (int i = 0; i < degree; i++) {
          neighbors[end + i] = row[i];
        }
      }
      end += degree;
      starts[vertex + 1] = end;
    }
  }

  private void copySorted(int[] row, int degree, int start) {
    long[] bits = new long[starts.length / Long.SIZE + 1];
    for (int i = 0; i < degree; i++) {
      bits[row[i] >>> 6] |= 1L << row[i];
    }
    for (int word = 0, at = start; word < bits.length; word++) {
      for (long left = bits[word]; left != 0; left &= left - 1) {
        neighbors[at++] = Long.SIZE * word + Long.numberOfTrailingZeros(left);
      }
    }
  }
}
