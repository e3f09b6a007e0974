package dev.linchpin.core.internal.algorithm.components;

import static dev.linchpin.core.Analysis.BICONNECTIVITY;
import static dev.linchpin.core.Analysis.COMPONENTS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.Engine;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.util.Tuning;
import dev.linchpin.core.testkit.Invariants;
import dev.linchpin.core.testkit.Oracle;
import dev.linchpin.core.testkit.OracleCheck;
import dev.linchpin.core.testkit.RandomStream;
import dev.linchpin.core.testkit.StreamWindow;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Every window is followed by each engine's invariant check: size, blocked edges and the rest. */
class ComponentEnginesTest {
  @Property(tries = 65)
  void agreeWithTheOracle(@ForAll long seed) {
    withEveryEngine(new OracleCheck(seed, COMPONENTS)).run();
  }

  @Property(tries = 7)
  void agreeOnGraphsWithHubs(@ForAll long seed) {
    withEveryEngine(new OracleCheck(seed, COMPONENTS)).size(400, 25).run();
  }

  @Property(tries = 3)
  void runBesideAnotherAnalysis(@ForAll long seed) {
    withEveryEngine(new OracleCheck(seed, COMPONENTS, BICONNECTIVITY)).run();
  }

  @Property(tries = 10)
  void takeOverFromEachOtherAcrossARestore(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    GraphOptions options = OracleCheck.randomOptions(random, Set.of(COMPONENTS));
    RandomStream stream = new RandomStream(random.nextLong(), 80, options.expiry());
    Oracle oracle = new Oracle(options);
    DynamicGraph graph = OracleCheck.builder(options).build();
    for (int number = 0; number < 40; number++) {
      if (number % 3 == 0) {
        Engine next = List.of(Engine.values()).get(random.nextInt(Engine.values().length));
        byte[] snapshot = OracleCheck.snapshot(graph);
        graph =
            OracleCheck.builder(options).engine(next).restore(new ByteArrayInputStream(snapshot));
      }
      StreamWindow window = stream.next();
      assertThat(apply(graph, window.toBatch())).isEqualTo(oracle.apply(window));
    }
  }

  /** Large enough for a dozen levels, paired branches and long searches. */
  @Property(tries = 6)
  void giveTheSameEventsWhileALargeGraphFillsAndDrains(@ForAll long seed) {
    Random random = new Random(seed);
    List<List<Integer>> absent = largeGraph(random);
    List<List<Integer>> present = new ArrayList<>();
    int window = absent.size() / 20;
    List<DynamicGraph> graphs = new ArrayList<>();
    for (Engine engine : Engine.values()) {
      Tuning tuning = new Tuning(Tuning.Rebuild.NEVER, random.nextBoolean());
      graphs.add(
          DynamicGraph.builder()
              .analyses(COMPONENTS)
              .engine(engine)
              .tuning(tuning)
              .threads(3)
              .build());
    }
    for (int number = 0; number < 60; number++) {
      ChangeBatch batch = new ChangeBatch();
      int additions = number < 20 ? window : number < 35 ? window / 2 : window / 8;
      int removals = number < 20 ? window / 8 : number < 35 ? window / 2 : window;
      transfer(present, absent, removals, random).forEach(e -> batch.remove(e.get(0), e.get(1)));
      transfer(absent, present, additions, random).forEach(e -> batch.add(e.get(0), e.get(1)));
      List<GraphEvent> expected = apply(graphs.get(0), batch);
      for (DynamicGraph graph : graphs.subList(1, graphs.size())) {
        assertThat(apply(graph, batch)).isEqualTo(expected);
      }
    }
    graphs.forEach(DynamicGraph::close);
  }

  private static OracleCheck withEveryEngine(OracleCheck trial) {
    for (Engine engine : Engine.values()) {
      trial.with(graph -> graph.engine(engine));
    }
    return trial;
  }

  private static List<GraphEvent> apply(DynamicGraph graph, ChangeBatch batch) {
    List<GraphEvent> events = new ArrayList<>();
    graph.apply(batch, events::add);
    Invariants.check(graph);
    return events;
  }

  /** A grid, a social graph, a ring with a few chords, or a few hubs that share all the rest. */
  private static List<List<Integer>> largeGraph(Random random) {
    int vertices = 500 + random.nextInt(2500);
    int shape = random.nextInt(4);
    Set<List<Integer>> edges = new LinkedHashSet<>();
    for (int i = 0; i < 4 * vertices; i++) {
      int u = random.nextInt(vertices);
      int v =
          switch (shape) {
            case 0 -> u + (random.nextBoolean() ? 1 : (int) Math.sqrt(vertices));
            case 1 -> (int) (vertices * Math.pow(random.nextDouble(), 4));
            case 2 -> random.nextInt(50) == 0 ? random.nextInt(vertices) : u + 1;
            default -> random.nextInt(3);
          };
      edges.add(List.of(Math.min(u, v), Math.max(u, v)));
    }
    return new ArrayList<>(edges);
  }

  private static <T> List<T> transfer(List<T> from, List<T> to, int count, Random random) {
    Collections.shuffle(from, random);
    List<T> tail = from.subList(Math.max(0, from.size() - count), from.size());
    List<T> moved = List.copyOf(tail);
    tail.clear();
    to.addAll(moved);
    return moved;
  }
}
