package dev.linchpin.core.internal.storage.spill;

import static dev.linchpin.core.internal.adjacency.VertexIds.NONE;

import dev.linchpin.core.internal.adjacency.VertexDirectory;
import dev.linchpin.core.internal.adjacency.WindowEndpoints;
import dev.linchpin.core.internal.runtime.GraphRuntime;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.stream.IntStream;

/**
 * The vertices that were touched last, in order. It is appended to and seldom read, so a touch
 * costs no cache miss. What it has forgotten is older than all that it knows.
 */
final class RecentVertices {
  private static final int SHORTEST = 4096;

  private final VertexDirectory directory;
  // A vertex that was removed leaves its ref, which then leads to any location.
  private final IntArrayList refs = new IntArrayList();

  RecentVertices(GraphRuntime heap) {
    directory = heap.graph().vertices().directory();
  }

  void touch(WindowEndpoints ends) {
    for (int change = 0; change < ends.changes().size(); change++) {
      touch(ends.sources(), change);
      touch(ends.targets(), change);
    }
    trim();
  }

  void touch(IntList vertices) {
    refs.addAll(vertices);
    trim();
  }

  /** The locations, newest first. Some are repeated, and some are no vertex's. */
  IntStream locations() {
    return IntStream.rangeClosed(1, refs.size())
        .map(age -> directory.locationOf(refs.getInt(refs.size() - age)));
  }

  long heapBytes() {
    return 4L * refs.elements().length;
  }

  private void touch(WindowEndpoints.Side side, int change) {
    if (side.location(change) != NONE) {
      refs.add(side.ref(change));
    }
  }

  private void trim() {
    if (refs.size() > Math.max(SHORTEST, directory.count())) {
      refs.removeElements(0, refs.size() / 2);
    }
  }
}
