package dev.linchpin.core.internal.algorithm.components;

import it.unimi.dsi.fastutil.ints.IntArrays;

/** Each vertex's parent, and its rank, which is above its parent's. */
final class RankedParents {
  /** The parent of a root. */
  static final int NONE = -1;

  /** The parent of a vertex that has yet to look for a new one. */
  static final int ORPHAN = -2;

  // Each vertex's rank, then its parent.
  private int[] fields = {};

  /** No vertex in a tree has a higher rank. */
  int lastRank;

  void grow(int capacity) {
    fields = IntArrays.ensureCapacity(fields, 2 * capacity);
  }

  int rank(int vertex) {
    return fields[2 * vertex];
  }

  int parent(int vertex) {
    return fields[2 * vertex + 1];
  }

  void setParent(int vertex, int parent) {
    fields[2 * vertex + 1] = parent;
  }

  /** Sets a rank that {@link #lastRank} need not know of. */
  void place(int vertex, int rank, int parent) {
    fields[2 * vertex] = rank;
    setParent(vertex, parent);
  }

  void attach(int vertex, int rank, int parent) {
    place(vertex, rank, parent);
    lastRank = Math.max(lastRank, rank);
  }
}
