package dev.linchpin.core.internal.algorithm.components;

import static dev.linchpin.core.testkit.Invariants.require;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.adjacency.VertexIds;
import dev.linchpin.core.internal.analysis.Structure;
import dev.linchpin.core.internal.groups.Partition;

/** Verifies that each component is one tree, whose ranks fall towards its root. */
public final class RootedForestInvariants {
  private RootedForestInvariants() {}

  /** The engine that the automatic choice runs now. */
  public static Structure engineOf(AutoForest auto) {
    return auto.engine;
  }

  public static void check(RootedForest forest) {
    Graph graph = forest.context().graph();
    Adjacency links = graph.links();
    Partition groups = forest.groups;
    RankedParents nodes = forest.nodes;
    VertexIds vertices = graph.vertices();
    boolean[] rooted = new boolean[groups.labelLimit()];
    for (int vertex = 0; vertex < vertices.limit(); vertex++) {
      if (!vertices.isPresent(vertex)) {
        continue;
      }
      int group = groups.groupOf(vertex);
      require(nodes.rank(vertex) <= nodes.lastRank, "no vertex stays detached");
      if (nodes.parent(vertex) == RankedParents.NONE) {
        require(!rooted[group], "a component has one root");
        rooted[group] = true;
      } else {
        require(links.contains(vertex, nodes.parent(vertex)), "tree edges are edges");
        require(
            nodes.rank(nodes.parent(vertex)) < nodes.rank(vertex), "ranks fall towards the root");
      }
      for (int i = 0; i < links.degree(vertex); i++) {
        require(groups.groupOf(links.neighbor(vertex, i)) == group, "no edge leaves a component");
      }
    }
  }
}
