package dev.linchpin.core.internal.algorithm.components.cluster;

import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.adjacency.VertexIds;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * A graph's edges by level, the clusters that they make, and the groups that follow the roots. Each
 * subclass is one algorithm that updates them.
 */
abstract class Hierarchy {
  final Partition groups;
  final ClusterTree tree = new ClusterTree();
  final LevelEdges edges = new LevelEdges(tree);
  private final Graph graph;
  private final int editors;
  private final IntArrayList members = new IntArrayList();

  /** At most {@code editors} {@link TreeEditor}s may be made for its tree. */
  Hierarchy(Graph graph, Partition groups, int editors) {
    this.graph = graph;
    this.groups = groups;
    this.editors = editors;
  }

  /** Inserts edges and merges the groups that they join. */
  abstract void insert(EdgeList inserted);

  /** Deletes edges and splits the groups that fall apart. */
  abstract void delete(EdgeList deleted);

  /** Makes one root of those at the ends of a new edge. */
  abstract void joinComponents(int arc);

  /** Inserts one edge without touching the groups; returns whether it joined two components. */
  boolean connect(int u, int v) {
    int arc = edges.create(u, v);
    int level = tree.commonLevel(u, v);
    if (level < LevelSlots.LEVELS) {
      place(arc, level, false);
      return false;
    }
    joinComponents(arc);
    return true;
  }

  /** Files an edge in a slot, as a tree edge or not. */
  void place(int arc, int slot, boolean treeEdge) {
    edges.setTree(arc, treeEdge);
    if (edges.slot(arc) != slot) {
      edges.file(arc, slot);
    }
  }

  /** Moves the vertices of a new root to a new group. */
  void separate(int root) {
    tree.collectVertices(root, members);
    int group = groups.newGroup();
    members.forEach((int vertex) -> groups.move(vertex, group));
    Scratch.clear(members);
  }

  /** Makes room for all of the graph's vertices and links. */
  void grow() {
    tree.grow(graph.vertices().capacity(), editors);
    edges.reserve(graph.linkCount());
  }

  /** Makes a group of every root, whatever the groups were. */
  void regroup() {
    VertexIds vertices = graph.vertices();
    boolean[] done = new boolean[vertices.limit()];
    for (int vertex = 0; vertex < vertices.limit(); vertex++) {
      if (vertices.isPresent(vertex) && !done[vertex]) {
        tree.collectVertices(tree.root(vertex), members);
        groups.regroup(members.elements(), 0, members.size());
        members.forEach((int member) -> done[member] = true);
      }
    }
    Scratch.clear(members);
  }
}
