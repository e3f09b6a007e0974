package dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * The part of the forest that some long cycles cover. Long cycles mostly share their way, so this
 * takes time in their union and not in the sum of their lengths: a climb jumps, by union-find, to
 * the top of whatever earlier climbs have covered. It holds the marks until {@link #toHeavyPaths}.
 */
final class CycleUnion {
  private final CycleForest forest;
  private final VertexMarks marks;
  private final IntArrayList vertices = new IntArrayList();
  private final IntArrayList above = new IntArrayList();
  private final IntArrayList towardsTop = new IntArrayList();
  private final IntArrayList ends = new IntArrayList();

  CycleUnion(CycleForest forest, VertexMarks marks) {
    this.forest = forest;
    this.marks = marks;
  }

  void clear() {
    Scratch.clear(vertices);
    Scratch.clear(above);
    Scratch.clear(towardsTop);
    Scratch.clear(ends);
  }

  /** Covers the cycle of an edge whose ends are in one tree. */
  void cover(int u, int v) {
    ends.add(node(u));
    ends.add(node(v));
    int climbing = top(marks.get(u));
    int waiting = top(marks.get(v));
    while (climbing != waiting) {
      int parent = forest.parent(vertices.getInt(climbing));
      int reached = climbing;
      if (parent != NONE) {
        int next = node(parent);
        reached = top(next);
        above.set(climbing, next);
        towardsTop.set(climbing, reached);
      }
      climbing = waiting;
      waiting = reached;
    }
  }

  int size() {
    return vertices.size();
  }

  /** The covered edges' ends in pairs; after {@link #toHeavyPaths}, as its places. */
  int[] ends() {
    return ends.elements();
  }

  HeavyPaths toHeavyPaths() {
    marks.clear(vertices);
    int count = vertices.size();
    int[] places = placesTopDown();
    int[] vertexAt = new int[count];
    int[] aboveAt = new int[count];
    for (int node = 0; node < count; node++) {
      vertexAt[places[node]] = vertices.getInt(node);
      aboveAt[places[node]] = above.getInt(node) == NONE ? NONE : places[above.getInt(node)];
    }
    for (int i = 0; i < ends.size(); i++) {
      ends.set(i, places[ends.getInt(i)]);
    }
    return new HeavyPaths(vertexAt, aboveAt, count);
  }

  /** Hands out places from the last down, to each node once all its children have theirs. */
  private int[] placesTopDown() {
    int count = vertices.size();
    int[] waitingFor = new int[count];
    for (int node = 0; node < count; node++) {
      if (above.getInt(node) != NONE) {
        waitingFor[above.getInt(node)]++;
      }
    }
    int[] places = new int[count];
    int left = count;
    for (int start = 0; start < count; start++) {
      for (int node = start; node != NONE && waitingFor[node] == 0; ) {
        places[node] = --left;
        waitingFor[node] = -1;
        node = above.getInt(node);
        if (node != NONE) {
          waitingFor[node]--;
        }
      }
    }
    return places;
  }

  private int node(int vertex) {
    int node = marks.get(vertex);
    if (node == VertexMarks.UNMARKED) {
      node = vertices.size();
      marks.set(vertex, node);
      vertices.add(vertex);
      above.add(NONE);
      towardsTop.add(node);
    }
    return node;
  }

  private int top(int start) {
    int[] next = towardsTop.elements();
    int node = start;
    while (next[node] != node) {
      next[node] = next[next[node]];
      node = next[node];
    }
    return node;
  }
}
