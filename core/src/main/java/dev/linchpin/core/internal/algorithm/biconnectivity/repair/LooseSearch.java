package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.util.Scratch;
import java.util.Arrays;

/**
 * Hopcroft and Tarjan's depth-first search with low points, without recursion, over one connected
 * set of loose vertices. Its result is a tree whose nodes are numbered in preorder.
 *
 * <p>A set that touches the core is entered from one core vertex, the <em>anchor</em>, which is
 * node 0. Every other core vertex counts as an ancestor of the anchor, so a subtree that reaches
 * one closes an ear.
 */
final class LooseSearch {
  private static final int NOT_LOOSE = 0;
  private static final int WAITING = -1;

  private final BlockForest forest;

  // By vertex: one of the two constants, or the vertex's node plus one.
  private int[] marks = {};

  // By node. A low point is a node or, if negative, the complement of a core vertex.
  private int[] vertices = {};
  private int[] parents = {};
  private int[] lows = {};
  private int[] towardsLow = {};
  private int[] cursors = {};
  private int size;

  LooseSearch(BlockForest forest) {
    this.forest = forest;
  }

  void grow(int capacity) {
    if (capacity > marks.length) {
      marks = Arrays.copyOf(marks, capacity);
    }
  }

  void await(int vertex) {
    marks[vertex] = WAITING;
  }

  void forget(int vertex) {
    marks[vertex] = NOT_LOOSE;
  }

  boolean isWaiting(int vertex) {
    return marks[vertex] == WAITING;
  }

  /** Searches all waiting vertices that {@code start} reaches; they wait no longer. */
  void run(BlockRows rows, int start, int anchor) {
    size = 0;
    int bottom = anchor == NONE ? NONE : push(anchor, NONE);
    for (int node = push(start, bottom); node != bottom; ) {
      int child = scan(rows, node);
      if (child != NONE) {
        node = push(child, node);
      } else {
        int parent = parents[node];
        if (parent != NONE && lows[node] < lows[parent]) {
          lows[parent] = lows[node];
          towardsLow[parent] = vertices[node];
        }
        node = parent;
      }
    }
    for (int node = 0; node < size; node++) {
      marks[vertices[node]] = NOT_LOOSE;
    }
  }

  int size() {
    return size;
  }

  /** By node. */
  int[] vertices() {
    return vertices;
  }

  int vertex(int node) {
    return vertices[node];
  }

  int parent(int node) {
    return parents[node];
  }

  /** The first node that the subtree reaches, its parent edge aside; negative for the core. */
  int low(int node) {
    return lows[node];
  }

  /** The core vertex that a negative low point stands for. */
  int coreVertexReached(int node) {
    return ~lows[node];
  }

  /** The neighbour on the way to the low point: a child, or the low point's own vertex. */
  int towardsLow(int node) {
    return towardsLow[node];
  }

  void release() {
    if (vertices.length > Scratch.KEPT) {
      resize(0);
    }
  }

  /** Goes on through a node's row, and returns its next waiting neighbour, if any. */
  private int scan(BlockRows rows, int node) {
    int[] row = rows.row(vertices[node]);
    int offset = rows.offset(vertices[node]);
    int degree = rows.degree(vertices[node]);
    int parent = parents[node];
    int low = lows[node];
    for (int i = cursors[node]; i < degree; i++) {
      int neighbor = row[offset + i];
      int mark = marks[neighbor];
      if (mark == WAITING) {
        cursors[node] = i + 1;
        return neighbor;
      }
      int reached = mark != NOT_LOOSE ? mark - 1 : ~neighbor;
      if (reached < low
          && reached != parent
          && (mark != NOT_LOOSE || forest.contains(rows.block(), neighbor))) {
        low = reached;
        lows[node] = reached;
        towardsLow[node] = neighbor;
      }
    }
    return NONE;
  }

  private int push(int vertex, int parent) {
    if (size == vertices.length) {
      resize(Math.min(marks.length, Math.max(4, 4 * size)));
    }
    vertices[size] = vertex;
    parents[size] = parent;
    lows[size] = size;
    cursors[size] = 0;
    marks[vertex] = size + 1;
    return size++;
  }

  private void resize(int nodes) {
    vertices = Arrays.copyOf(vertices, nodes);
    parents = Arrays.copyOf(parents, nodes);
    lows = Arrays.copyOf(lows, nodes);
    towardsLow = Arrays.copyOf(towardsLow, nodes);
    cursors = Arrays.copyOf(cursors, nodes);
  }
}
