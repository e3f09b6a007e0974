package dev.linchpin.sql;

import dev.linchpin.sql.internal.function.ResultFunction;

/**
 * The columns {@code source} and {@code target}: the links whose loss would split a component,
 * smaller end first.
 */
public final class Bridges extends ResultFunction {
  private static final long serialVersionUID = 1;

  /** For {@code CREATE FUNCTION}. */
  public Bridges() {
    super("bridges");
  }
}
