package dev.linchpin.core.internal.algorithm.components.rooted;

import java.util.Arrays;

/** Each vertex's parent, and its rank, which is above its parent's. */
final class RankedParents {
  /** The parent of a root. */
  static final int NONE = -1;

  /** The parent of a vertex that has yet to look for a new one. */
  static final int ORPHAN = -2;

  // Each vertex's rank, then its parent.
  private int[] fields = {};
  private int lastRank;

  /** Tells whether it had to grow. */
  boolean grow(int capacity) {
    boolean grows = fields.length < 2 * capacity;
    fields = grows ? Arrays.copyOf(fields, 2 * capacity) : fields;
    return grows;
  }

  int rank(int vertex) {
    return fields[2 * vertex];
  }

  int parent(int vertex) {
    return fields[2 * vertex + 1];
  }

  /** No vertex in a tree has a higher rank. */
  int lastRank() {
    return lastRank;
  }

  void restartRanks() {
    lastRank = 0;
  }

  void setParent(int vertex, int parent) {
    fields[2 * vertex + 1] = parent;
  }

  /** Sets a rank that {@link #lastRank} need not know of. */
  void place(int vertex, int rank, int parent) {
    fields[2 * vertex] = rank;
    setParent(vertex, parent);
  }

  void hang(int vertex, int rank, int parent) {
    place(vertex, rank, parent);
    lastRank = Math.max(lastRank, rank);
  }

  long bytes() {
    return 4L * fields.length;
  }
}
