package dev.linchpin.core.internal.spi;

import dev.linchpin.core.Analysis;
import java.util.Set;

/**
 * What questions read of a graph, beside its edges.
 *
 * @param componentIds whether they show the id of a component; no question shows another group's
 */
public record QueryNeeds(Set<Analysis> analyses, boolean componentIds) {
  /** Enough for any question. */
  public static final QueryNeeds ALL = new QueryNeeds(Set.of(Analysis.values()), true);

  /** These analyses, and no id. */
  public static QueryNeeds of(Analysis... analyses) {
    return new QueryNeeds(Set.of(analyses), false);
  }
}
