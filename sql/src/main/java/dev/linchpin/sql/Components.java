package dev.linchpin.sql;

import dev.linchpin.sql.internal.function.ResultFunction;

/** The columns {@code vertex} and {@code component}: the connected component of each vertex. */
public final class Components extends ResultFunction {
  private static final long serialVersionUID = 1;

  /** For {@code CREATE FUNCTION}. */
  public Components() {
    super("components");
  }
}
