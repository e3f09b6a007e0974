package dev.linchpin.core.internal.assembly;

import dev.linchpin.core.Analysis;
import java.util.Set;

/**
 * What questions read of a graph, beside its edges.
 *
 * @param componentIds whether they show the id of a component; no question shows another group's
 */
public record Reads(Set<Analysis> analyses, boolean componentIds) {
  /** Enough for any question. */
  public static final Reads ALL = new Reads(Set.of(Analysis.values()), true);

  /** These analyses, and no id. */
  public static Reads of(Analysis... analyses) {
    return new Reads(Set.of(analyses), false);
  }
}
