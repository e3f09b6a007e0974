package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import java.util.Arrays;

/** What a {@link TwoPathSearch} has reached from one of its two ends. */
final class SearchFrontier {
  /** 0 or 1, which is also the mark of what it has seen. */
  final int number;

  int[] queue = new int[16];

  /** By place in the queue: the place of the vertex that led to it. */
  int[] cameFrom = new int[16];

  int scanned;
  int size;
  long work;

  /** Counted along the path from this side's end: every vertex before this one has a detour. */
  int reach;

  /** So many of the queue are cut off, and hang from {@link #end}. */
  int cutOff;

  int end;

  SearchFrontier(int number) {
    this.number = number;
  }

  void restart() {
    scanned = 0;
    size = 0;
    cutOff = 0;
  }

  boolean isDry() {
    return scanned == size;
  }

  void add(int vertex, int from) {
    reserve(1);
    cameFrom[size] = from;
    queue[size++] = vertex;
  }

  void reserve(int more) {
    if (size + more > queue.length) {
      queue = Arrays.copyOf(queue, 2 * size + more);
      cameFrom = Arrays.copyOf(cameFrom, queue.length);
    }
  }
}
