package dev.linchpin.core.internal.graph;

import dev.linchpin.core.internal.Tuning;
import dev.linchpin.core.internal.Workers;

/**
 * Writes a batch of edges into two sets of rows: each target into its source's row of the first,
 * and each source into its target's row of the second. Every thread owns some of the vertices, so
 * no locks are needed and the rows come out the same for any number of threads.
 */
final class RowUpdates {
  private static final int EDGES_WORTH_THREADS = 1024;
  private static final int EDGES_WARMED_AT_ONCE = 128;

  private final Workers workers;
  private final Tuning tuning;

  // Written so that the warming reads are not optimised away.
  @SuppressWarnings("UnusedVariable")
  private int warmth;

  RowUpdates(Workers workers, Tuning tuning) {
    this.workers = workers;
    this.tuning = tuning;
  }

  void insert(EdgeList edges, Adjacency forward, Adjacency backward, int vertexLimit) {
    if (edges.size() > Math.max(vertexLimit, EDGES_WORTH_THREADS)) {
      reserve(edges, forward, backward, vertexLimit);
    }
    apply(edges, forward, backward, /* insert= */ true);
  }

  void delete(EdgeList edges, Adjacency forward, Adjacency backward) {
    apply(edges, forward, backward, /* insert= */ false);
  }

  /** A bulk load sizes each row once, in vertex order, which also lays the rows out in order. */
  private static void reserve(EdgeList edges, Adjacency forward, Adjacency backward, int limit) {
    int[] leaving = new int[limit];
    int[] arriving = forward == backward ? leaving : new int[limit];
    for (int i = 0; i < edges.size(); i++) {
      leaving[edges.source(i)]++;
      arriving[edges.target(i)]++;
    }
    for (int vertex = 0; vertex < limit; vertex++) {
      forward.reserve(vertex, leaving[vertex]);
      backward.reserve(vertex, arriving[vertex]);
    }
  }

  private void apply(EdgeList edges, Adjacency forward, Adjacency backward, boolean insert) {
    if (edges.size() > 0) {
      int parts = edges.size() > tuning.grain(EDGES_WORTH_THREADS) ? workers.threads() : 1;
      workers.forEach(
          parts,
          part -> {
            applyPart(edges, 0, forward, insert, part, parts);
            applyPart(edges, 1, backward, insert, part, parts);
          });
    }
  }

  /** Changes the rows of the edges' sources, for side 0, or else of their targets. */
  private void applyPart(
      EdgeList edges, int side, Adjacency rows, boolean insert, int part, int parts) {
    int most = Math.min(edges.size(), EDGES_WARMED_AT_ONCE);
    int[] picked = new int[most];
    int[] vertices = new int[most];
    int[] neighbors = new int[most];
    int sum = 0;
    for (int edge = 0; edge < edges.size(); ) {
      int count = 0;
      for (; edge < edges.size() && count < most; edge++) {
        picked[count] = edge;
        vertices[count] = edges.end(2 * edge + side);
        neighbors[count] = edges.end(2 * edge + 1 - side);
        count += ownedBy(vertices[count], part, parts);
      }
      sum += rows.warm(vertices, neighbors, count);
      for (int i = 0; i < count; i++) {
        if (insert) {
          rows.add(vertices[i], neighbors[i], edges.weight(picked[i]));
        } else {
          rows.remove(vertices[i], neighbors[i]);
        }
      }
    }
    warmth = sum;
  }

  /** 1 or 0, with no branch. Runs of 64 vertices have one owner, so threads share no cache line. */
  private static int ownedBy(int vertex, int part, int parts) {
    int owner = ((((vertex >>> 6) * 0x9E3779B9) >>> 16) * parts) >>> 16;
    return ((owner ^ part) - 1) >>> 31;
  }
}
