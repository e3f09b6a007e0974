package dev.linchpin.core.internal.adjacency;

import dev.linchpin.core.internal.util.Scratch;

/** New numbers for all vertices of a graph, from 0 up and with no gap. */
public final class Numbering {
  private final int[] before;
  private final int[] after;
  private int count;

  /** Lists the vertices in this order, less those that are gone, and then all others. */
  Numbering(int[] order, int length, VertexIds vertices) {
    before = new int[vertices.count()];
    after = Scratch.filled(vertices.limit(), VertexIds.NONE);
    for (int i = 0; i < length; i++) {
      append(order[i], vertices);
    }
    for (int vertex = 0; vertex < after.length && count < before.length; vertex++) {
      if (after[vertex] == VertexIds.NONE) {
        append(vertex, vertices);
      }
    }
  }

  public int count() {
    return count;
  }

  /** The old number of the vertex with this new one. */
  public int before(int vertex) {
    return before[vertex];
  }

  /** The new number of the vertex with this old one. */
  public int after(int vertex) {
    return after[vertex];
  }

  private void append(int vertex, VertexIds vertices) {
    if (vertices.isPresent(vertex)) {
      after[vertex] = count;
      before[count++] = vertex;
    }
  }
}
