package dev.linchpin.core.internal.runtime;

import static dev.linchpin.core.internal.adjacency.VertexIds.NONE;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.Component;
import dev.linchpin.core.ComponentStats;
import dev.linchpin.core.Separator;
import dev.linchpin.core.WeakSpot;
import dev.linchpin.core.internal.adjacency.PlainEdge;
import dev.linchpin.core.internal.adjacency.VertexDirectory.Found;
import dev.linchpin.core.internal.adjacency.VertexLocations;
import dev.linchpin.core.internal.algorithm.Analyses;
import dev.linchpin.core.internal.algorithm.search.ComponentView;
import dev.linchpin.core.internal.algorithm.search.FirstIds;
import dev.linchpin.core.internal.algorithm.search.SeparatorSearch;
import dev.linchpin.core.internal.algorithm.search.ShortestPath;
import dev.linchpin.core.internal.algorithm.search.WeakSpotRanking;
import dev.linchpin.core.internal.algorithm.search.WeakSpotSearch;
import dev.linchpin.core.internal.analysis.AnalysisDefinition;
import dev.linchpin.core.internal.groups.GroupTracker;
import dev.linchpin.core.internal.groups.PartitionView;
import dev.linchpin.core.internal.util.Scratch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/**
 * Answers each question on the {@link ComponentView} of its vertices. A graph that was loaded for
 * one question may lack an analysis, if a search answers sooner than that is built.
 */
public final class GraphQueries {
  private final GraphRuntime graph;
  private final LargeComponentsView large;

  /** For one thread, until the graph changes. It only reads. */
  public GraphQueries(GraphRuntime graph) {
    this.graph = graph;
    large = new LargeComponentsView(graph);
  }

  /** The view that has a present vertex. */
  public ComponentView viewOf(Found vertex) {
    return vertex.location() >= 0 ? large : graph.small().at(vertex.location());
  }

  /** Whether two vertices share a group of this analysis. */
  public boolean together(AnalysisDefinition<GroupTracker> analysis, Found a, Found b) {
    boolean ofComponents = analysis.analysis() == Analysis.COMPONENTS;
    if (ofComponents && graph.leavesOut(Analysis.COMPONENTS)) {
      return !path(a, b).isEmpty();
    }
    requireRun(analysis);
    // A small component need not be read to know that it is connected.
    return (ofComponents && a.location() == b.location() && a.location() != NONE)
        || ofPair(
            a,
            b,
            false,
            (view, u, v) -> view.groups(analysis).groupOf(u) == view.groups(analysis).groupOf(v));
  }

  /** A present vertex's group of this analysis. Listing any members takes a pass over it. */
  public Component groupOf(AnalysisDefinition<GroupTracker> analysis, Found vertex, int limit) {
    requireRun(analysis);
    ComponentView view = viewOf(vertex);
    PartitionView groups = view.groups(analysis);
    int group = groups.groupOf(view.vertexOf(vertex));
    FirstIds members = new FirstIds(view.ids(), limit);
    for (int v = groups.first(group); v != NONE && limit > 0; v = groups.next(v)) {
      members.add(view.ref(v));
    }
    return new Component(view.idOf(analysis, group), groups.size(group), members.take());
  }

  /** Whether two vertices share a block, or are one vertex. */
  public boolean biconnected(Found a, Found b) {
    requireRun(Analyses.BICONNECTIVITY);
    return ofPair(
        a,
        b,
        false,
        (view, u, v) -> {
          int block = view.commonBlock(u, v);
          return u == v || (block != NONE && view.blocks().size(block) > 1);
        });
  }

  /** Whether a bridge joins two vertices. */
  public boolean isBridge(Found a, Found b) {
    if (graph.leavesOut(Analysis.BICONNECTIVITY)) {
      return copiesBetween(a, b) > 0 && cutsOffAny(trial -> trial.failEdge(a, b));
    }
    requireRun(Analyses.BICONNECTIVITY);
    return ofPair(a, b, false, (view, u, v) -> u != v && view.isBridge(view.commonBlock(u, v)));
  }

  /** Whether a vertex's loss would split its component. */
  public boolean isCutVertex(Found vertex) {
    if (graph.leavesOut(Analysis.BICONNECTIVITY)) {
      return vertex.location() != NONE && cutsOffAny(trial -> trial.failVertex(vertex));
    }
    requireRun(Analyses.BICONNECTIVITY);
    return ofPair(vertex, vertex, false, (view, u, v) -> view.isCutVertex(u));
  }

