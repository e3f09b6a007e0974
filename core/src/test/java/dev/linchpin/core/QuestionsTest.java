package dev.linchpin.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.registry.Registry;
import dev.linchpin.core.internal.util.Tuning;
import dev.linchpin.core.testkit.ExpectedAnswers;
import dev.linchpin.core.testkit.Ids;
import dev.linchpin.core.testkit.Oracle;
import dev.linchpin.core.testkit.OracleCheck;
import dev.linchpin.core.testkit.RandomStream;
import dev.linchpin.core.testkit.RecomputedGraph;
import dev.linchpin.core.testkit.StreamWindow;
import it.unimi.dsi.fastutil.HashCommon;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.jgrapht.Graph;
import org.jgrapht.GraphPath;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.alg.shortestpath.BFSShortestPath;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.MaskSubgraph;
import org.junit.jupiter.api.Test;

/** Every question against an answer found by taking things away and searching again. */
class QuestionsTest {
  @Property(tries = 50)
  void answersAgreeWithBruteForce(@ForAll long seed) throws IOException {
    Random random = new Random(HashCommon.mix(seed));
    Set<Analysis> analyses =
        Set.of(Analysis.COMPONENTS, Analysis.BICONNECTIVITY, Analysis.TWO_EDGE);
    GraphOptions options =
        Registry.resolve(
            OracleCheck.randomOptions(random, analyses)
                .given()
                .with(GraphOptions.MAX_DEGREE, OracleCheck.randomLimit(random, 4)));
    RandomStream stream = new RandomStream(random.nextLong(), 24, options.expiry());
    Oracle oracle = new Oracle(options);
    int smallComponentLimit = List.of(0, 3, 6, 32).get(random.nextInt(4));
    Tuning tuning = new Tuning(Tuning.Rebuild.WHEN_CHEAPER, false, smallComponentLimit);
    DynamicGraph.Builder builder = OracleCheck.builder(options).tuning(tuning);
    DynamicGraph graph = builder.build();
    for (int number = 0; number < 20; number++) {
      StreamWindow window = stream.next();
      oracle.apply(window);
      graph.apply(window.toBatch());
      if (random.nextInt(8) == 0) {
        graph = builder.restore(new ByteArrayInputStream(OracleCheck.snapshot(graph)));
      }
      for (int i = 0; i < 8; i++) {
        checkPair(graph, oracle, stream.anyVertex(), stream.anyVertex(), random.nextInt(6));
      }
      List<WeakSpot> spots = weakSpots(oracle.truth());
      assertThat(graph.weakSpots(Integer.MAX_VALUE)).isEqualTo(spots);
      assertThat(graph.weakSpots(2)).isEqualTo(spots.stream().limit(2).toList());
      checkComponents(graph, oracle, spots);
      checkDescription(graph, oracle);
    }
  }

  @Test
  void theEdgeBetweenTwoCliquesIsTheWorstWeakSpot() {
    ChangeBatch batch = new ChangeBatch().add(4, 5);
    for (int u = 0; u < 10; u++) {
      for (int v = u - u % 5; v < u; v++) {
        batch.add(u, v);
      }
    }
    try (DynamicGraph graph = DynamicGraph.builder().build()) {
      graph.apply(batch);
      assertThat(graph.weakSpots(10))
          .containsExactly(
              new WeakSpot(new Separator(List.of("4", "5")), 5, List.of(5, 5)),
              new WeakSpot(new Separator(List.of("4")), 4, List.of(5, 4)),
              new WeakSpot(new Separator(List.of("5")), 4, List.of(5, 4)));
    }
  }

  @Test
  void theWeakSpotsOfOneSmallComponentAmongManyAreItsOwn() {
    ChangeBatch paths = new ChangeBatch();
    IntStream.range(0, 4000).filter(v -> v % 40 > 0).forEach(v -> paths.add(v - 1, v));
    DynamicGraph graph = DynamicGraph.builder().build();
    graph.apply(paths);

    assertThat(graph.weakSpots("85", 1))
        .containsExactly(new WeakSpot(new Separator(List.of("99", "100")), 20, List.of(20, 20)));
  }

