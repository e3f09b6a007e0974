package dev.linchpin.core.internal.algorithm.biconnectivity;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.BlockEngine;
import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockTracker;
import dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks.CycleWalks;
import dev.linchpin.core.internal.algorithm.biconnectivity.repair.RepairEngine;
import dev.linchpin.core.internal.algorithm.components.ComponentAnalysis;
import dev.linchpin.core.internal.analysis.AnalysisDefinition;
import dev.linchpin.core.internal.analysis.AnalysisDefinition.Need;
import dev.linchpin.core.internal.analysis.AssemblyContext;
import dev.linchpin.core.internal.groups.GroupKind;
import dev.linchpin.core.internal.groups.GroupTracker;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.schema.EventShapes;
import dev.linchpin.core.internal.spi.schema.ResultTable;
import dev.linchpin.core.internal.spi.schema.ResultTable.Column;
import dev.linchpin.core.internal.spi.schema.Shape;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Blocks, bridges and cut vertices. */
public final class BiconnectivityAnalysis implements AnalysisDefinition<BlockTracker> {
  public static final BiconnectivityAnalysis DEFINITION = new BiconnectivityAnalysis();

  private BiconnectivityAnalysis() {}

  @Override
  public Analysis analysis() {
    return Analysis.BICONNECTIVITY;
  }

  @Override
  public int snapshotBit() {
    return 1;
  }

  @Override
  public Set<Need> needs() {
    return Set.of(Need.LINKS);
  }

  @Override
  public BlockTracker assemble(AssemblyContext parts) {
    Graph graph = parts.graph();
    BlockTracker tracker = new BlockTracker(graph, parts.workers());
    // Of all engines, that one builds the least beside the forest.
    BlockEngine engine =
        parts.takesWindows()
            ? parts.options().given().get(GraphOptions.BLOCK_ENGINE)
            : BlockEngine.PATH_SEARCH;
    if (engine == BlockEngine.CYCLE_WALKS) {
      parts.add(() -> new CycleWalks(graph, tracker.forest(), parts.workers(), parts.tuning()));
    } else {
      Partition trees = trees(parts);
      parts.add(
          () ->
              new RepairEngine(
                  graph, tracker.forest(), trees, engine, parts.workers(), parts.tuning()));
    }
    return tracker;
  }

  @Override
  public void count(BlockTracker tracker, Map<String, Number> counts) {
    counts.put("blocks", tracker.blocks());
    counts.put("bridges", tracker.bridges());
    counts.put("cut_vertices", tracker.cutVertices());
  }

  @Override
  public Map<EventType, Shape<? extends GraphEvent>> events() {
    Map<EventType, Shape<? extends GraphEvent>> events = GroupKind.BLOCK.shapes();
    events.put(EventType.BLOCK_JOINED, EventShapes.MEMBERSHIP);
    events.put(EventType.BLOCK_LEFT, EventShapes.MEMBERSHIP);
    events.put(EventType.BRIDGE_ADDED, EventShapes.BRIDGE);
    events.put(EventType.BRIDGE_REMOVED, EventShapes.BRIDGE);
    events.put(EventType.CUT_VERTEX_ADDED, EventShapes.CUT_VERTEX);
    events.put(EventType.CUT_VERTEX_REMOVED, EventShapes.CUT_VERTEX);
    return events;
  }

  @Override
  public List<ResultTable> tables() {
    Column vertex = Column.vertex("vertex");
    return List.of(
        ResultTable.ofSet(
            "bridges",
            EventType.BRIDGE_ADDED,
            EventType.BRIDGE_REMOVED,
            Column.vertex("source"),
            Column.vertex("target")),
        ResultTable.ofSet(
            "cut_vertices", EventType.CUT_VERTEX_ADDED, EventType.CUT_VERTEX_REMOVED, vertex),
        ResultTable.ofSet(
            "blocks", EventType.BLOCK_JOINED, EventType.BLOCK_LEFT, Column.group("block"), vertex));
  }

  /** Repair needs the forest's trees, which are the components, even if nobody is told of them. */
  private static Partition trees(AssemblyContext parts) {
    if (ComponentAnalysis.comeFromBlocks(parts.options())) {
      return parts.tracker(ComponentAnalysis.DEFINITION).groups();
    }
    GroupTracker own = ComponentAnalysis.newTracker(parts);
    parts.addUnreported(own);
    return own.groups();
  }
}
