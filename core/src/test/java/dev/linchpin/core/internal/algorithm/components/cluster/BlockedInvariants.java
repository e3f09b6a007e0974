package dev.linchpin.core.internal.algorithm.components.cluster;

import static dev.linchpin.core.testkit.Invariants.require;

import dev.linchpin.core.internal.adjacency.Graph;

/** Verifies the blocked invariant as the paper states it, and its stronger form for tree edges. */
public final class BlockedInvariants {
  private BlockedInvariants() {}

  public static void check(Graph graph, Hierarchy hierarchy) {
    ClusterTree tree = hierarchy.tree;
    LevelEdges edges = hierarchy.edges;
    boolean[] hasBlockedEdge = new boolean[tree.nodes.length / ClusterTree.STRIDE];
    long treeArcs = 0;
    for (int u = 0; u < graph.vertices().limit(); u++) {
      for (int i = 0; i < graph.links().degree(u); i++) {
        int v = graph.links().neighbor(u, i);
        int arc = edges.find(u, v);
        int level = LevelSlots.levelOf(edges.slot(arc));
        int a = tree.below(u, level);
        int b = tree.below(v, level);
        boolean blocked = a != b && tree.size(a) + tree.size(b) > 1 << (level - 1);
        hasBlockedEdge[a] |= blocked;
        boolean filedApart = edges.slot(arc) == LevelSlots.ofTreeEdges(level);
        require(edges.isTree(arc) == filedApart, "tree edges are filed apart");
        require(blocked || !edges.isTree(arc), "every tree edge is blocked");
        treeArcs += edges.isTree(arc) ? 1 : 0;
      }
    }
    long spanning = 0;
    for (int vertex = 0; vertex < graph.vertices().limit(); vertex++) {
      int node = ClusterTree.leaf(vertex);
      for (; tree.owner(node) != ClusterTree.NONE; node = tree.owner(node)) {
        require(hasBlockedEdge[node], "every child of a cluster has a blocked edge");
      }
      spanning += tree.anyVertex(node) == vertex ? 0 : 1;
    }
    require(treeArcs == 2 * spanning, "tree edges are a spanning forest");
  }
}
