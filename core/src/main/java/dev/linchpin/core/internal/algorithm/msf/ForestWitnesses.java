package dev.linchpin.core.internal.algorithm.msf;

import dev.linchpin.core.internal.adjacency.Delta;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.analysis.Witnesses;

/** The forest's own edges. */
record ForestWitnesses(ForestEdges forest) implements Witnesses {
  @Override
  public boolean include(int u, int v) {
    return forest.contains(u, v);
  }

  @Override
  public void listNew(Delta delta, Links links) {
    EdgeList added = forest.added();
    for (int i = 0; i < added.size(); i++) {
      if (include(added.source(i), added.target(i))) {
        links.add(added.source(i), added.target(i));
      }
    }
  }
}
