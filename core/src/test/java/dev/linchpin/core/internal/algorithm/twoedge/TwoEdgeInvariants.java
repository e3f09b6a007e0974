package dev.linchpin.core.internal.algorithm.twoedge;

import static dev.linchpin.core.testkit.Invariants.require;

import dev.linchpin.core.internal.adjacency.VertexIds;
import dev.linchpin.core.internal.groups.Partition;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Verifies that each tree of cyclic blocks is one group. */
public final class TwoEdgeInvariants {
  private TwoEdgeInvariants() {}

  public static void check(TwoEdgeTrees trees) {
    VertexIds vertices = trees.vertices;
    Partition groups = trees.groups;
    IntArrayList tree = new IntArrayList();
    int reached = 0;
    for (int top = 0; top < vertices.limit(); top++) {
      if (trees.isTop(top)) {
        trees.listTree(top, tree);
        int group = groups.groupOf(top);
        require(groups.head(group) == top, "a group's head is its top");
        require(groups.size(group) == tree.size(), "a group is as large as its tree");
        require(tree.intStream().allMatch(v -> groups.groupOf(v) == group), "a tree is one group");
        reached += tree.size();
      }
    }
    require(reached == vertices.count(), "every cyclic block is listed");
  }
}
