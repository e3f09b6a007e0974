package dev.linchpin.core.internal.algorithm.scc;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * A list of groups that tells in constant time which of two comes first.
 *
 * <p>Keys rise along the list. When a gap runs out, the smallest aligned range of keys around it
 * that is sparse enough is spread out again, so an insertion takes O(log n) amortized time (Bender,
 * Cole, Demaine, Farach-Colton and Zito, 2002). 16 bytes a group.
 */
final class TopologicalOrder {
  /** Stands before the first group and after the last. */
  static final int SENTINEL = -1;

  private static final int KEY_BITS = 62;

  /** A range twice as wide may hold this many times the groups; 2^62 keys then hold 2^31. */
  private static final double GROWTH = 1.42;

  // Indexed by group + 1, so that SENTINEL closes the ring, with key 0.
  private long[] keys = {0};
  private int[] nexts = {SENTINEL};
  private int[] previouses = {SENTINEL};

  void grow(int capacity) {
    if (capacity >= keys.length) {
      keys = Arrays.copyOf(keys, capacity + 1);
      nexts = Arrays.copyOf(nexts, capacity + 1);
      previouses = Arrays.copyOf(previouses, capacity + 1);
    }
  }

  /** Rises along the list; valid until the next insertion. */
  long key(int group) {
    return keys[group + 1];
  }

  boolean precedes(int first, int second) {
    return key(first) < key(second);
  }

  int next(int group) {
    return nexts[group + 1];
  }

  int previous(int group) {
    return previouses[group + 1];
  }

  void clear() {
    join(SENTINEL, SENTINEL);
  }

  void remove(int group) {
    join(previous(group), next(group));
  }

  /** Puts groups that are not in the list right after {@code anchor}, in the order given. */
  void insertAfter(int anchor, IntArrayList groups) {
    if (groups.isEmpty()) {
      return;
    }
    int following = next(anchor);
    int last = anchor;
    for (int i = 0; i < groups.size(); i++) {
      join(last, groups.getInt(i));
      last = groups.getInt(i);
    }
    join(last, following);
    long gap = (following == SENTINEL ? 1L << KEY_BITS : key(following)) - key(anchor);
    if (gap > groups.size()) {
      spread(next(anchor), groups.size(), key(anchor), gap);
    } else {
      spreadAround(key(anchor), next(anchor), last, groups.size());
    }
  }

  /** Gives keys to the run from {@code first} to {@code last}, which has no room at {@code key}. */
  private void spreadAround(long key, int first, int last, int count) {
    double allowed = 1;
    for (int bits = 1; ; bits++) {
      long width = 1L << bits;
      long base = key & -width;
      for (; previous(first) != SENTINEL && key(previous(first)) >= base; count++) {
        first = previous(first);
      }
      for (; next(last) != SENTINEL && key(next(last)) < base + width; count++) {
        last = next(last);
      }
      allowed *= GROWTH;
      if (count < allowed || bits == KEY_BITS) {
        spread(first, count, base, width);
        return;
      }
    }
  }

  private void spread(int first, int count, long base, long width) {
    long step = width / (count + 1L);
    for (int i = 1, group = first; i <= count; i++, group = next(group)) {
      keys[group + 1] = base + step * i;
    }
  }

  private void join(int first, int second) {
    nexts[first + 1] = second;
    previouses[second + 1] = first;
  }
}
