package dev.linchpin.core.internal.algorithm.twoedge;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.algorithm.biconnectivity.BiconnectivityAnalysis;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockTracker;
import dev.linchpin.core.internal.analysis.AnalysisDefinition;
import dev.linchpin.core.internal.analysis.AnalysisDefinition.Need;
import dev.linchpin.core.internal.analysis.AssemblyContext;
import dev.linchpin.core.internal.groups.GroupKind;
import dev.linchpin.core.internal.groups.GroupTracker;
import dev.linchpin.core.internal.spi.schema.EventShapes;
import dev.linchpin.core.internal.spi.schema.ResultTable;
import dev.linchpin.core.internal.spi.schema.Shape;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** 2-edge-connected components. */
public final class TwoEdgeAnalysis implements AnalysisDefinition<GroupTracker> {
  public static final TwoEdgeAnalysis DEFINITION = new TwoEdgeAnalysis();

  private TwoEdgeAnalysis() {}

  @Override
  public Analysis analysis() {
    return Analysis.TWO_EDGE;
  }

  @Override
  public int snapshotBit() {
    return 4;
  }

  @Override
  public Set<Need> needs() {
    return Set.of(Need.LINKS);
  }

  @Override
  public GroupTracker assemble(AssemblyContext parts) {
    BlockForest forest = blocks(parts).forest();
    GroupTracker tracker =
        new GroupTracker(parts.graph().vertices(), GroupKind.TWO_EDGE, EventType.TWO_EDGE_ASSIGNED);
    parts.addDerived(
        () -> new TwoEdgeTrees(parts.graph(), forest, tracker.groups(), parts.tuning()));
    return tracker;
  }

  @Override
  public void count(GroupTracker tracker, Map<String, Number> counts) {
    counts.put("two_edge_components", tracker.count());
    counts.put("largest_two_edge_component", tracker.largest());
  }

  @Override
  public Map<EventType, Shape<? extends GraphEvent>> events() {
    Map<EventType, Shape<? extends GraphEvent>> events = GroupKind.TWO_EDGE.shapes();
    events.put(EventType.TWO_EDGE_ASSIGNED, EventShapes.ASSIGNMENT);
    return events;
  }

  @Override
  public List<ResultTable> tables() {
    return List.of(
        ResultTable.ofAssignments("two_edge_components", EventType.TWO_EDGE_ASSIGNED, "component"));
  }

  private static BlockTracker blocks(AssemblyContext parts) {
    if (parts.options().runs(Analysis.BICONNECTIVITY)) {
      return parts.tracker(BiconnectivityAnalysis.DEFINITION);
    }
    BlockTracker own = BiconnectivityAnalysis.DEFINITION.assemble(parts);
    parts.addUnreported(own);
    return own;
  }
}
