package dev.linchpin.benchmarks.workload;

import dev.linchpin.benchmarks.baseline.FlatGraph;
import java.util.Arrays;

/**
 * The breadth-first tree that the cycle-walk engine builds too, for the component of the first
 * vertex of highest degree. That vertex is the root, unless the tree is deep; then it is the middle
 * of a long shortest path. Each parent is the first vertex a level up.
 */
final class ShallowTree {
  static final int OUTSIDE = -1;

  private static final int DEEPEST_FROM_A_HUB = 32;

  private final int[] starts;
  private final int[] neighbors;
  private final int[] parents;
  private final int[] depths;

  ShallowTree(FlatGraph graph) {
    starts = graph.starts();
    neighbors = graph.neighbors();
    parents = new int[graph.vertices()];
    depths = new int[graph.vertices()];
    int hub = 0;
    for (int vertex = 0; vertex < parents.length; vertex++) {
      hub = starts[vertex + 1] - starts[vertex] > starts[hub + 1] - starts[hub] ? vertex : hub;
    }
    int farthest = growFrom(hub);
    if (depths[farthest] > DEEPEST_FROM_A_HUB) {
      int middle = growFrom(farthest);
      for (int steps = depths[middle] / 2; steps > 0; steps--) {
        middle = parents[middle];
      }
      growFrom(middle);
    }
  }

  /** The root is its own parent; the other components' vertices have {@link #OUTSIDE}. */
  int parent(int vertex) {
    return parents[vertex];
  }

  /** Returns the first vertex of the last level. */
  private int growFrom(int root) {
    Arrays.fill(parents, OUTSIDE);
    int[] queue = new int[parents.length];
    queue[0] = root;
    parents[root] = root;
    depths[root] = 0;
    int farthest = root;
    for (int head = 0, tail = 1; head < tail; head++) {
      int vertex = queue[head];
      farthest = depths[vertex] > depths[farthest] ? vertex : Math.min(farthest, vertex);
      for (int at = starts[vertex]; at < starts[vertex + 1]; at++) {
        int next = neighbors[at];
        if (parents[next] == OUTSIDE) {
          parents[next] = vertex;
          depths[next] = depths[vertex] + 1;
          queue[tail++] = next;
        } else if (depths[next] > depths[vertex]) {
          parents[next] = Math.min(parents[next], vertex);
        }
      }
    }
    return farthest;
  }
}
