package dev.linchpin.sql;

import dev.linchpin.sql.internal.function.ResultFunction;

/**
 * The columns {@code vertex} and {@code component}: the 2-edge-connected component of each vertex,
 * which is what stays connected to it without the bridges.
 */
public final class TwoEdgeComponents extends ResultFunction {
  private static final long serialVersionUID = 1;

  /** For {@code CREATE FUNCTION}. */
  public TwoEdgeComponents() {
    super("two_edge_components");
  }
}
