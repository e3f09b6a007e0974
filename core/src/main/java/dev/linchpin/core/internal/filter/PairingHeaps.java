package dev.linchpin.core.internal.filter;

import static dev.linchpin.core.internal.adjacency.VertexLocations.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntComparator;
import java.util.Arrays;

/**
 * Pairing heaps of references, least first (Fredman, Sedgewick, Sleator and Tarjan, 1986). A heap
 * is known by its root. Adding takes constant time, and removing logarithmic amortized time.
 */
final class PairingHeaps {
  /** The comparisons made and the references listed so far. */
  long work;

  private final IntComparator order;
  private int[] firstChild = {};
  private int[] nextSibling = {};
  // The sibling before, or for a first child its parent.
  private int[] before = {};

  /** A reference's place in the order must not change while it is in a heap. */
  PairingHeaps(IntComparator order) {
    this.order = order;
  }

  void grow(int capacity) {
    firstChild = Arrays.copyOf(firstChild, capacity);
    nextSibling = Arrays.copyOf(nextSibling, capacity);
    before = Arrays.copyOf(before, capacity);
  }

  int capacity() {
    return before.length;
  }

  int prefetch(int reference) {
    return firstChild[reference];
  }

  /** Returns the new root. An empty heap's root is {@code NONE}. */
  int add(int root, int reference) {
    firstChild[reference] = NONE;
    return meld(root, reference);
  }

  /** Returns the new root. */
  int remove(int root, int reference) {
    if (reference == root) {
      return meldChildren(reference);
    }
    int next = nextSibling[reference];
    (firstChild[before[reference]] == reference ? firstChild : nextSibling)[before[reference]] =
        next;
    if (next != NONE) {
      before[next] = before[reference];
    }
    return meld(root, meldChildren(reference));
  }

  IntArrayList list(int root) {
    IntArrayList references = root == NONE ? new IntArrayList() : IntArrayList.of(root);
    for (int i = 0; i < references.size(); i++) {
      for (int child = firstChild[references.getInt(i)];
          child != NONE;
          child = nextSibling[child]) {
        references.add(child);
      }
    }
    work += references.size();
    return references;
  }

  long bytes() {
    return 12L * before.length;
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
    work++;
    int parent = order.compare(other, one) < 0 ? other : one;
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
