package dev.linchpin.core.internal.holds;

import static dev.linchpin.core.internal.graph.Places.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Pairing heaps of holds, lightest first (Fredman, Sedgewick, Sleator and Tarjan, 1986). A heap is
 * known by its root. Adding takes constant time, and removing logarithmic amortized time.
 */
final class WeightHeaps {
  private final boolean weighted;
  private double[] weights = {};
  private int[] firstChild = {};
  private int[] nextSibling = {};
  // The sibling before, or for a first child its parent.
  private int[] before = {};

  WeightHeaps(boolean weighted) {
    this.weighted = weighted;
  }

  void grow(int capacity) {
    weights = Arrays.copyOf(weights, weighted ? capacity : 0);
    firstChild = Arrays.copyOf(firstChild, capacity);
    nextSibling = Arrays.copyOf(nextSibling, capacity);
    before = Arrays.copyOf(before, capacity);
  }

  double weight(int hold) {
    return weighted ? weights[hold] : 1;
  }

  int warm(int hold) {
    return firstChild[hold];
  }

  /** Returns the new root. An empty heap's root is {@code NONE}. */
  int add(int root, int hold, double weight) {
    if (weighted) {
      weights[hold] = weight;
    }
    firstChild[hold] = NONE;
    return meld(root, hold);
  }

  /** Returns the new root. */
  int remove(int root, int hold) {
    if (hold == root) {
      return meldChildren(hold);
    }
    int next = nextSibling[hold];
    (firstChild[before[hold]] == hold ? firstChild : nextSibling)[before[hold]] = next;
    if (next != NONE) {
      before[next] = before[hold];
    }
    return meld(root, meldChildren(hold));
  }

  IntArrayList list(int root) {
    IntArrayList holds = root == NONE ? new IntArrayList() : IntArrayList.of(root);
    for (int i = 0; i < holds.size(); i++) {
      for (int child = firstChild[holds.getInt(i)]; child != NONE; child = nextSibling[child]) {
        holds.add(child);
      }
    }
    return holds;
  }

  long bytes() {
    return 8L * weights.length + 12L * before.length;
  }

  /** In pairs from the first on, and then the pairs from the last back. */
  private int meldChildren(int parent) {
    int pairs = NONE;
    for (int child = firstChild[parent]; child != NONE; ) {
      int partner = nextSibling[child];
      int next = partner == NONE ? NONE : nextSibling[partner];
      int pair = meld(child, partner);
      nextSibling[pair] = pairs;
      pairs = pair;
      child = next;
    }
    int root = NONE;
    while (pairs != NONE) {
      int next = nextSibling[pairs];
      root = meld(root, pairs);
      pairs = next;
    }
    return root;
  }

  private int meld(int one, int other) {
    if (one == NONE || other == NONE) {
      return Math.max(one, other);
    }
    int parent = weight(other) < weight(one) ? other : one;
    int child = one + other - parent;
    nextSibling[child] = firstChild[parent];
    if (firstChild[parent] != NONE) {
      before[firstChild[parent]] = child;
    }
    before[child] = parent;
    firstChild[parent] = child;
    return parent;
  }
}
