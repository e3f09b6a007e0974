package dev.linchpin.flink.internal.order;

import dev.linchpin.core.internal.spi.batch.EdgeState.Interval;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.TreeMap;

/**
 * The intervals of one edge, by their ends and then their weights. A change takes logarithmic time.
 */
final class SortedIntervals {
  /** Made so far. */
  long comparisons;

  private final TreeMap<Interval, Integer> counts = new TreeMap<>(this::compare);

  boolean isEmpty() {
    return counts.isEmpty();
  }

  void add(Interval interval) {
    counts.merge(interval, 1, Integer::sum);
  }

  /** There must be one. */
  Interval longest() {
    return counts.lastKey();
  }

  void removeLongest() {
    counts.computeIfPresent(longest(), (interval, count) -> count > 1 ? count - 1 : null);
  }

  void removeEndedBy(long time) {
    while (!isEmpty() && counts.firstKey().until() <= time) {
      counts.pollFirstEntry();
    }
  }

  void clear() {
    counts.clear();
  }

  List<Interval> toList() {
    List<Interval> intervals = new ArrayList<>();
    counts.forEach((interval, count) -> intervals.addAll(Collections.nCopies(count, interval)));
    return intervals;
  }

  private int compare(Interval one, Interval other) {
    comparisons++;
    int byEnd = Long.compare(one.until(), other.until());
    return byEnd != 0 ? byEnd : Double.compare(one.weight(), other.weight());
  }
}
