package dev.linchpin.core.internal.adjacency;

import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.util.Workers;

/** Edges in the rows of both their ends. Without directions, both kinds of row are the same. */
public record EdgeRows(Adjacency successors, Adjacency predecessors) {
  static EdgeRows empty(GraphOptions options) {
    Adjacency successors = new Adjacency(options.weighted());
    return new EdgeRows(successors, options.directed() ? new Adjacency(false) : successors);
  }

  /** Looks in the shorter of the edge's two rows. */
  boolean contains(int source, int target) {
    return successors.degree(source) <= predecessors.degree(target)
        ? successors.contains(source, target)
        : predecessors.contains(target, source);
  }

  void add(int source, int target, double weight) {
    successors.add(source, target, weight);
    predecessors.add(target, source, weight);
  }

  void remove(int source, int target) {
    successors.remove(source, target);
    predecessors.remove(target, source);
  }

  void setWeight(int source, int target, double weight) {
    successors.setWeight(source, target, weight);
    if (!isDirected()) {
      successors.setWeight(target, source, weight);
    }
  }

  /** The edges that leave the vertex or enter it, without their weights. */
  EdgeList at(int vertex) {
    return appendAt(vertex, new EdgeList(false));
  }

  EdgeList appendAt(int vertex, EdgeList edges) {
    for (int i = 0; i < successors.degree(vertex); i++) {
      edges.add(vertex, successors.neighbor(vertex, i));
    }
    for (int i = 0; isDirected() && i < predecessors.degree(vertex); i++) {
      edges.add(predecessors.neighbor(vertex, i), vertex);
    }
    return edges;
  }

  void grow(int capacity) {
    successors.grow(capacity);
    predecessors.grow(capacity);
  }

  void renumber(Numbering numbering, Workers workers) {
    successors.renumber(numbering, workers);
    if (isDirected()) {
      predecessors.renumber(numbering, workers);
    }
  }

  long estimatedBytes(long edges) {
    return isDirected()
        ? successors.estimatedBytes(edges) + predecessors.estimatedBytes(edges)
        : successors.estimatedBytes(2 * edges);
  }

  private boolean isDirected() {
    return successors != predecessors;
  }
}
