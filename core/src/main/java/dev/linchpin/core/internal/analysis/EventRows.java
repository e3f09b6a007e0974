package dev.linchpin.core.internal.analysis;

import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.util.RadixSort;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/** Events that are not yet objects, as rows of four numbers, and the orders to read them in. */
final class EventRows {
  private static final int LONGEST_COMPARED = 3;
  private static final int DEEPEST_KEY = 16;
  private static final long[] NO_LONGS = {};
  private static final int[] NO_INTS = {};

  long[] ids = NO_LONGS;
  long[] others = NO_LONGS;
  int[] firsts = NO_INTS;
  int[] seconds = NO_INTS;
  int size;

  private RadixSort sorter = new RadixSort();

  void add(long id, long other, int first, int second) {
    if (size == ids.length) {
      int capacity = size < 4096 ? 4 * size + 4 : size + size / 2;
      ids = Arrays.copyOf(ids, capacity);
      others = Arrays.copyOf(others, capacity);
      firsts = Arrays.copyOf(firsts, capacity);
      seconds = Arrays.copyOf(seconds, capacity);
    }
    ids[size] = id;
    others[size] = other;
    firsts[size] = first;
    seconds[size++] = second;
  }

  /** Keeps its arrays for the next window, unless they are huge or that is not worth their room. */
  void clear(boolean keep) {
    size = 0;
    if (!keep || ids.length > Scratch.KEPT / 16) {
      ids = NO_LONGS;
      others = NO_LONGS;
      firsts = NO_INTS;
      seconds = NO_INTS;
      sorter = sorter.keys().length == 0 ? sorter : new RadixSort();
    }
  }

  long estimatedBytes() {
    return 64L * ids.length;
  }

  /** The row at a place, once they are sorted. */
  int rowAt(int place) {
    return sorter.items()[place];
  }

  void sortById() {
    sorter.begin(size);
    System.arraycopy(ids, 0, sorter.keys(), 0, size);
    sorter.sort(0, size);
  }

  /** For rows whose first is a ref. */
  void sortByIdAndFirst(IdStore store) {
    sortById();
    store.prefetch(firsts, 0, size);
    for (int from = 0, to; from < size; from = to) {
      to = endOfRun(from, size);
      sortByRef(store, firsts, from, to, 0);
    }
  }

  /** For rows whose first and second are refs. */
  void sortByFirstAndSecond(IdStore store) {
    sorter.begin(size);
    store.prefetch(firsts, 0, size);
    sortByRef(store, firsts, 0, size, 0);
    for (int from = 0, to = 1; from < size; from = to++) {
      while (to < size && firsts[rowAt(to)] == firsts[rowAt(from)]) {
        to++;
      }
      sortByRef(store, seconds, from, to, 0);
    }
  }

  /** Puts the smaller id first, in rows whose first and second are refs. */
  void orient(IdStore store) {
    store.prefetch(firsts, 0, size);
    store.prefetch(seconds, 0, size);
    for (int row = 0; row < size; row++) {
      int first = firsts[row];
      if (store.compare(first, seconds[row]) > 0) {
        firsts[row] = seconds[row];
        seconds[row] = first;
      }
    }
  }

  /** Sorts places whose ids are equal at the depths before this one, and spoils their keys. */
  private void sortByRef(IdStore store, int[] refs, int from, int to, int depth) {
    if (to - from < 2) {
      return;
    }
    int[] rows = sorter.items();
    if (depth > DEEPEST_KEY || (depth > 0 && to - from <= LONGEST_COMPARED)) {
      IntArrays.quickSort(rows, from, to, (a, b) -> store.compare(refs[a], refs[b]));
      return;
    }
    long[] keys = sorter.keys();
    int differing = 0;
    for (int i = from; i < to; i++) {
      keys[i] = store.sortKey(refs[rows[i]], depth);
      differing |= refs[rows[i]] ^ refs[rows[from]];
    }
    if (differing != 0) {
      sorter.sort(from, to);
      for (int start = from, end; start < to; start = end) {
        end = endOfRun(start, to);
        sortByRef(store, refs, start, end, depth + 1);
      }
    }
  }

  private int endOfRun(int from, int to) {
    long[] keys = sorter.keys();
    int end = from + 1;
    while (end < to && keys[end] == keys[from]) {
      end++;
    }
    return end;
  }
}
