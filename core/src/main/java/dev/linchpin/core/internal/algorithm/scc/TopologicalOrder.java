package dev.linchpin.core.internal.algorithm.scc;

import dev.linchpin.core.internal.analysis.OrderedLists;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** A list of groups that tells in constant time which of two comes first. */
final class TopologicalOrder extends OrderedLists {
  /** Stands before the first group. */
  static final int START = -2;

  /** Stands after the last. */
  static final int END = -1;

  // A group's slot is its label plus this.
  private static final int OFFSET = 2;

  TopologicalOrder() {
    super(/* extraFields= */ 0);
    grow(0);
    clear();
  }

  void grow(int capacity) {
    reserve(capacity + OFFSET);
  }

  void clear() {
    start(START + OFFSET, END + OFFSET);
  }

  /** Rises along the list; valid until the next insertion. */
  long key(int group) {
    return rank(group + OFFSET);
  }

  boolean precedes(int first, int second) {
    return key(first) < key(second);
  }

  int before(int group) {
    return previous(group + OFFSET) - OFFSET;
  }

  void removeGroup(int group) {
    remove(group + OFFSET);
  }

  /** Puts groups that are not in the list right after {@code anchor}, in the order given. */
  void insertAfter(int anchor, IntArrayList groups) {
    int last = anchor + OFFSET;
    for (int i = 0; i < groups.size(); i++) {
      place(groups.getInt(i) + OFFSET, last, /* after= */ true);
      last = groups.getInt(i) + OFFSET;
    }
    rankRun(last);
  }
}
