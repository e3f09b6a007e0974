package dev.linchpin.core.internal.algorithm.components.cluster;

import static dev.linchpin.core.testkit.Invariants.require;

import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.groups.Partition;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.stream.IntStream;

/** Verifies a whole {@link Hierarchy} against its graph. */
public final class HierarchyInvariants {
  private final Graph graph;
  private final ClusterTree tree;
  private final LevelEdges edges;
  private final Partition groups;

  // Union-find over nodes: the children that tree edges of their owner's level connect.
  private final int[] leaders;

  private HierarchyInvariants(Graph graph, Hierarchy hierarchy) {
    this.graph = graph;
    this.tree = hierarchy.tree;
    this.edges = hierarchy.edges;
    this.groups = hierarchy.groups;
    this.leaders = IntStream.range(0, tree.nodes.length / ClusterTree.STRIDE).toArray();
  }

  public static void check(LevelledForest forest) {
    new HierarchyInvariants(forest.context().graph(), forest.hierarchy).run();
    if (forest.hierarchy instanceof BlockedClusterForest) {
      BlockedInvariants.check(forest.context().graph(), forest.hierarchy);
    }
  }

  private void run() {
    long held =
        IntStream.range(0, edges.arcLimit / 2)
            .filter(edge -> edges.source(2 * edge) != LevelEdges.NONE)
            .count();
    require(held == graph.linkCount(), "the forest holds the graph's links");
    int[] vertices =
        IntStream.range(0, graph.vertices().limit()).filter(graph.vertices()::isPresent).toArray();
    for (int vertex : vertices) {
      checkEdges(vertex);
    }
    boolean[] checked = new boolean[tree.nodes.length / ClusterTree.STRIDE];
    for (int vertex : vertices) {
      int root = tree.root(vertex);
      int group = groups.groupOf(vertex);
      require(group == groups.groupOf(tree.anyVertex(root)), "a root is in one group");
      require(groups.size(group) == tree.size(root), "a group is one root");
      require(tree.get(root, ClusterTree.UP) == ClusterTree.NONE, "a root hangs from nothing");
      int node = ClusterTree.leaf(vertex);
      for (; node != ClusterTree.NONE && !checked[node]; node = tree.owner(node)) {
        checked[node] = true;
        require(tree.mark(node) == 0, "no mark outlasts a window");
        if (!tree.isLeaf(node)) {
          checkCluster(node);
        }
      }
    }
  }

  private void checkEdges(int vertex) {
    long slots = edges.slots(vertex);
    int degree = 0;
    for (; slots != 0; slots &= slots - 1) {
      int slot = Long.numberOfTrailingZeros(slots);
      int level = LevelSlots.levelOf(slot);
      for (int arc = edges.first(vertex, slot); arc != LevelEdges.NONE; arc = edges.next(arc)) {
        int other = edges.target(arc);
        degree++;
        require(edges.source(arc) == vertex && edges.slot(arc) == slot, "arcs are in their lists");
        require(graph.links().contains(vertex, other), "every edge is a link");
        require(edges.find(vertex, other) == (arc & ~1), "every edge can be found");
        require(tree.commonLevel(vertex, other) <= level, "an edge is in a cluster of its level");
        if (edges.isTree(arc)) {
          leaders[leader(tree.below(vertex, level))] = leader(tree.below(other, level));
        }
      }
    }
    require(degree == graph.links().degree(vertex), "every link is listed");
  }

  private void checkCluster(int cluster) {
    int level = tree.level(cluster);
    require(tree.size(cluster) <= 1L << level, "a cluster of level i has at most 2^i vertices");
    require(
        tree.get(cluster, ClusterTree.BRANCH_COUNT) <= TreeEditor.mostBranches(level),
        "a cluster has few branches");
    IntArrayList children = new IntArrayList();
    checkBranches(cluster, level, children);
    require(children.size() >= 2, "paths are compressed");
    require(children.size() == tree.childCount(cluster), "children are counted");
    for (int i = 0; i < children.size(); i++) {
      int child = children.getInt(i);
      require(tree.owner(child) == cluster, "children know their owner");
      require(tree.level(child) < level, "levels rise towards the root");
      require(leader(child) == leader(children.getInt(0)), "tree edges connect a cluster");
    }
  }

  /** Recurses through pairs only, whose ranks fall. */
  private void checkBranches(int node, int level, IntArrayList children) {
    IntArrayList branches = new IntArrayList();
    tree.addBranches(node, branches);
    long above = LevelSlots.range(level + 1, LevelSlots.LEVELS);
    long unclaimed = tree.branchSlots(node) & ~tree.slots(node);
    require(
        (unclaimed & (above | above << LevelSlots.LEVELS)) == 0, "bitmaps cover their branches");
    require(branches.intStream().map(tree::size).sum() == tree.size(node), "sizes add up");
    for (int i = 0; i < branches.size(); i++) {
      int branch = branches.getInt(i);
      require(tree.get(branch, ClusterTree.UP) == node, "branches point up");
      if (tree.isPair(branch)) {
        checkPair(branch, level);
        checkBranches(branch, level, children);
      } else {
        children.add(branch);
      }
    }
  }

  private void checkPair(int pair, int level) {
    int left = tree.get(pair, ClusterTree.LEFT);
    int right = tree.get(pair, ClusterTree.RIGHT);
    require(tree.level(pair) == level, "a pair has its cluster's level");
    require(
        TreeEditor.rankOf(tree.size(left)) == TreeEditor.rankOf(tree.size(right)),
        "the halves of a pair have one rank");
    require(
        tree.smallestSize(pair) == Math.min(tree.smallestSize(left), tree.smallestSize(right)),
        "a pair knows its smallest child");
  }

  private int leader(int node) {
    int at = node;
    while (leaders[at] != at) {
      leaders[at] = leaders[leaders[at]];
      at = leaders[at];
    }
    return at;
  }
}
