package dev.linchpin.core.internal.algorithm.msf;

import static dev.linchpin.core.testkit.Invariants.require;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.Graph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;

/** Verifies the minimum spanning forest, its link-cut trees and its regions. */
public final class ForestInvariants {
  private ForestInvariants() {}

  public static void check(MinimumForest forest) {
    Graph graph = forest.context().graph();
    ForestEdges edges = forest.edges;
    LinkCutTrees trees = forest.trees;
    EdgeList expected = new Boruvka(forest.context()).forest();
    require(expected.size() == edges.count(), "the forest spans the graph");
    for (int vertex = 0; vertex < graph.vertices().limit(); vertex++) {
      checkNode(trees, LinkCutTrees.vertexNode(vertex));
    }
    ExactSum total = new ExactSum();
    for (int i = 0; i < expected.size(); i++) {
      int edge = edges.find(expected.source(i), expected.target(i));
      require(edge != ForestEdges.NONE, "the forest is the minimum one");
      require(edges.weight(edge) == expected.weight(i), "weights are the graph's");
      checkNode(trees, LinkCutTrees.edgeNode(edge));
      require(
          trees.heaviestBetween(expected.source(i), expected.target(i)) == edge,
          "the rooted trees hold every forest edge");
      total.add(expected.weight(i));
    }
    require(total.value() == edges.total.value(), "the total weight is exact");
    if (forest.regions != null) {
      checkRegions(forest.regions, edges);
      checkCrossings(graph, forest.regions.crossings, forest.regions.regions);
    }
  }

  private static void checkNode(LinkCutTrees trees, int node) {
    require(trees.heaviest(node) == trees.heaviestBelow(node), "path maxima are up to date");
    for (int side = LinkCutTrees.LEFT; side <= LinkCutTrees.RIGHT; side++) {
      int child = trees.child(node, side);
      require(
          child == LinkCutTrees.NIL || trees.parent(child) == node, "children know their parent");
    }
  }

  private static void checkRegions(ForestRegions all, ForestEdges forest) {
    int[] regions = all.regions;
    int[] counted = new int[all.sizes.size()];
    Arrays.stream(regions)
        .filter(region -> region != ForestEdges.NONE)
        .forEach(region -> counted[region]++);
    require(all.sizes.equals(IntArrayList.wrap(counted)), "regions know their sizes");
    LongOpenHashSet between = new LongOpenHashSet();
    for (int edge = 0; edge < forest.limit(); edge++) {
      if (forest.isPresent(edge) && regions[forest.source(edge)] != regions[forest.target(edge)]) {
        between.add(EdgeList.linkKey(forest.source(edge), forest.target(edge)));
      }
    }
    require(all.connectors.equals(between), "connectors are the forest edges between regions");
  }

  private static void checkCrossings(Graph graph, CrossingLinks crossings, int[] regions) {
    Adjacency links = graph.links();
    LongOpenHashSet listed = new LongOpenHashSet();
    for (int entry = 0; entry < crossings.size(); entry++) {
      if (crossings.isCurrent(entry)) {
        listed.add(EdgeList.linkKey(crossings.source(entry), crossings.target(entry)));
      }
    }
    for (int u = 0; u < graph.vertices().limit(); u++) {
      for (int i = 0; i < links.degree(u); i++) {
        int v = links.neighbor(u, i);
        require(
            regions[u] == regions[v] || listed.contains(EdgeList.linkKey(u, v)),
            "every link between regions is listed");
      }
    }
  }
}
