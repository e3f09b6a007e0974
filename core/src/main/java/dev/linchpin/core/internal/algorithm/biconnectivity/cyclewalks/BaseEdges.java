package dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Weighted pairs of vertices: all the paper's LCA graphs together. Every operation takes constant
 * expected time. A pair stays, even at weight zero, until it is removed.
 *
 * <p>A vertex's row is a linear-probing table: its number of partners, then slots of a partner plus
 * one and a weight. Both rows list a pair; only the smaller vertex's holds the weight.
 */
final class BaseEdges {
  static final int ABSENT = -1;

  private static final int SLOT = 2;

  private int[] @Nullable [] rows = {};
  private long pairs;

  void grow(int capacity) {
    rows = Arrays.copyOf(rows, capacity);
  }

  void clear() {
    Arrays.fill(rows, null);
    pairs = 0;
  }

  long size() {
    return pairs;
  }

  /** The number of places to ask {@link #partner} about. */
  int slots(int vertex) {
    int[] row = rows[vertex];
    return row == null ? 0 : row.length / SLOT;
  }

  /** The partner in a place, or {@link #ABSENT}. Places change when pairs come or go. */
  int partner(int vertex, int slot) {
    int[] row = rows[vertex];
    return row == null ? ABSENT : row[SLOT * slot + 1] - 1;
  }

  /** The pair's weight, or {@link #ABSENT}. */
  int weight(int a, int b) {
    int[] row = rows[Math.min(a, b)];
    if (row == null) {
      return ABSENT;
    }
    int at = find(row, Math.min(a, b), Math.max(a, b));
    return row[at] == 0 ? ABSENT : row[at + 1];
  }

  /** Adds to a pair's weight, and returns the weight it had, or {@link #ABSENT} if it is new. */
  int add(int a, int b, int weight) {
    int owner = Math.min(a, b);
    int other = Math.max(a, b);
    int[] row = rows[owner];
    if (row != null) {
      int at = find(row, owner, other);
      if (row[at] != 0) {
        row[at + 1] += weight;
        return row[at + 1] - weight;
      }
    }
    insert(owner, other, weight);
    insert(other, owner, 0);
    pairs++;
    return ABSENT;
  }

  void remove(int a, int b) {
    delete(a, b);
    delete(b, a);
    pairs--;
  }

  private void insert(int owner, int partner, int weight) {
    int[] row = rows[owner];
    if (row == null) {
      row = new int[2 * SLOT + 1];
    } else if (4L * (row[0] + 1) > 3L * (row.length / SLOT)) {
      row = resized(row, owner, 2 * (row.length / SLOT));
    }
    put(row, owner, partner, weight);
    rows[owner] = row;
  }

  private void delete(int owner, int partner) {
    int[] row = rows[owner];
    if (row == null || --row[0] == 0) {
      rows[owner] = null;
      return;
    }
    int mask = row.length - 2;
    int hole = find(row, owner, partner);
    for (int at = (hole + SLOT) & mask; row[at] != 0; at = (at + SLOT) & mask) {
      if (((at - home(row, owner, row[at] - 1)) & mask) >= ((at - hole) & mask)) {
        row[hole] = row[at];
        row[hole + 1] = row[at + 1];
        hole = at;
      }
    }
    row[hole] = 0;
    if (8L * row[0] <= row.length / SLOT) {
      rows[owner] = resized(row, owner, row.length / SLOT / 2);
    }
  }

  private static int[] resized(int[] row, int owner, int slots) {
    int[] resized = new int[SLOT * slots + 1];
    for (int at = 1; at < row.length; at += SLOT) {
      if (row[at] != 0) {
        put(resized, owner, row[at] - 1, row[at + 1]);
      }
    }
    return resized;
  }

  private static void put(int[] row, int owner, int partner, int weight) {
    int at = find(row, owner, partner);
    row[at] = partner + 1;
    row[at + 1] = weight;
    row[0]++;
  }

  private static int find(int[] row, int owner, int partner) {
    int at = home(row, owner, partner);
    while (row[at] != 0 && row[at] != partner + 1) {
      at = (at + SLOT) & (row.length - 2);
    }
    return at;
  }

  // The owner salts the hash: copying one row to another in the same order would pile up.
  private static int home(int[] row, int owner, int partner) {
    return (HashCommon.mix(partner ^ HashCommon.mix(owner)) & (row.length - 2)) | 1;
  }
}
