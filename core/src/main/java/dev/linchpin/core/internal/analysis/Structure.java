package dev.linchpin.core.internal.analysis;

import dev.linchpin.core.internal.adjacency.Delta;

/**
 * A dynamic structure that follows a graph. Every window calls {@link #insert} and then {@link
 * #delete}, once each, even with nothing to do; only after both must the structure be right. So one
 * that chooses to rebuild can put that off until {@code delete}.
 */
public interface Structure {
  /**
   * The graph holds the window's new vertices, new edges and lighter weights, and still holds all
   * that the window removes. Its capacity may have grown.
   */
  void insert(Delta delta);

  /** The graph has lost the window's deleted edges. Vertices about to be removed have no edge. */
  void delete(Delta delta);

  /** Builds the structure from the graph alone, as after a restore. */
  void rebuild();

  /**
   * The graph has given its vertices new numbers, and the trackers have followed. If this returns
   * false, the graph makes another structure in this one's place, and has that {@link #rebuild}.
   */
  default boolean followRenumbering() {
    return false;
  }

  /** Starts to keep its witnesses, before it is first built. Only what shards run has any. */
  default Witnesses witnesses() {
    throw new UnsupportedOperationException(getClass().getSimpleName() + " has no witnesses");
  }

  /** How often a window fell back to a rebuild. */
  default long rebuilds() {
    return 0;
  }

  /** The heap in use, roughly, in constant time. */
  long estimatedBytes();
}
