package dev.linchpin.core.internal.runtime;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.Component;
import dev.linchpin.core.ComponentStats;
import dev.linchpin.core.Separator;
import dev.linchpin.core.WeakSpot;
import dev.linchpin.core.internal.adjacency.VertexDirectory.Found;
import dev.linchpin.core.internal.adjacency.VertexLocations;
import dev.linchpin.core.internal.algorithm.biconnectivity.BiconnectivityAnalysis;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockTracker;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.WeakSpotRanking;
import dev.linchpin.core.internal.algorithm.components.ComponentAnalysis;
import dev.linchpin.core.internal.algorithm.search.ComponentLists;
import dev.linchpin.core.internal.algorithm.search.ShortestPath;
import dev.linchpin.core.internal.analysis.AnalysisDefinition;
import dev.linchpin.core.internal.groups.GroupTracker;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.storage.small.SmallComponent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Puts each question to what holds its vertices: a tracker, or their packed component. A graph that
 * was loaded for one question may lack the tracker, if a search answers sooner than that is built.
 */
public final class GraphQueries {
  private final GraphRuntime analyses;

  /** Only reads the analyses. */
  public GraphQueries(GraphRuntime analyses) {
    this.analyses = analyses;
  }

  /** Whether two vertices share a group of this analysis. */
  public boolean together(AnalysisDefinition<GroupTracker> analysis, Found a, Found b) {
    if (analysis.analysis() == Analysis.COMPONENTS && analyses.leavesOut(Analysis.COMPONENTS)) {
      return !path(a, b).isEmpty();
    }
    GroupTracker tracker = analyses.tracker(analysis);
    if (areNumbered(a, b)) {
      return tracker.together(a.location(), b.location());
    }
    return arePackedTogether(a, b)
        && (analysis.analysis() == Analysis.COMPONENTS
            || packed(a).together(analysis.analysis(), a.ref(), b.ref()));
  }

  /** A present vertex's group of this analysis. */
  public Component groupOf(AnalysisDefinition<GroupTracker> analysis, Found vertex, int limit) {
    GroupTracker tracker = analyses.tracker(analysis);
    return vertex.location() >= 0
        ? tracker.groupOf(vertex.location(), limit)
        : packed(vertex).groupOf(analysis.analysis(), vertex.ref(), limit);
  }

  /** Whether two vertices share a block, or are one vertex. */
  public boolean biconnected(Found a, Found b) {
    BlockTracker blocks = blocks();
    if (areNumbered(a, b)) {
      return a.equals(b) || blocks.together(a.location(), b.location());
    }
    return arePackedTogether(a, b) && (a.equals(b) || packed(a).shareBlock(a.ref(), b.ref()));
  }

  /** Whether a bridge joins two vertices. */
  public boolean isBridge(Found a, Found b) {
    if (analyses.leavesOut(Analysis.BICONNECTIVITY)) {
      return (analyses.edge(a, b).copies() > 0 || analyses.edge(b, a).copies() > 0)
          && cutsOffAny(trial -> trial.failEdge(a, b));
    }
    BlockTracker blocks = blocks();
    if (areNumbered(a, b)) {
      return !a.equals(b) && blocks.isBridge(a.location(), b.location());
    }
    return arePackedTogether(a, b) && packed(a).isBridge(a.ref(), b.ref());
  }

  /** Whether a vertex's loss would split its component. */
  public boolean isCutVertex(Found vertex) {
    if (analyses.leavesOut(Analysis.BICONNECTIVITY)) {
      return vertex.location() != VertexLocations.NONE
          && cutsOffAny(trial -> trial.failVertex(vertex));
    }
    BlockTracker blocks = blocks();
    return vertex.location() >= 0
        ? blocks.isCutVertex(vertex.location())
        : VertexLocations.isSmall(vertex.location()) && packed(vertex).isCutVertex(vertex.ref());
  }

  /** What every path between two present vertices crosses, in order from the first. */
  public List<Separator> separators(Found a, Found b) {
    BlockTracker blocks = blocks();
    if (areNumbered(a, b)) {
      return blocks.separators(a.location(), b.location());
    }
    return arePackedTogether(a, b) ? packed(a).separators(a.ref(), b.ref()) : List.of();
  }

  /** The bridges and cut vertices whose loss cuts off the most, worst first. */
  public List<WeakSpot> weakSpots(int top) {
    WeakSpotRanking ranking =
        new WeakSpotRanking(analyses.graph().vertices().directory().ids(), top);
    blocks().rank(IntStream.range(0, analyses.graph().vertices().limit()).toArray(), ranking);
    analyses.packed().rank(ranking);
    return ranking.top();
  }

  /** The same, within a present vertex's component. */
  public List<WeakSpot> weakSpots(Found vertex, int top) {
    BlockTracker blocks = blocks();
    WeakSpotRanking ranking =
        new WeakSpotRanking(analyses.graph().vertices().directory().ids(), top);
    if (vertex.location() >= 0) {
      blocks.rank(
          new ComponentLists(analyses.graph(), analyses.keptComponents()).around(vertex.location()),
          ranking);
    } else {
      packed(vertex).rank(ranking);
    }
    return ranking.top();
  }

  /** A shortest path between two present vertices. */
  public List<String> path(Found a, Found b) {
    analyses.requireLinks();
    if (!areNumbered(a, b)) {
      return arePackedTogether(a, b) ? packed(a).path(a.ref(), b.ref()) : List.of();
    }
    Partition components = analyses.keptComponents();
    return components != null
            && components.groupOf(a.location()) != components.groupOf(b.location())
        ? List.of()
        : new ShortestPath(analyses.graph()).between(a.location(), b.location());
  }

  /** The counts of every component, in the order of their ids. */
  public List<ComponentStats> componentStats() {
    GroupTracker components = analyses.tracker(ComponentAnalysis.DEFINITION);
    List<ComponentStats> all = new ArrayList<>();
    for (int group = 0; group < components.groups().labelLimit(); group++) {
      if (components.groups().size(group) > 0) {
        all.add(statsOf(components, group));
      }
    }
    analyses.packed().forEachStats(all::add);
    all.sort(Comparator.comparingLong(ComponentStats::id));
    return all;
  }

  static boolean areNumbered(Found a, Found b) {
    return (a.location() | b.location()) >= 0;
  }

  static boolean arePackedTogether(Found a, Found b) {
    return a.location() == b.location() && VertexLocations.isSmall(a.location());
  }

  private boolean cutsOffAny(Consumer<OutageQuery> failure) {
    OutageQuery trial = new OutageQuery(analyses);
    failure.accept(trial);
    return trial.outage(null, 0).cutOff() > 0;
  }

  private ComponentStats statsOf(GroupTracker components, int group) {
    BlockTracker blocks = analyses.trackerIfRun(BiconnectivityAnalysis.DEFINITION);
    Partition groups = components.groups();
    long ends = 0;
    int bridges = 0;
    int cutVertices = 0;
    for (int v = groups.first(group); v != Partition.NONE; v = groups.next(v)) {
      ends += analyses.graph().successors().degree(v);
      bridges += blocks != null && blocks.hangsFromBridge(v) ? 1 : 0;
      cutVertices += blocks != null && blocks.isCutVertex(v) ? 1 : 0;
    }
    long edges = analyses.options().directed() ? ends : ends / 2;
    return new ComponentStats(
        components.idOf(group), groups.size(group), edges, bridges, cutVertices);
  }

  private SmallComponent packed(Found vertex) {
    return analyses.packed().at(vertex.location());
  }

  private BlockTracker blocks() {
    return analyses.tracker(BiconnectivityAnalysis.DEFINITION);
  }
}
