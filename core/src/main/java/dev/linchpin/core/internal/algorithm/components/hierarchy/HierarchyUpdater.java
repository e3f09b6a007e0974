package dev.linchpin.core.internal.algorithm.components.hierarchy;

import dev.linchpin.core.internal.adjacency.EdgeList;

/** The algorithm that keeps one {@link Hierarchy}. */
public interface HierarchyUpdater {
  /** The clusters and edges that it updates. */
  Hierarchy hierarchy();

  /** Inserts one edge without touching the groups; returns whether it joined two components. */
  boolean connect(int u, int v);

  /** Inserts edges and merges the groups that they join. */
  void insert(EdgeList inserted);

  /** Deletes edges and splits the groups that fall apart. */
  void delete(EdgeList deleted);
}
