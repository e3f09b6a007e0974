package dev.linchpin.core.internal.graph;

import dev.linchpin.core.Analysis;
import java.util.Set;

/**
 * The options that decide what a graph means. A snapshot fits only the options it was made with.
 */
public record GraphOptions(
    Set<Analysis> analyses,
    boolean directed,
    boolean parallelEdges,
    boolean dropIsolated,
    boolean expiry) {

  public boolean runs(Analysis analysis) {
    return analyses.contains(analysis);
  }

  /** Only the spanning forest reads weights, so nothing else pays for them. */
  public boolean weighted() {
    return runs(Analysis.FOREST);
  }

  /** Whether some analysis reads the graph as undirected. */
  public boolean needsLinks() {
    return !analyses.equals(Set.of(Analysis.SCC));
  }
}
