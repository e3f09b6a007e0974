package dev.linchpin.core.internal.adjacency;

/**
 * What structures may read of the graph. It has no self-loops, no repeated neighbours, and no edge
 * at a hub.
 */
public interface Graph {
  /** More copies of an edge are not counted. */
  int MOST_COPIES = Integer.MAX_VALUE - 1;

  /** The vertices' numbers and ids. */
  VertexIds vertices();

  /** Undirected neighbours: each link is in the rows of both its ends. */
  Adjacency links();

  /** In a directed graph, the targets of each vertex's edges. */
  Adjacency successors();

  /** In a directed graph, the sources of the edges into each vertex. */
  Adjacency predecessors();

  /** Distinct edges; opposite ones count as two in a directed graph. */
  long edgeCount();

  /** Distinct undirected links. */
  long linkCount();

  /** Whether a link has two or more parallel copies, and so cannot be a bridge. */
  boolean isDoubled(int u, int v);
}
