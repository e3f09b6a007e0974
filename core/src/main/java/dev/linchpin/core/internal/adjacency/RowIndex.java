package dev.linchpin.core.internal.adjacency;

import it.unimi.dsi.fastutil.HashCommon;

/**
 * Finds a neighbour in a hub's row in constant time. The index is a linear-probing table of row
 * positions plus one, so it stores no keys of its own.
 */
final class RowIndex {
  private RowIndex() {}

  /** An index that stays under two thirds full until the row's array is replaced. */
  static int[] build(int[] row, int degree) {
    int[] index = new int[HashCommon.nextPowerOfTwo(row.length + row.length / 2)];
    for (int position = 0; position < degree; position++) {
      add(index, row[position], position);
    }
    return index;
  }

  /** The neighbour's position, or -1. */
  static int find(int[] index, int[] row, int neighbor) {
    return index[slot(index, row, neighbor)] - 1;
  }

  /** The position that a look-up reads first. */
  static int guess(int[] index, int neighbor) {
    return Math.max(0, index[HashCommon.mix(neighbor) & (index.length - 1)] - 1);
  }

  /** For a neighbour that is not in the index, so that no other need be read. */
  static void add(int[] index, int neighbor, int position) {
    int at = HashCommon.mix(neighbor) & (index.length - 1);
    while (index[at] != 0) {
      at = (at + 1) & (index.length - 1);
    }
    index[at] = position + 1;
  }

  static void move(int[] index, int neighbor, int from, int to) {
    index[slotAt(index, neighbor, from)] = to + 1;
  }

  /** Call while the row is still as the index has it. */
  static void remove(int[] index, int[] row, int position) {
    int mask = index.length - 1;
    int hole = slotAt(index, row[position], position);
    for (int at = (hole + 1) & mask; index[at] != 0; at = (at + 1) & mask) {
      int home = HashCommon.mix(row[index[at] - 1]) & mask;
      if (((at - home) & mask) >= ((at - hole) & mask)) {
        index[hole] = index[at];
        hole = at;
      }
    }
    index[hole] = 0;
  }

  /** Knowing the position spares reading the row. */
  private static int slotAt(int[] index, int neighbor, int position) {
    int at = HashCommon.mix(neighbor) & (index.length - 1);
    while (index[at] != position + 1) {
      at = (at + 1) & (index.length - 1);
    }
    return at;
  }

  private static int slot(int[] index, int[] row, int neighbor) {
    int mask = index.length - 1;
    int at = HashCommon.mix(neighbor) & mask;
    while (index[at] != 0 && row[index[at] - 1] != neighbor) {
      at = (at + 1) & mask;
    }
    return at;
  }
}
