package dev.linchpin.core.internal.filter;

import static dev.linchpin.core.internal.adjacency.VertexLocations.NONE;
import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;

/**
 * Finds the span of an edge that would last longest, and of those the heaviest, in logarithmic
 * amortized time. An edge's spans are put in a heap when it is first asked about, so the others
 * cost nothing.
 */
final class LongestIntervals {
  private final EdgeReferences holds;
  private final PairingHeaps heaps = new PairingHeaps(this::compare);
  private final Long2IntOpenHashMap roots = new Long2IntOpenHashMap(0);

  LongestIntervals(EdgeReferences holds) {
    this.holds = holds;
    roots.defaultReturnValue(NONE);
  }

  /** Of an edge that has spans, and no other hold. */
  int of(long edge) {
    if (!roots.containsKey(edge)) {
      holds.of(edge).forEach((int hold) -> insert(edge, hold));
    }
    return roots.get(edge);
  }

  /** Takes a new span, once it has its until. */
  void add(int hold) {
    long edge = holds.edgeOf(hold);
    if (roots.containsKey(edge)) {
      insert(edge, hold);
    }
  }

  /** Takes any hold that is about to be released. */
  void remove(int hold) {
    long edge = holds.edgeOf(hold);
    if (roots.containsKey(edge) && holds.until(hold) != NO_TIME) {
      int root = heaps.remove(roots.remove(edge), hold);
      if (root != NONE) {
        roots.put(edge, root);
      }
    }
  }

  long work() {
    return heaps.work;
  }

  long bytes() {
    return heaps.bytes() + 24L * roots.size();
  }

  private void insert(long edge, int hold) {
    if (hold >= heaps.capacity()) {
      heaps.grow(Scratch.larger(heaps.capacity(), holds.limit()));
    }
    roots.put(edge, heaps.add(roots.get(edge), hold));
  }

  private int compare(int one, int other) {
    int byEnd = Long.compare(holds.until(other), holds.until(one));
    return byEnd != 0 ? byEnd : Double.compare(holds.weight(other), holds.weight(one));
  }
}
