package dev.linchpin.flink.internal.config;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.BlockEngine;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.Engine;
import dev.linchpin.core.internal.util.Workers;
import java.io.Serializable;
import java.util.EnumSet;
import java.util.Set;

/** How every graph of a job is built. */
public record GraphSettings(
    Set<Analysis> analyses,
    boolean directed,
    boolean parallelEdges,
    boolean dropIsolated,
    boolean expiry,
    Engine engine,
    BlockEngine blockEngine)
    implements Serializable {

  public GraphSettings {
    analyses = EnumSet.copyOf(analyses);
  }

  public DynamicGraph.Builder builder(Workers workers) {
    return DynamicGraph.builder()
        .analyses(analyses.toArray(Analysis[]::new))
        .directed(directed)
        .parallelEdges(parallelEdges)
        .dropIsolated(dropIsolated)
        .expiry(expiry)
        .engine(engine)
        .blockEngine(blockEngine)
        .workers(workers);
  }
}
