package dev.linchpin.core.internal.algorithm.scc;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.Delta;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.analysis.Witnesses;
import dev.linchpin.core.internal.groups.Partition;

/**
 * The edges of both trees of every component, and all edges between components. Every group of
 * several vertices must have its trees whenever these are read.
 */
record SccWitnesses(Graph graph, Partition groups, PivotTrees fromPivot, PivotTrees toPivot)
    implements Witnesses {
  @Override
  public boolean include(int u, int v) {
    return areApart(u, v)
        || fromPivot.parent(u) == v
        || fromPivot.parent(v) == u
        || toPivot.parent(u) == v
        || toPivot.parent(v) == u;
  }

  @Override
  public void listNew(Delta delta, Links links) {
    int limit = graph.vertices().limit();
    if (fromPivot.reparented().areAll()) {
      for (int vertex = 0; vertex < limit; vertex++) {
        listCrossing(vertex, graph.successors(), links);
      }
    } else {
      listNewCrossings(delta.edges().inserted(), links);
    }
    fromPivot.reparented().drain(limit, vertex -> listParent(vertex, fromPivot, links));
    toPivot.reparented().drain(limit, vertex -> listParent(vertex, toPivot, links));
  }

  private void listNewCrossings(EdgeList inserted, Links links) {
    for (int i = 0; i < inserted.size(); i++) {
      if (areApart(inserted.source(i), inserted.target(i))) {
        links.add(inserted.source(i), inserted.target(i));
      }
    }
    for (int i = 0; i < groups.moved().size(); i++) {
      listCrossing(groups.moved().getInt(i), graph.successors(), links);
      listCrossing(groups.moved().getInt(i), graph.predecessors(), links);
    }
  }

  private void listCrossing(int vertex, Adjacency rows, Links links) {
    for (int i = 0; i < rows.degree(vertex); i++) {
      if (areApart(vertex, rows.neighbor(vertex, i))) {
        links.add(vertex, rows.neighbor(vertex, i));
      }
    }
  }

  private void listParent(int vertex, PivotTrees trees, Links links) {
    int group = groups.groupOf(vertex);
    if (group != Partition.NONE && groups.size(group) > 1 && trees.parent(vertex) >= 0) {
      links.add(vertex, trees.parent(vertex));
    }
  }

  private boolean areApart(int u, int v) {
    return groups.groupOf(u) != groups.groupOf(v);
  }
}
