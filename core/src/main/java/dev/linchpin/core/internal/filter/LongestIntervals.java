package dev.linchpin.core.internal.filter;

import static dev.linchpin.core.internal.adjacency.VertexLocations.NONE;
import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;

/**
 * Finds the interval of an edge that would last longest, and of those the heaviest, in logarithmic
 * amortized time. An edge's intervals are put in a heap when it is first asked about, so the others
 * cost nothing.
 */
final class LongestIntervals {
  private final EdgeReferences references;
  private final PairingHeaps heaps = new PairingHeaps(this::compare);
  private final Long2IntOpenHashMap roots = new Long2IntOpenHashMap(0);

  LongestIntervals(EdgeReferences references) {
    this.references = references;
    roots.defaultReturnValue(NONE);
  }

  /** Of an edge that has intervals, and no other reference. */
  int of(long edge) {
    if (!roots.containsKey(edge)) {
      references.of(edge).forEach((int reference) -> insert(edge, reference));
    }
    return roots.get(edge);
  }

  /** Takes a new interval, once it has its until. */
  void add(int reference) {
    long edge = references.edgeOf(reference);
    if (roots.containsKey(edge)) {
      insert(edge, reference);
    }
  }

  /** Takes any reference that is about to be released. */
  void remove(int reference) {
    long edge = references.edgeOf(reference);
    if (roots.containsKey(edge) && references.until(reference) != NO_TIME) {
      int root = heaps.remove(roots.remove(edge), reference);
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

  private void insert(long edge, int reference) {
    if (reference >= heaps.capacity()) {
      heaps.grow(Scratch.larger(heaps.capacity(), references.limit()));
    }
    roots.put(edge, heaps.add(roots.get(edge), reference));
  }

  private int compare(int one, int other) {
    int byEnd = Long.compare(references.until(other), references.until(one));
    return byEnd != 0 ? byEnd : Double.compare(references.weight(other), references.weight(one));
  }
}
