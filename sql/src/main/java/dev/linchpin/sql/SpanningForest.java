package dev.linchpin.sql;

import dev.linchpin.sql.internal.function.ResultFunction;

/**
 * The columns {@code source}, {@code target} and {@code weight}: the links of the minimum spanning
 * forest, smaller end first.
 */
public final class SpanningForest extends ResultFunction {
  private static final long serialVersionUID = 1;

  /** For {@code CREATE FUNCTION}. */
  public SpanningForest() {
    super("forest");
  }
}
