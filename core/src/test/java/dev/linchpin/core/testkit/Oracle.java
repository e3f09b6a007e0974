package dev.linchpin.core.testkit;

import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The exact events of each window, from recomputing everything and comparing with the last. */
public final class Oracle {
  private final ModelGraph model;
  private final ExpectedGroups components = new ExpectedGroups("COMPONENT");
  private final ExpectedGroups blocks = new ExpectedGroups("BLOCK");
  private final ExpectedGroups sccs = new ExpectedGroups("SCC");
  private final ExpectedGroups twoEdge = new ExpectedGroups("TWO_EDGE");
  private RecomputedGraph truth;

  public Oracle(GraphOptions options) {
    model = new ModelGraph(options);
    truth = new RecomputedGraph(model);
  }

  public ModelGraph model() {
    return model;
  }

  public RecomputedGraph truth() {
    return truth;
  }

  public Map<Long, Set<String>> componentsById() {
    return components.groups();
  }

  public Map<Long, Set<String>> blocksById() {
    return blocks.groups();
  }

  public Map<Long, Set<String>> sccsById() {
    return sccs.groups();
  }

  public Map<Long, Set<String>> twoEdgeById() {
    return twoEdge.groups();
  }

  public List<GraphEvent> apply(StreamWindow window) {
    RecomputedGraph before = truth;
    model.apply(window);
    truth = new RecomputedGraph(model);
    List<GraphEvent> events = new ArrayList<>();
    hubs(EventType.HUB_REMOVED, before, truth, events);
    hubs(EventType.HUB_ADDED, truth, before, events);
    components.advance(truth.components, events);
    blocks.advance(truth.blocks, events);
    bridges(EventType.BRIDGE_REMOVED, before, truth, events);
    bridges(EventType.BRIDGE_ADDED, truth, before, events);
    cutVertices(EventType.CUT_VERTEX_REMOVED, before, truth, events);
    cutVertices(EventType.CUT_VERTEX_ADDED, truth, before, events);
    sccs.advance(truth.sccs, events);
    forest(EventType.FOREST_EDGE_REMOVED, before, truth, events);
    forest(EventType.FOREST_EDGE_ADDED, truth, before, events);
    twoEdge.advance(truth.twoEdge, events);
    return events;
  }

  private static void hubs(
      EventType type, RecomputedGraph in, RecomputedGraph notIn, List<GraphEvent> events) {
    in.hubs.stream()
        .filter(vertex -> !notIn.hubs.contains(vertex))
        .forEach(vertex -> events.add(new GraphEvent.Hub(type, vertex)));
  }

  private static void bridges(
      EventType type, RecomputedGraph in, RecomputedGraph notIn, List<GraphEvent> events) {
    in.bridges.stream()
        .filter(link -> !notIn.bridges.contains(link))
        .forEach(link -> events.add(new GraphEvent.Bridge(type, link.get(0), link.get(1))));
  }

  private static void cutVertices(
      EventType type, RecomputedGraph in, RecomputedGraph notIn, List<GraphEvent> events) {
    in.cutVertices.stream()
        .filter(vertex -> !notIn.cutVertices.contains(vertex))
        .forEach(vertex -> events.add(new GraphEvent.CutVertex(type, vertex)));
  }

  private static void forest(
      EventType type, RecomputedGraph in, RecomputedGraph notIn, List<GraphEvent> events) {
    in.forest.forEach(
        (link, weight) -> {
          if (!weight.equals(notIn.forest.get(link))) {
            events.add(new GraphEvent.ForestEdge(type, link.get(0), link.get(1), weight));
          }
        });
  }
}
