package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import static dev.linchpin.core.internal.groups.Partition.NONE;

import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.groups.StaticPartition;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.core.internal.util.SizeLimits;
import java.util.Arrays;

/** Hopcroft and Tarjan's search of the whole graph, for a rebuild that needs no ear orders. */
final class HopcroftTarjan {
  private static final int UNSEEN = 0;

  // A vertex on the path from the root: itself, its low point, and the place in its row.
  private static final int FRAME = 3;

  private final FlatRows rows = new FlatRows();
  private final int[] preorder;
  private final int[] frames;

  // Vertices whose block is still open.
  private final int[] open;
  private final StaticPartition blocks;
  private final StaticPartition components;
  private int visited;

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
    rows.copy(graph, workers);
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
          search(root, rows.starts(), rows.neighbors());
          components.put(root, components.parts());
          components.addPart(visited - before, root);
        }
      }
    }
  }

  /** The members and the head of each block. */
  StaticPartition blocks() {
    return blocks;
  }

  /** The vertices and the root of each component. */
  StaticPartition components() {
    return components;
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
}