  @Test
  void aQuestionNamesTheAnalysisOrTheVertexThatIsMissing() {
    try (DynamicGraph graph = DynamicGraph.builder().analyses(Analysis.COMPONENTS).build()) {
      graph.apply(new ChangeBatch().add(1, 2));
      assertThatIllegalStateException()
          .isThrownBy(() -> graph.isBridge(1, 2))
          .withMessage("the biconnectivity analysis is not run on this graph");
      assertThatThrownBy(() -> graph.component("zed", 3))
          .isInstanceOf(NoSuchElementException.class)
          .hasMessage("the graph has no vertex 'zed'");
    }
  }

  private static void checkPair(DynamicGraph graph, Oracle oracle, String a, String b, int limit) {
    RecomputedGraph truth = oracle.truth();
    boolean known = truth.links.containsVertex(a) && truth.links.containsVertex(b);
    assertThat(graph.contains(a)).isEqualTo(truth.links.containsVertex(a));
    assertThat(graph.connected(a, b)).isEqualTo(known && reaches(truth.links, a, b));
    assertThat(graph.biconnected(a, b))
        .isEqualTo(known && (a.equals(b) || together(truth.blocks, a, b)));
    assertThat(graph.isBridge(a, b)).isEqualTo(truth.bridges.contains(Ids.link(a, b)));
    assertThat(graph.isCutVertex(a)).isEqualTo(truth.cutVertices.contains(a));
    assertThat(graph.twoEdgeConnected(a, b)).isEqualTo(together(truth.twoEdge, a, b));
    if (known) {
      assertThat(graph.twoEdgeComponent(a, limit))
          .isEqualTo(groupOf(oracle.twoEdgeById(), a, limit));
      assertThat(graph.component(a, limit)).isEqualTo(groupOf(oracle.componentsById(), a, limit));
      assertThat(graph.separators(a, b)).isEqualTo(separators(truth, a, b));
    }
  }

  private static void checkComponents(DynamicGraph graph, Oracle oracle, List<WeakSpot> spots) {
    List<ComponentStats> expected = new ArrayList<>();
    oracle
        .componentsById()
        .forEach(
            (id, members) -> {
              expected.add(new ExpectedAnswers(oracle).stats(id, members));
              assertThat(graph.weakSpots(members.iterator().next(), 5))
                  .isEqualTo(
                      spots.stream()
                          .filter(spot -> members.containsAll(spot.separator().vertices()))
                          .limit(5)
                          .toList());
            });
    List<ComponentStats> stats = new ArrayList<>();
    graph.componentStats(stats::add);
    assertThat(stats).isEqualTo(expected);
  }

  private static boolean together(List<Set<String>> groups, String a, String b) {
    return groups.stream().anyMatch(group -> group.contains(a) && group.contains(b));
  }

  private static Component groupOf(Map<Long, Set<String>> groups, String vertex, int limit) {
    Map.Entry<Long, Set<String>> home =
        groups.entrySet().stream()
            .filter(entry -> entry.getValue().contains(vertex))
            .findAny()
            .orElseThrow();
    List<String> members = home.getValue().stream().sorted(Ids.ORDER).limit(limit).toList();
    return new Component(home.getKey(), home.getValue().size(), members);
  }

  private static List<Separator> separators(RecomputedGraph truth, String a, String b) {
    GraphPath<String, DefaultEdge> path = BFSShortestPath.findPathBetween(truth.links, a, b);
    List<String> way = path == null ? List.of() : path.getVertexList();
    List<Separator> separators = new ArrayList<>();
    for (int i = 1; i < way.size(); i++) {
      List<String> link = List.copyOf(way.subList(i - 1, i + 1));
      if (truth.bridges.contains(Ids.link(link.get(0), link.get(1)))) {
        separators.add(new Separator(link));
      }
      List<String> vertex = List.of(way.get(i));
      if (i < way.size() - 1 && !reaches(without(truth, vertex), a, b)) {
        separators.add(new Separator(vertex));
      }
    }
    return separators;
  }

