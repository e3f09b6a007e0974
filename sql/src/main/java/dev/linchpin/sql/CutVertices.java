package dev.linchpin.sql;

import dev.linchpin.sql.internal.function.ResultFunction;

/** The column {@code vertex}: the vertices whose loss would split a component. */
public final class CutVertices extends ResultFunction {
  private static final long serialVersionUID = 1;

  /** For {@code CREATE FUNCTION}. */
  public CutVertices() {
    super("cut_vertices");
  }
}
