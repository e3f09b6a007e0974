package dev.linchpin.core.internal.algorithm.scc;

import static dev.linchpin.core.testkit.Invariants.require;

import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.groups.Partition;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Verifies the topological order of the components, and both trees in each. */
public final class SccInvariants {
  private SccInvariants() {}

  public static void check(DynamicSccs sccs) {
    Graph graph = sccs.context().graph();
    Partition groups = sccs.groups;
    TopologicalOrder order = sccs.order;
    IntArrayList vertices = sccs.allVertices();
    int count =
        new Tarjan(graph.successors(), vertices, new int[graph.vertices().capacity()], groups)
            .count();
    require(checkOrder(order) == count, "every group is strongly connected");
    int ordered = 0;
    for (int group = order.previous(TopologicalOrder.SENTINEL);
        group != TopologicalOrder.SENTINEL;
        group = order.previous(group)) {
      require(groups.size(group) > 0, "the order holds no empty group");
      ordered += groups.size(group);
    }
    require(ordered == vertices.size(), "the order holds every group");
    for (int vertex : vertices) {
      for (int i = 0; i < graph.successors().degree(vertex); i++) {
        int target = graph.successors().neighbor(vertex, i);
        require(!sccs.goesBack(vertex, target), "edges agree with the order");
      }
      int pivot = sccs.pivots[groups.groupOf(vertex)];
      if (pivot != Partition.NONE) {
        checkTree(sccs.fromPivot, groups, vertex, pivot);
        checkTree(sccs.toPivot, groups, vertex, pivot);
      }
    }
  }

  /** Verifies the links and keys, and returns the number of groups. */
  static int checkOrder(TopologicalOrder order) {
    int count = 0;
    for (int group = order.next(TopologicalOrder.SENTINEL);
        group != TopologicalOrder.SENTINEL;
        group = order.next(group)) {
      require(order.next(order.previous(group)) == group, "the order's links agree");
      require(order.precedes(order.previous(group), group), "keys rise along the order");
      count++;
    }
    return count;
  }

  private static void checkTree(PivotTrees trees, Partition groups, int vertex, int pivot) {
    int parent = trees.parent(vertex);
    require((parent == PivotTrees.PIVOT) == (vertex == pivot), "a tree's root is the pivot");
    if (vertex != pivot) {
      require(parent >= 0 && trees.towardPivot.contains(vertex, parent), "tree edges exist");
      require(groups.groupOf(parent) == groups.groupOf(vertex), "trees stay in groups");
      require(trees.ranks[parent] < trees.ranks[vertex], "ranks rise away from the pivot");
    }
  }
}