  private static List<WeakSpot> weakSpots(RecomputedGraph truth) {
    List<List<String>> separators = new ArrayList<>(truth.bridges);
    truth.cutVertices.forEach(vertex -> separators.add(List.of(vertex)));
    List<WeakSpot> spots = new ArrayList<>();
    for (List<String> lost : separators) {
      Set<String> whole = new ConnectivityInspector<>(truth.links).connectedSetOf(lost.get(0));
      List<Integer> sides =
          new ConnectivityInspector<>(without(truth, lost))
              .connectedSets().stream()
                  .filter(whole::containsAll)
                  .map(Set::size)
                  .sorted(Comparator.reverseOrder())
                  .toList();
      int cutOff = sides.stream().skip(1).mapToInt(Integer::intValue).sum();
      spots.add(new WeakSpot(new Separator(lost), cutOff, sides));
    }
    spots.sort(Comparator.comparingInt(spot -> -spot.cutOff()));
    return spots;
  }

  private static Graph<String, DefaultEdge> without(RecomputedGraph truth, List<String> lost) {
    DefaultEdge link = lost.size() == 2 ? truth.links.getEdge(lost.get(0), lost.get(1)) : null;
    return new MaskSubgraph<>(truth.links, v -> lost.equals(List.of(v)), e -> e.equals(link));
  }

  private static boolean reaches(Graph<String, DefaultEdge> links, String a, String b) {
    return new ConnectivityInspector<>(links).pathExists(a, b);
  }

  private static void checkDescription(DynamicGraph graph, Oracle oracle) {
    List<GraphEvent> expected = new ArrayList<>();
    oracle.truth().hubs.forEach(hub -> expected.add(new GraphEvent.Hub(EventType.HUB_ADDED, hub)));
    created(EventType.COMPONENT_CREATED, oracle.componentsById(), expected);
    assigned(EventType.COMPONENT_ASSIGNED, oracle.componentsById(), expected);
    created(EventType.BLOCK_CREATED, oracle.blocksById(), expected);
    for (Map.Entry<Long, Set<String>> block : oracle.blocksById().entrySet()) {
      for (String vertex : block.getValue().stream().sorted(Ids.ORDER).toList()) {
        expected.add(new GraphEvent.Membership(EventType.BLOCK_JOINED, vertex, block.getKey()));
      }
    }
    for (List<String> link : oracle.truth().bridges) {
      expected.add(new GraphEvent.Bridge(EventType.BRIDGE_ADDED, link.get(0), link.get(1)));
    }
    for (String vertex : oracle.truth().cutVertices) {
      expected.add(new GraphEvent.CutVertex(EventType.CUT_VERTEX_ADDED, vertex));
    }
    created(EventType.TWO_EDGE_CREATED, oracle.twoEdgeById(), expected);
    assigned(EventType.TWO_EDGE_ASSIGNED, oracle.twoEdgeById(), expected);
    List<GraphEvent> described = new ArrayList<>();
    graph.describe(described::add);
    assertThat(described).isEqualTo(expected);
  }

  private static void assigned(
      EventType type, Map<Long, Set<String>> groups, List<GraphEvent> out) {
    groups.values().stream()
        .flatMap(Set::stream)
        .sorted(Ids.ORDER)
        .forEach(
            vertex ->
                out.add(
                    new GraphEvent.Assignment(
                        type, vertex, groupOf(groups, vertex, 0).id(), null)));
  }

  private static void created(EventType type, Map<Long, Set<String>> groups, List<GraphEvent> out) {
    groups.forEach((id, group) -> out.add(new GraphEvent.Group(type, id, group.size(), List.of())));
  }
}
