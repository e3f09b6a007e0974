package dev.linchpin.core.internal.filter;

import static dev.linchpin.core.internal.adjacency.VertexLocations.NONE;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.util.Prefetch;

/** Reads what a window's next changes will, a step at a time, so that the cache misses overlap. */
final class ReferencePrefetcher {
  private static final int AT_ONCE = 64;

  private final EdgeReferences references;
  private final ChangeColumns changes;
  private final int[] sources;
  private final int[] targets;
  private final int[] found;

  ReferencePrefetcher(EdgeReferences references, ChangeColumns changes) {
    this.references = references;
    this.changes = changes;
    int rows = changes.size() - changes.size() % AT_ONCE;
    sources = new int[rows];
    targets = new int[rows];
    found = new int[rows];
  }

  /** Called before each row. */
  void reach(int start) {
    if (start % AT_ONCE != 0 || start == found.length) {
      return;
    }
    int end = start + AT_ONCE;
    ReferencedVertices vertices = references.vertices;
    vertices.directory().findAll(changes.ids(), changes.sources(), start, end, found, sources);
    vertices.directory().findAll(changes.ids(), changes.targets(), start, end, found, targets);
    int sum = 0;
    for (int row = start; row < end; row++) {
      sum += vertices.prefetchVertex(sources[row]) + vertices.prefetchVertex(targets[row]);
    }
    for (int row = start; row < end; row++) {
      boolean known = sources[row] != NONE && targets[row] != NONE;
      found[row] = known ? references.lightest(references.edge(sources[row], targets[row])) : NONE;
    }
    for (int row = start; row < end; row++) {
      sum += references.prefetch(found[row]);
    }
    Prefetch.keep(sum);
  }
}
