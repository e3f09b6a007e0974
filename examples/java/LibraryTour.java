import dev.linchpin.core.Analysis;
import dev.linchpin.core.BlockEngine;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.ConcurrentGraph;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.Engine;
import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.GraphListener;
import dev.linchpin.core.Summary;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** One short method for each part of the library. */
public class LibraryTour {
  public static void main(String[] args) throws Exception {
    events();
    questions();
    directions();
    edgeIdsAndExpiry();
    snapshots();
    manyThreads();
  }

  /** Each kind of event is a record. Types that the listener does not want are never built. */
  static void events() {
    Set<EventType> wanted =
        EnumSet.of(
            EventType.HUB_ADDED,
            EventType.HUB_REMOVED,
            EventType.COMPONENT_SPLIT,
            EventType.COMPONENT_ASSIGNED,
            EventType.BLOCK_JOINED,
            EventType.BLOCK_LEFT,
            EventType.BRIDGE_ADDED,
            EventType.BRIDGE_REMOVED,
            EventType.CUT_VERTEX_ADDED,
            EventType.CUT_VERTEX_REMOVED,
            EventType.FOREST_EDGE_REMOVED);
    GraphListener listener =
        new GraphListener() {
          @Override
          public boolean wants(EventType type) {
            return wanted.contains(type);
          }

          @Override
          public void onEvent(GraphEvent event) {
            print(event.type(), describe(event));
          }
        };
    try (DynamicGraph graph =
        DynamicGraph.builder()
            .analyses(Analysis.COMPONENTS, Analysis.BICONNECTIVITY, Analysis.FOREST)
            .maxDegree(3)
            .build()) {
      graph.apply(new ChangeBatch().add(1, 2, 0.5).add(2, 3).add(3, 4).add(1, 9, 2.5));
      // Vertex 9 becomes a hub, so no analysis sees its edges.
      graph.apply(new ChangeBatch().add(1, 3).add(4, 5).add(9, 2).add(9, 4).add(9, 5), listener);
    }
  }

  static String describe(GraphEvent event) {
    if (event instanceof GraphEvent.Group group) {
      return "group " + group.id() + " of " + group.size() + ": " + group.parts();
    } else if (event instanceof GraphEvent.Assignment move) {
      return move.vertex() + " from " + move.previous() + " to " + move.id();
    } else if (event instanceof GraphEvent.Membership member) {
      return member.vertex() + " in block " + member.id();
    } else if (event instanceof GraphEvent.Bridge bridge) {
      return bridge.source() + "-" + bridge.target();
    } else if (event instanceof GraphEvent.CutVertex cut) {
      return cut.vertex();
    } else if (event instanceof GraphEvent.ForestEdge edge) {
      return edge.source() + "-" + edge.target() + " of weight " + edge.weight();
    } else if (event instanceof GraphEvent.Hub hub) {
      return hub.vertex();
    }
    return "a kind that a later release has added";
  }

  /** The triangle a, b, c has the tail c, d. */
  static void questions() {
    try (DynamicGraph graph =
        DynamicGraph.builder()
            .analyses(Analysis.COMPONENTS, Analysis.BICONNECTIVITY, Analysis.TWO_EDGE)
            .build()) {
      graph.apply(new ChangeBatch().add("a", "b").add("b", "c").add("c", "a").add("c", "d"));
      print("contains", graph.contains("z"), "connected", graph.connected("a", "d"));
      print("biconnected", graph.biconnected("a", "b"), graph.twoEdgeConnected("a", "d"));
      print("weak", graph.isBridge("c", "d"), graph.isCutVertex("c"), graph.separators("a", "d"));
      print("groups", graph.component("a", 10).members(), graph.twoEdgeComponent("a", 0).size());
      print("worst", graph.weakSpots(1).get(0).cutOff(), graph.weakSpots("a", 1).get(0).sides());
      print("path", graph.path("a", "d"));
      print("without c", graph.whatIfVertices(List.of("c"), "a", 10).members());
      print("without c-d", graph.whatIfEdges(List.of("c", "d"), "d", 10).cutOff());
      graph.componentStats(stats -> print("edges", stats.edges(), "bridges", stats.bridges()));
      Summary summary = graph.summary();
      print(
          "counts",
          summary.vertices(),
          summary.blocks(),
          summary.counts().get("two_edge_components"));
      print("by name", graph.counts().get("largest_component"));
    }
  }

  static void directions() {
    try (DynamicGraph payments =
        DynamicGraph.builder().directed(true).analyses(Analysis.SCC).build()) {
      payments.apply(new ChangeBatch().add("acme", "birch").add("birch", "acme"));
      print("ring", payments.sameScc("acme", "birch"), payments.scc("acme", 10).members());
    }
  }

  static void edgeIdsAndExpiry() {
    try (DynamicGraph network = DynamicGraph.builder().edgeIds(true).parallelEdges(true).build()) {
      network.apply(
          new ChangeBatch().putEdge("c1", "north", "south").putEdge("c2", "north", "south"));
      network.apply(new ChangeBatch().removeEdge("c1"));
      print("one circuit left", network.isBridge("north", "south"));
    }
    try (DynamicGraph calls = DynamicGraph.builder().expiry(true).dropIsolated(true).build()) {
      calls.apply(new ChangeBatch().add("a", "b", 1, 100).add("b", "c", 1, 200).expireBefore(150));
      print("after expiry", calls.contains("a"), calls.contains("c"));
    }
  }

  /** A restored graph may have other engines and threads. */
  static void snapshots() throws IOException {
    ByteArrayOutputStream saved = new ByteArrayOutputStream();
    try (DynamicGraph graph = DynamicGraph.builder().build()) {
      graph.apply(new ChangeBatch().addVertex("a").addVertex("b").removeVertex("b"));
      graph.writeSnapshot(saved);
    }
    try (DynamicGraph again =
        DynamicGraph.builder()
            .threads(2)
            .engine(Engine.AUTO)
            .blockEngine(BlockEngine.AUTO)
            .restore(new ByteArrayInputStream(saved.toByteArray()))) {
      again.describe(event -> print("restored", event.type()));
    }
  }

  static void manyThreads() throws InterruptedException {
    ConcurrentGraph follows = ConcurrentGraph.directed();
    Thread other = new Thread(() -> follows.add("ana", "bo"));
    other.start();
    follows.add("bo", "ana");
    other.join();
    print("mutual", follows.sameScc("ana", "bo"), follows.sccId("cy"));

    ConcurrentGraph friends = ConcurrentGraph.undirected();
    friends.apply(new ChangeBatch().add(1, 2).add(2, 3));
    friends.remove(2, 3);
    friends.addVertex(4);
    friends.removeVertex(3);
    print("friends", friends.connected(1, 2), friends.contains(3), friends.componentId(1));
  }

  static void print(Object... values) {
    System.out.println(String.join(" ", List.of(values).stream().map(String::valueOf).toList()));
  }
}
