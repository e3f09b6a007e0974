package dev.linchpin.core.internal.algorithm.components;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.BlockEngine;
import dev.linchpin.core.Engine;
import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.algorithm.components.auto.AutoForest;
import dev.linchpin.core.internal.algorithm.components.blocked.BlockedClusterForest;
import dev.linchpin.core.internal.algorithm.components.cluster.ClusterForest;
import dev.linchpin.core.internal.algorithm.components.rooted.RootedForest;
import dev.linchpin.core.internal.analysis.AnalysisDefinition;
import dev.linchpin.core.internal.analysis.AnalysisDefinition.Need;
import dev.linchpin.core.internal.analysis.AssemblyContext;
import dev.linchpin.core.internal.analysis.Structure;
import dev.linchpin.core.internal.groups.GroupKind;
import dev.linchpin.core.internal.groups.GroupTracker;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.schema.EventShapes;
import dev.linchpin.core.internal.spi.schema.ResultTable;
import dev.linchpin.core.internal.spi.schema.Shape;
import dev.linchpin.core.internal.util.Tuning;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Connected components. */
public final class ComponentAnalysis implements AnalysisDefinition<GroupTracker> {
  public static final ComponentAnalysis DEFINITION = new ComponentAnalysis();

  private ComponentAnalysis() {}

  /**
   * Whether the components need no engine, since the repair of blocks keeps them as a by-product.
   */
  public static boolean comeFromBlocks(GraphOptions options) {
    return options.runs(Analysis.COMPONENTS)
        && (options.runs(Analysis.BICONNECTIVITY) || options.runs(Analysis.TWO_EDGE))
        && options.given().get(GraphOptions.ENGINE) == Engine.AUTO
        && options.given().get(GraphOptions.BLOCK_ENGINE) != BlockEngine.CYCLE_WALKS;
  }

  /** A tracker of components that no structure writes yet. */
  public static GroupTracker newTracker(AssemblyContext parts) {
    return new GroupTracker(
        parts.graph().vertices(), GroupKind.COMPONENT, EventType.COMPONENT_ASSIGNED);
  }

  @Override
  public Analysis analysis() {
    return Analysis.COMPONENTS;
  }

  @Override
  public int snapshotBit() {
    return 0;
  }

  @Override
  public Set<Need> needs() {
    return Set.of(Need.LINKS);
  }

  @Override
  public GroupTracker assemble(AssemblyContext parts) {
    GroupTracker tracker = newTracker(parts);
    if (!comeFromBlocks(parts.options())) {
      parts.add(() -> engine(parts, tracker.groups()));
    }
    return tracker;
  }

  @Override
  public void count(GroupTracker tracker, Map<String, Number> counts) {
    counts.put("components", tracker.count());
    counts.put("largest_component", tracker.largest());
  }

  @Override
  public Map<EventType, Shape<? extends GraphEvent>> events() {
    Map<EventType, Shape<? extends GraphEvent>> events = GroupKind.COMPONENT.shapes();
    events.put(EventType.COMPONENT_ASSIGNED, EventShapes.ASSIGNMENT);
    return events;
  }

  @Override
  public List<ResultTable> tables() {
    return List.of(
        ResultTable.ofAssignments("components", EventType.COMPONENT_ASSIGNED, "component"));
  }

  private static Structure engine(AssemblyContext parts, Partition components) {
    Graph graph = parts.graph();
    Tuning tuning = parts.tuning();
    return switch (parts.options().given().get(GraphOptions.ENGINE)) {
      case AUTO -> new AutoForest(graph, components, tuning);
      case ROOTED_FOREST -> new RootedForest(graph, components, tuning);
      case CLUSTER_FOREST -> ClusterForest.of(graph, components, tuning);
      case BLOCKED_CLUSTER_FOREST ->
          BlockedClusterForest.of(graph, components, parts.workers(), tuning);
    };
  }
}
