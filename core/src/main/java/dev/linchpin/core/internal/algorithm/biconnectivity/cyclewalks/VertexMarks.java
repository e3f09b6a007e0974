package dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/** A number for each vertex that one search at a time may use, and must clear afterwards. */
final class VertexMarks {
  static final int UNMARKED = -1;

  // One more than the mark, so that a fresh array is clear.
  private int[] marks = {};

  void grow(int capacity) {
    marks = Arrays.copyOf(marks, capacity);
  }

  int get(int vertex) {
    return marks[vertex] - 1;
  }

  void set(int vertex, int mark) {
    marks[vertex] = mark + 1;
  }

  void clear(IntArrayList vertices) {
    for (int i = 0; i < vertices.size(); i++) {
      marks[vertices.getInt(i)] = 0;
    }
  }

  void clearAll() {
    Arrays.fill(marks, 0);
  }
}
