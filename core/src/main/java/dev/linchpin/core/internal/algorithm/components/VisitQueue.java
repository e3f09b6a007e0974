package dev.linchpin.core.internal.algorithm.components;

import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;

/** Vertices to visit, lowest rank first, each with the neighbour that called for the visit. */
final class VisitQueue {
  // A rank, then the place in the list of the vertex and its caller.
  private final LongHeapPriorityQueue heap = new LongHeapPriorityQueue();
  private final IntArrayList pairs = new IntArrayList();
  private int current;

  void add(int rank, int vertex, int caller) {
    heap.enqueue((long) rank << 32 | pairs.size());
    pairs.add(vertex);
    pairs.add(caller);
  }

  boolean isEmpty() {
    return heap.isEmpty();
  }

  void advance() {
    current = (int) heap.dequeueLong();
  }

  int vertex() {
    return pairs.getInt(current);
  }

  int caller() {
    return pairs.getInt(current + 1);
  }

  void clear() {
    heap.clear();
    if (pairs.size() > Scratch.KEPT) {
      heap.trim();
    }
    Scratch.clear(pairs);
  }
}
