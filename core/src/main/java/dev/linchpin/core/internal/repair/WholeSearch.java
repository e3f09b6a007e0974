package dev.linchpin.core.internal.repair;

import static dev.linchpin.core.internal.group.Partition.NONE;

import dev.linchpin.core.internal.graph.Adjacency;
import dev.linchpin.core.internal.graph.Graph;
import dev.linchpin.core.internal.group.Division;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Hopcroft and Tarjan's search of the whole graph, for a rebuild that needs no ear orders. It runs
 * on a flat copy of the rows, which more than pays for itself in cache misses, and leaves the
 * leaves to a pass in vertex order.
 */
final class WholeSearch {
  private static final int UNSEEN = 0;
  private static final int LEAF = Integer.MAX_VALUE;

  // A vertex on the path from the root: itself, its preorder number, its low point, and the place
  // and the end of its row.
  private static final int FRAME = 5;

  private final int[] rowStarts;
  private final int[] neighbors;
  private final int[] preorder;
  private final int[] blockOf;
  private final int[] componentOf;
  private final Division blocks;
  private final Division components;
  private final int[] frames;

  // Vertices whose block is still open.
  private final int[] open;
  private int visited;

  WholeSearch(Graph graph) {
    int limit = graph.vertices().limit();
    rowStarts = new int[limit + 1];
    neighbors = new int[Math.toIntExact(2 * graph.linkCount())];
    preorder = new int[limit];
    blockOf = new int[limit];
    componentOf = new int[limit];
    int inner = limit - flatten(graph.links());
    frames = new int[Math.multiplyExact(FRAME, inner)];
    open = new int[inner];
    Arrays.fill(blockOf, NONE);
    Arrays.fill(componentOf, NONE);
    blocks =
        new Division(IntArrayList.wrap(blockOf), new IntArrayList(limit), new IntArrayList(limit));
    components =
        new Division(IntArrayList.wrap(componentOf), new IntArrayList(), new IntArrayList());
    for (int root = 0; root < limit; root++) {
      if (preorder[root] == UNSEEN && graph.vertices().isPresent(root)) {
        int before = visited;
        search(root);
        components.sizes().add(visited - before);
        components.heads().add(root);
      }
    }
    hangLeaves();
  }

  /** The members and the head of each block. */
  Division blocks() {
    return blocks;
  }

  /** The vertices and the root of each component. */
  Division components() {
    return components;
  }

  /** Copies the rows, marks the leaves, and returns their number. A lone edge has one leaf. */
  private int flatten(Adjacency links) {
    int leaves = 0;
    for (int vertex = 0, end = 0; vertex < preorder.length; vertex++) {
      int[] row = links.neighbors(vertex);
      int degree = links.degree(vertex);
      for (int i = 0; i < degree; i++) {
        neighbors[end++] = row[i];
      }
      rowStarts[vertex + 1] = end;
      if (degree == 1 && (row[0] < vertex || links.degree(row[0]) > 1)) {
        preorder[vertex] = LEAF;
        leaves++;
      }
    }
    return leaves;
  }

  private void search(int root) {
    int depth = 0;
    int opened = 0;
    int vertex = root;
    int number = ++visited;
    int low = number;
    int at = rowStarts[root];
    int end = rowStarts[root + 1];
    preorder[root] = number;
    componentOf[root] = components.sizes().size();
    while (at < end || depth > 0) {
      if (at == end) {
        int child = vertex;
        depth -= FRAME;
        vertex = frames[depth];
        number = frames[depth + 1];
        opened = low >= number ? closeBlock(vertex, child, opened) : opened;
        low = Math.min(low, frames[depth + 2]);
        at = frames[depth + 3];
        end = frames[depth + 4];
      } else if (preorder[neighbors[at]] != UNSEEN) {
        low = Math.min(low, preorder[neighbors[at++]]);
      } else {
        frames[depth] = vertex;
        frames[depth + 1] = number;
        frames[depth + 2] = low;
        frames[depth + 3] = at + 1;
        frames[depth + 4] = end;
        depth += FRAME;
        vertex = neighbors[at];
        number = ++visited;
        low = number;
        at = rowStarts[vertex];
        end = rowStarts[vertex + 1];
        preorder[vertex] = number;
        open[opened++] = vertex;
      }
    }
  }

  /** Returns how many vertices are still open. */
  private int closeBlock(int head, int firstMember, int opened) {
    int left = opened;
    do {
      int member = open[--left];
      blockOf[member] = blocks.sizes().size();
      componentOf[member] = components.sizes().size();
    } while (open[left] != firstMember);
    blocks.sizes().add(opened - left);
    blocks.heads().add(head);
    return left;
  }

  private void hangLeaves() {
    for (int vertex = 0; vertex < preorder.length; vertex++) {
      if (preorder[vertex] == LEAF) {
        int head = neighbors[rowStarts[vertex]];
        blockOf[vertex] = blocks.sizes().size();
        blocks.sizes().add(1);
        blocks.heads().add(head);
        componentOf[vertex] = componentOf[head];
        components.sizes().elements()[componentOf[head]]++;
      }
    }
  }
}
