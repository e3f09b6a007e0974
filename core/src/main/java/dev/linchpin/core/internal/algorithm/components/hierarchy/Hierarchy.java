package dev.linchpin.core.internal.algorithm.components.hierarchy;

import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.adjacency.VertexIds;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** A graph's edges by level, the clusters that they make, and the groups that follow the roots. */
public final class Hierarchy {
  private final Graph graph;
  private final Partition groups;
  private final int editors;
  private final ClusterTree tree = new ClusterTree();
  private final LevelEdges edges = new LevelEdges(tree);
  private final IntArrayList members = new IntArrayList();

  /** At most {@code editors} {@link TreeEditor}s may be made for its tree. */
  public Hierarchy(Graph graph, Partition groups, int editors) {
    this.graph = graph;
    this.groups = groups;
    this.editors = editors;
  }

  /** The nesting of the clusters. */
  public ClusterTree tree() {
    return tree;
  }

  /** The edges, by vertex and level. */
  public LevelEdges edges() {
    return edges;
  }

  /** The components, as the tracker reads them. */
  public Partition groups() {
    return groups;
  }

  /** Files an edge in a slot, as a tree edge or not. */
  public void place(int arc, int slot, boolean treeEdge) {
    edges.setTree(arc, treeEdge);
    if (edges.slot(arc) != slot) {
      edges.file(arc, slot);
    }
  }

  /** Moves the vertices of a new root to a new group. */
  public void separate(int root) {
    tree.collectVertices(root, members);
    int group = groups.newGroup();
    for (int i = 0; i < members.size(); i++) {
      groups.move(members.getInt(i), group);
    }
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
        for (int i = 0; i < members.size(); i++) {
          done[members.getInt(i)] = true;
        }
      }
    }
    Scratch.clear(members);
  }

  long estimatedBytes() {
    return tree.estimatedBytes() + edges.estimatedBytes();
  }
}
