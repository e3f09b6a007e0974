package dev.linchpin.core.internal.adjacency;

import dev.linchpin.core.internal.spi.util.Workers;
import java.util.Arrays;

/**
 * Adds more edges than there are vertices to a set of rows. A counting sort brings each row's new
 * neighbours together, so that the row is sized once and written in one go, which also lays the
 * rows out in order. Each thread sorts a range of the vertices at a time, to need little room.
 */
final class BulkLoad {
  private static final int RANGES_FOR_A_THREAD = 2;
  private static final int ENDS_PICKED_AT_ONCE = 2048;

  private final EdgeList edges;
  private final int firstEnd;
  private final int step;
  // By vertex, and one more: how many ends lie at the vertices before it.
  private final int[] starts;

  /** Takes every {@code step}th {@link EdgeList#end} from the first on. */
  BulkLoad(EdgeList edges, int firstEnd, int step, int vertexLimit) {
    this.edges = edges;
    this.firstEnd = firstEnd;
    this.step = step;
    starts = new int[vertexLimit + 1];
    for (int end = firstEnd; end < 2 * edges.size(); end += step) {
      starts[edges.end(end) + 1]++;
    }
    for (int vertex = 0; vertex < vertexLimit; vertex++) {
      starts[vertex + 1] += starts[vertex];
    }
  }

  void into(Adjacency rows, Workers workers) {
    int ranges = RANGES_FOR_A_THREAD * Math.max(2, workers.threads());
    int limit = starts.length - 1;
    int[] bounds = new int[ranges + 1];
    for (int range = 1, vertex = 0; range <= ranges; range++) {
      while (vertex < limit && starts[vertex] < (long) starts[limit] * range / ranges) {
        vertex++;
      }
      bounds[range] = vertex;
    }
    workers.forEach(ranges, range -> load(bounds[range], bounds[range + 1], rows));
  }

  /** Of the next ends, those in the range. A branch would often be guessed wrong. */
  private int pick(int first, int from, int to, int[] picked) {
    int count = 0;
    int last = (int) Math.min(2L * edges.size(), first + (long) step * picked.length);
    for (int end = first; end < last; end += step) {
      picked[count] = end;
      count += (~(edges.end(end) - from) & (edges.end(end) - to)) >>> 31;
    }
    return count;
  }

  private void load(int from, int to, Adjacency rows) {
    int[] next = new int[to - from];
    Arrays.setAll(next, i -> starts[from + i] - starts[from]);
    int[] neighbors = new int[starts[to] - starts[from]];
    double[] weights = new double[rows.isWeighted() ? neighbors.length : 0];
    int[] picked = new int[ENDS_PICKED_AT_ONCE];
    for (int first = firstEnd; first < 2 * edges.size(); first += step * picked.length) {
      for (int i = 0, count = pick(first, from, to, picked); i < count; i++) {
        int at = next[edges.end(picked[i]) - from]++;
        neighbors[at] = edges.end(picked[i] ^ 1);
        if (weights.length > 0) {
          weights[at] = edges.weight(picked[i] / 2);
        }
      }
    }
    for (int vertex = from, at = 0; vertex < to; vertex++) {
      rows.addAll(vertex, neighbors, weights, at, next[vertex - from]);
      at = next[vertex - from];
    }
  }
}
