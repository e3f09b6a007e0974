package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import static dev.linchpin.core.internal.groups.Partition.NONE;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.groups.StaticPartition;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.core.internal.util.Scratch;
import dev.linchpin.core.internal.util.SizeLimits;
import java.util.Arrays;

/**
 * Hopcroft and Tarjan's search of the whole graph, for a rebuild that needs no ear orders. It first
 * copies all rows end to end, which more than pays for itself in cache misses.
 */
final class HopcroftTarjan {
  private static final int UNSEEN = 0;
  private static final int ROWS_WORTH_THREADS = 32_768;

  // A row that holds one vertex in so many is sorted, or it would send the search to and fro.
  private static final int HUB_SHARE = 64;

  // A vertex on the path from the root: itself, its low point, and the place in its row.
  private static final int FRAME = 3;

  private final int[] preorder;
  private final int[] frames;

  // Vertices whose block is still open.
  private final int[] open;
  final StaticPartition blocks;
  final StaticPartition components;
  private int visited;

  // By vertex, and one more: where its row begins among the neighbours.
  private int[] starts = {};
  private int[] neighbors = {};

  HopcroftTarjan(int capacity) {
    preorder = new int[capacity];
    frames = new int[SizeLimits.length(FRAME, capacity)];
    open = new int[capacity];
    blocks = new StaticPartition(capacity);
    components = new StaticPartition(capacity);
  }

  boolean fits(int vertexLimit) {
    return vertexLimit <= preorder.length;
  }

  void run(Graph graph, Workers workers) {
    int limit = graph.vertices().limit();
    copyRows(graph, workers);
    Arrays.fill(preorder, 0, limit, UNSEEN);
    visited = 0;
    blocks.begin(limit);
    components.begin(limit);
    for (int root = 0; root < limit; root++) {
      if (preorder[root] == UNSEEN) {
        blocks.put(root, NONE);
        components.put(root, NONE);
        if (graph.vertices().isPresent(root)) {
          int before = visited;
          search(root, starts, neighbors);
          components.put(root, components.parts());
          components.addPart(visited - before, root);
        }
      }
    }
  }

  private void search(int root, int[] starts, int[] neighbors) {
    int depth = 0;
    int opened = 0;
    int count = visited + 1;
    int vertex = root;
    int low = count;
    int at = starts[root];
    int end = starts[root + 1];
    preorder[root] = count;
    while (true) {
      while (at < end) {
        int next = neighbors[at++];
        int seen = preorder[next];
        if (seen != UNSEEN) {
          low = Math.min(low, seen);
          continue;
        }
        frames[depth] = vertex;
        frames[depth + 1] = low;
        frames[depth + 2] = at;
        depth += FRAME;
        vertex = next;
        low = ++count;
        at = starts[next];
        end = starts[next + 1];
        preorder[next] = count;
        open[opened++] = next;
      }
      if (depth == 0) {
        visited = count;
        return;
      }
      int child = vertex;
      depth -= FRAME;
      vertex = frames[depth];
      if (low >= preorder[vertex]) {
        opened = closeBlock(vertex, child, opened);
      }
      low = Math.min(low, frames[depth + 1]);
      at = frames[depth + 2];
      end = starts[vertex + 1];
    }
  }

  /** Returns how many vertices are still open. */
  private int closeBlock(int head, int firstMember, int opened) {
    int block = blocks.parts();
    int component = components.parts();
    int left = opened;
    do {
      int member = open[--left];
      blocks.put(member, block);
      components.put(member, component);
    } while (open[left] != firstMember);
    blocks.addPart(opened - left, head);
    return left;
  }

  private void copyRows(Graph graph, Workers workers) {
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
