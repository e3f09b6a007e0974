package dev.linchpin.core.internal.algorithm.search;

import dev.linchpin.core.internal.adjacency.EdgeList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;

/**
 * What fails in one component, each once. Vertices are numbers, or in a packed component refs.
 *
 * @param links each with all of its copies
 */
public record Failures(IntSet vertices, EdgeList links) {
  /** None yet. */
  public Failures() {
    this(new IntOpenHashSet(), new EdgeList(false));
  }

  /** How many vertices and links. */
  public int count() {
    return vertices.size() + links.size();
  }

  /** A vertex of the component. */
  public int anyVertex() {
    return vertices.isEmpty() ? links.source(0) : vertices.iterator().nextInt();
  }
}
