package dev.linchpin.core.internal.util;

/** A union-find over the numbers below a count, by size and with path halving. */
public final class DisjointSets {
  // A root holds its set's size, negated.
  private int[] parents;
  private int count;

  /** Each number alone. */
  public DisjointSets(int count) {
    this.count = count;
    parents = Scratch.filled(count, -1);
  }

  /** How many numbers there are. */
  public int count() {
    return count;
  }

  /** Adds the next number, alone, and returns it. */
  public int add() {
    if (count == parents.length) {
      parents = Scratch.grow(parents, Scratch.larger(count, count + 1), -1);
    }
    return count++;
  }

  /** The number that stands for the element's set. */
  public int find(int element) {
    for (int parent = parents[element]; parent >= 0; parent = parents[element]) {
      if (parents[parent] < 0) {
        return parent;
      }
      parents[element] = parents[parent];
      element = parents[parent];
    }
    return element;
  }

  /** The size of the element's set. */
  public int size(int element) {
    return -parents[find(element)];
  }

  /** Lets an element that is still alone count as so many. */
  public void setSize(int element, int size) {
    parents[element] = -size;
  }

  /** Makes one set of those of two elements. */
  public void join(int one, int other) {
    int first = find(one);
    int second = find(other);
    if (first != second) {
      int larger = parents[first] <= parents[second] ? first : second;
      parents[larger] = parents[first] + parents[second];
      parents[first ^ second ^ larger] = larger;
    }
  }
}
