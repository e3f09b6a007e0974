package dev.linchpin.core.internal.graph;

import dev.linchpin.core.internal.change.ChangeColumns;
import dev.linchpin.core.internal.change.IdStore;

/**
 * What a graph keeps of an edge.
 *
 * @param copies 0 if there is no such edge
 */
public record PlainEdge(int copies, double weight, long time) {
  /** Looks edges up, wherever their components are kept. */
  @FunctionalInterface
  public interface Finder {
    /** The edge between two ids of a store. */
    PlainEdge find(IdStore ids, int source, int target);
  }

  /** An edge of a graph that keeps no weights and no times. */
  public static PlainEdge bare(int copies) {
    return new PlainEdge(copies, 1, ChangeColumns.NO_TIME);
  }
}
