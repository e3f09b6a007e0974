package dev.linchpin.core.internal.analysis;

import dev.linchpin.core.internal.adjacency.Delta;

/**
 * The links on which a structure's result rests. Any subgraph that has them all has the same
 * result. They are read after the structure has seen the whole window.
 */
public interface Witnesses {
  /** Takes links, with their ends in either order. */
  @FunctionalInterface
  interface Links {
    /** Takes one. */
    void add(int u, int v);
  }

  /** Whether a link that exists is one of them. It takes constant time. */
  boolean include(int u, int v);

  /** Names those that are new in this window, or after a rebuild all, and perhaps old ones too. */
  void listNew(Delta delta, Links links);
}
