package dev.linchpin.core.internal.algorithm.scc;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.analysis.AnalysisDefinition;
import dev.linchpin.core.internal.analysis.AssemblyContext;
import dev.linchpin.core.internal.groups.GroupKind;
import dev.linchpin.core.internal.groups.GroupTracker;
import dev.linchpin.core.internal.spi.schema.EventShapes;
import dev.linchpin.core.internal.spi.schema.ResultTable;
import dev.linchpin.core.internal.spi.schema.Shape;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Strongly connected components. */
public final class SccAnalysis implements AnalysisDefinition<GroupTracker> {
  public static final SccAnalysis DEFINITION = new SccAnalysis();

  private SccAnalysis() {}

  @Override
  public Analysis analysis() {
    return Analysis.SCC;
  }

  @Override
  public int snapshotBit() {
    return 2;
  }

  @Override
  public Set<Need> needs() {
    return Set.of(Need.DIRECTIONS);
  }

  @Override
  public GroupTracker assemble(AssemblyContext parts) {
    GroupTracker tracker =
        new GroupTracker(parts.graph().vertices(), GroupKind.SCC, EventType.SCC_ASSIGNED);
    parts.add(
        () -> new DynamicSccs(parts.graph(), tracker.groups(), parts.workers(), parts.tuning()));
    return tracker;
  }

  @Override
  public void count(GroupTracker tracker, Map<String, Number> counts) {
    counts.put("sccs", tracker.count());
    counts.put("largest_scc", tracker.largest());
  }

  @Override
  public Map<EventType, Shape<? extends GraphEvent>> events() {
    Map<EventType, Shape<? extends GraphEvent>> events = GroupKind.SCC.shapes();
    events.put(EventType.SCC_ASSIGNED, EventShapes.ASSIGNMENT);
    return events;
  }

  @Override
  public List<ResultTable> tables() {
    return List.of(ResultTable.ofAssignments("sccs", EventType.SCC_ASSIGNED, "scc"));
  }
}
