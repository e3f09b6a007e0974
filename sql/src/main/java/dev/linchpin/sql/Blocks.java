package dev.linchpin.sql;

import dev.linchpin.sql.internal.function.ResultFunction;

/**
 * The columns {@code block} and {@code vertex}: the members of each biconnected component of three
 * vertices or more.
 */
public final class Blocks extends ResultFunction {
  private static final long serialVersionUID = 1;

  /** For {@code CREATE FUNCTION}. */
  public Blocks() {
    super("blocks");
  }
}
