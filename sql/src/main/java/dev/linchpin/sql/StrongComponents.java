package dev.linchpin.sql;

import dev.linchpin.sql.internal.function.ResultFunction;

/**
 * The columns {@code vertex} and {@code component}: the strongly connected component of each
 * vertex, where a row leads from its source to its target.
 */
public final class StrongComponents extends ResultFunction {
  private static final long serialVersionUID = 1;

  /** For {@code CREATE FUNCTION}. */
  public StrongComponents() {
    super("sccs");
  }
}
