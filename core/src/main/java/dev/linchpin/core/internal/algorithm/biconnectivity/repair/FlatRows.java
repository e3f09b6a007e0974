package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.core.internal.util.Scratch;
import dev.linchpin.core.internal.util.SizeLimits;

/**
 * A copy of all rows, end to end. For a search of the whole graph it more than pays for itself in
 * cache misses.
 */
final class FlatRows {
  private static final int ROWS_WORTH_THREADS = 32_768;

  // A row that holds one vertex in so many is sorted, or it would send the search to and fro.
  private static final int HUB_SHARE = 64;

  private int[] starts = {};
  private int[] neighbors = {};

  void copy(Graph graph, Workers workers) {
    Adjacency links = graph.links();
    int limit = graph.vertices().limit();
    starts = Scratch.reuse(starts, limit + 1);
    neighbors = Scratch.reuse(neighbors, SizeLimits.length(2, graph.linkCount()));
    for (int vertex = 0, end = 0; vertex < limit; vertex++) {
      end += links.degree(vertex);
      starts[vertex + 1] = end;
    }
    workers.forEachRange(
        limit, ROWS_WORTH_THREADS, (worker, from, to) -> copyRows(links, from, to, limit));
  }

  /** By vertex, and one more: where its row begins. */
  int[] starts() {
    return starts;
  }

  int[] neighbors() {
    return neighbors;
  }

  private void copyRows(Adjacency links, int from, int to, int limit) {
    int hubDegree = Math.max(limit / HUB_SHARE, Long.SIZE);
    for (int vertex = from; vertex < to; vertex++) {
      int[] row = links.row(vertex);
      int offset = links.offset(vertex);
      int start = starts[vertex];
      int degree = links.degree(vertex);
      if (degree > hubDegree) {
        copySorted(row, degree, start, limit);
      } else if (degree <= Adjacency.SHORT_ROW && start + Adjacency.SHORT_ROW <= starts[to]) {
        // A loop of one length is never guessed wrong; the next row overwrites the excess.
        for (int i = 0; i < Adjacency.SHORT_ROW; i++) {
          neighbors[start + i] = row[offset + i];
        }
      } else {
        System.arraycopy(row, offset, neighbors, start, degree);
      }
    }
  }

  private void copySorted(int[] row, int degree, int start, int limit) {
    long[] bits = new long[limit / Long.SIZE + 1];
    for (int i = 0; i < degree; i++) {
      bits[row[i] / Long.SIZE] |= 1L << row[i];
    }
    for (int word = 0, at = start; word < bits.length; word++) {
      for (long left = bits[word]; left != 0; left &= left - 1) {
        neighbors[at++] = Long.SIZE * word + Long.numberOfTrailingZeros(left);
      }
    }
  }
}
