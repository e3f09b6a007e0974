package dev.linchpin.core.internal.algorithm.msf;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.analysis.AnalysisDefinition;
import dev.linchpin.core.internal.analysis.AssemblyContext;
import dev.linchpin.core.internal.spi.schema.EventShapes;
import dev.linchpin.core.internal.spi.schema.ResultTable;
import dev.linchpin.core.internal.spi.schema.ResultTable.Column;
import dev.linchpin.core.internal.spi.schema.Shape;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The minimum spanning forest. */
public final class ForestAnalysis implements AnalysisDefinition<ForestTracker> {
  public static final ForestAnalysis DEFINITION = new ForestAnalysis();

  private ForestAnalysis() {}

  @Override
  public Analysis analysis() {
    return Analysis.FOREST;
  }

  @Override
  public int snapshotBit() {
    return 3;
  }

  @Override
  public Set<Need> needs() {
    return Set.of(Need.LINKS, Need.WEIGHTS);
  }

  @Override
  public ForestTracker assemble(AssemblyContext parts) {
    ForestTracker tracker = new ForestTracker(parts.graph());
    parts.add(() -> new MinimumForest(parts.graph(), tracker, parts.workers(), parts.tuning()));
    return tracker;
  }

  @Override
  public void count(ForestTracker tracker, Map<String, Number> counts) {
    counts.put("forest_edges", tracker.edges());
    counts.put("forest_weight", tracker.weight());
  }

  @Override
  public Map<EventType, Shape<? extends GraphEvent>> events() {
    return Map.of(
        EventType.FOREST_EDGE_ADDED,
        EventShapes.FOREST_EDGE,
        EventType.FOREST_EDGE_REMOVED,
        EventShapes.FOREST_EDGE);
  }

  @Override
  public List<ResultTable> tables() {
    return List.of(
        new ResultTable(
            "forest",
            EventType.FOREST_EDGE_ADDED,
            EventType.FOREST_EDGE_REMOVED,
            2,
            List.of(
                Column.vertex("source"),
                Column.vertex("target"),
                new Column("weight", "weight", ResultTable.Content.WEIGHT))));
  }
}
