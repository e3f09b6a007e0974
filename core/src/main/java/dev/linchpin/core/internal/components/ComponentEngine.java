package dev.linchpin.core.internal.components;

import dev.linchpin.core.internal.Structure;
import dev.linchpin.core.internal.graph.Graph;

/** A structure that keeps connected components, and counts its work. */
public interface ComponentEngine extends Structure {
  /** The steps taken so far, each about as dear as a look at one neighbour. */
  long work();

  /** The steps of one search through the whole graph. */
  static long sweepCost(Graph graph) {
    return graph.vertices().limit() + 2 * graph.linkCount();
  }
}