  /** What every path between two vertices crosses, in order from the first. */
  public List<Separator> separators(Found a, Found b) {
    requireRun(Analyses.BICONNECTIVITY);
    return ofPair(a, b, List.of(), (view, u, v) -> new SeparatorSearch(view).between(u, v));
  }

  /** The bridges and cut vertices whose loss cuts off the most, worst first. */
  public List<WeakSpot> weakSpots(int top) {
    requireRun(Analyses.BICONNECTIVITY);
    WeakSpotRanking ranking = new WeakSpotRanking(large.ids(), top);
    forEachView(
        view -> {
          // At least one vertex stays, besides a cut vertex; the one bridge of a pair cuts off one.
          if (ranking.mayTake(Math.max(1, view.vertexLimit() - 2))) {
            new WeakSpotSearch(view, Scratch.ascending(view.vertexLimit())).offerAll(ranking);
          }
        });
    return ranking.top();
  }

  /** The same, within a present vertex's component. */
  public List<WeakSpot> weakSpots(Found vertex, int top) {
    requireRun(Analyses.BICONNECTIVITY);
    ComponentView view = viewOf(vertex);
    WeakSpotRanking ranking = new WeakSpotRanking(view.ids(), top);
    new WeakSpotSearch(view, view.componentAround(view.vertexOf(vertex))).offerAll(ranking);
    return ranking.top();
  }

  /** A shortest path between two vertices. */
  public List<String> path(Found a, Found b) {
    graph.requireLinks();
    return ofPair(
        a,
        b,
        List.of(),
        (view, u, v) ->
            view.mayBeConnected(u, v) ? new ShortestPath(view).between(u, v) : List.of());
  }

  /** The counts of every component, in the order of their ids. */
  public List<ComponentStats> componentStats() {
    List<ComponentStats> all = new ArrayList<>();
    forEachView(
        view -> {
          PartitionView components = view.groups(Analyses.COMPONENTS);
          for (int group = 0; group < components.labelLimit(); group++) {
            if (components.size(group) > 0) {
              all.add(statsOf(view, components, group));
            }
          }
        });
    all.sort(Comparator.comparingLong(ComponentStats::id));
    return all;
  }

  /** The edge from one vertex to another, even if a hub hides it. */
  public PlainEdge edge(Found source, Found target) {
    return ofPair(source, target, PlainEdge.NONE, ComponentView::edge);
  }

  /** The copies of the edges between two vertices, in either direction. */
  long copiesBetween(Found a, Found b) {
    return (long) edge(a, b).copies() + (graph.options().directed() ? edge(b, a).copies() : 0);
  }

  /** Whether the analyses see a link between two vertices. */
  boolean areLinked(Found a, Found b) {
    return ofPair(a, b, false, ComponentView::areLinked);
  }

  /** A number that stands for a present vertex's component. */
  int componentOf(Found vertex) {
    return vertex.location() < 0
        ? vertex.location()
        : large.components().labelOf(vertex.location());
  }

  @FunctionalInterface
  private interface PairQuestion<T> {
    T ask(ComponentView view, int u, int v);
  }

  /** Vertices that are absent, or lie in different views, have nothing to do with each other. */
  private <T> T ofPair(Found a, Found b, T ifApart, PairQuestion<T> question) {
    if ((a.location() | b.location()) < 0
        && (a.location() != b.location() || !VertexLocations.isSmall(a.location()))) {
      return ifApart;
    }
    ComponentView view = viewOf(a);
    return question.ask(view, view.vertexOf(a), view.vertexOf(b));
  }

  private void forEachView(Consumer<ComponentView> action) {
    action.accept(large);
    graph.small().forEachView(action);
  }

  private void requireRun(AnalysisDefinition<?> analysis) {
    var unused = graph.tracker(analysis);
  }

  private boolean cutsOffAny(Consumer<OutageQuery> failure) {
    OutageQuery trial = new OutageQuery(graph);
    failure.accept(trial);
    return trial.outage(null, 0).cutOff() > 0;
  }

  private ComponentStats statsOf(ComponentView view, PartitionView components, int group) {
    boolean countsSeparators = graph.options().runs(Analysis.BICONNECTIVITY);
    long ends = 0;
    int bridges = 0;
    int cutVertices = 0;
    for (int v = components.first(group); v != NONE; v = components.next(v)) {
      ends += view.outDegree(v);
      bridges += countsSeparators ? view.bridgesAt(v) : 0;
      cutVertices += countsSeparators && view.isCutVertex(v) ? 1 : 0;
    }
    long edges = graph.options().directed() ? ends : ends / 2;
    long id = view.idOf(Analyses.COMPONENTS, group);
    return new ComponentStats(id, components.size(group), edges, bridges, cutVertices);
  }
}
