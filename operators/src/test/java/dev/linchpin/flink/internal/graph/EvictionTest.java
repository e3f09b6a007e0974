package dev.linchpin.flink.internal.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.ManagedGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.core.internal.util.SizeLimits;
import dev.linchpin.core.testkit.Seeds;
import dev.linchpin.flink.EdgeChange;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.OptionWordings;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.WindowSize;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.output.Outputs;
import dev.linchpin.flink.internal.output.TypedOutput;
import dev.linchpin.flink.internal.state.GraphState;
import dev.linchpin.flink.internal.window.JobCounter;
import dev.linchpin.flink.internal.wire.EventSerializer;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.util.AbstractStreamOperatorTestHarness;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Graphs of small components that are many times larger than the budget. */
class EvictionTest {
  private static final int GROUP = 5;

  static IntStream seeds() {
    return Seeds.consecutive(2);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void givesTheSameEventsThroughRestoresAndRescales(int seed) throws Exception {
    Random random = new Random(HashCommon.mix(seed));
    Set<Analysis> analyses =
        seed % 2 == 0 ? GraphOptions.ANALYSES.fallback() : Set.of(Analysis.values());
    // With a TTL, a window also needs the components whose edges expire.
    Options options =
        options(1, seed % 2 == 0 ? 36_000 : seed % 4 == 1 ? 110_000 : 140_000)
            .with(Settings.WINDOW, new WindowSize(12, true))
            .with(GraphOptions.ANALYSES, analyses)
            .with(GraphOptions.DIRECTED, analyses.contains(Analysis.SCC))
            .with(GraphOptions.PARALLEL_EDGES, random.nextBoolean())
            .with(GraphOptions.DROP_ISOLATED, random.nextBoolean())
            .with(GraphOptions.EDGE_IDS, seed % 3 == 1)
            .with(GraphOptions.MAX_DEGREE, seed % 5 < 2 ? 8 : Integer.MAX_VALUE);
    Settings settings =
        new Settings(seed % 4 == 3 ? options.with(Settings.EDGE_TTL, 2500L) : options);
    List<EdgeChange> changes = inGroups(random, 4000, 1 + seed % 3, settings);

    List<LinchpinEvent> events = new ArrayList<>();
    long evictions = 0;
    long loads = 0;
    OperatorSubtaskState saved = null;
    int before = 1;
    for (int from = 0, stage = 0; from < changes.size(); from += 1000, stage++) {
      int parallelism = 1 + stage % 2;
      List<OperatorSubtaskState> parts = new ArrayList<>();
      for (int index = 0; index < parallelism; index++) {
        OperatorSubtaskState part =
            saved == null
                ? null
                : AbstractStreamOperatorTestHarness.repartitionOperatorState(
                    saved, Subtask.KEY_GROUPS, before, parallelism, index);
        try (Subtask subtask = new Subtask(settings, part, parallelism, index)) {
          parts.add(feed(subtask, changes, from, from + 1000));
          events.addAll(subtask.events());
          evictions += subtask.total(JobCounter.COMPONENT_EVICTIONS);
          loads += subtask.total(JobCounter.COMPONENT_LOADS);
        }
      }
      saved =
          AbstractStreamOperatorTestHarness.repackageState(
              parts.toArray(OperatorSubtaskState[]::new));
      before = parallelism;
    }

    assertThat(Streams.byGraph(events)).isEqualTo(Streams.expected(settings, changes));
    assertThat(Math.min(loads, evictions)).isGreaterThan(changes.size() / 8);
  }

  @Test
  void questionsBringBackWhatTheyName() throws Exception {
    Random random = Seeds.random();
    List<EdgeChange> changes = inGroups(random, 3000, 1, new Settings(options(20, 0)));
    List<Question> questions = new ArrayList<>(List.of(Question.weakSpots(20), Question.summary()));
    for (EdgeChange edge : changes.subList(0, 200)) {
      List<String> ends = List.of(edge.source(), edge.target());
      questions.add(Question.component(edge.source(), 10));
      questions.add(Question.path(edge.source(), edge.target()));
      questions.add(Question.whatIfEdges(ends, 10));
      questions.add(
          Question.whatIfVertices(ends, 10).withRoot(changes.get(random.nextInt(200)).source()));
    }
    List<List<LinchpinEvent>> answers = new ArrayList<>();
    for (long budget : new long[] {0, 30_000}) {
      try (Subtask subtask = new Subtask(new Settings(options(20, budget)))) {
        subtask.send(changes);
        subtask.events();
        long loads = subtask.total(JobCounter.COMPONENT_LOADS);
        for (Question question : questions) {
          subtask.send(new Inbound.Ask(question.withGraph("g0")));
        }
        answers.add(subtask.events());
        assertThat(subtask.total(JobCounter.COMPONENT_LOADS) > loads + 200).isEqualTo(budget > 0);
      }
    }
    assertThat(answers.get(1)).hasSameSizeAs(questions).isEqualTo(answers.get(0));
  }

  @Test
  @Tag("long")
  void aCheckpointCostsWhatWasTouchedAndARestoreLoadsNoMore() throws Exception {
    Settings settings = new Settings(options(1000, 1_000_000));
    try (Subtask subtask = Subtask.incremental(settings)) {
      subtask.send(pairs(0, 50_000));
      long whole = subtask.checkpointCost();
      // Now and then one also has the tables that RocksDB has compacted.
      long least = whole;
      for (int i = 0; i < 3; i++) {
        subtask.send(pairs(1000 * i, 1000 * (i + 1)));
        least = Math.min(least, subtask.checkpointCost());
      }
      assertThat(least).isLessThan(whole / 10);
    }
    OperatorSubtaskState saved;
    try (Subtask subtask = new Subtask(settings)) {
      subtask.send(pairs(0, 30_000));
      saved = subtask.checkpoint();
    }
    try (Subtask subtask = new Subtask(settings, saved)) {
      subtask.send(pairs(0, 1000));
      assertThat(subtask.windows().get(0).summary().components()).isEqualTo(30_000);
      assertThat(subtask.total(JobCounter.COMPONENT_LOADS)).isEqualTo(1000);
    }
  }

  @Test
  void largeGraphsShareTheBudgetAndAreNotUnloaded() throws Exception {
    try (Subtask subtask = new Subtask(new Settings(options(100, 1_000_000)))) {
      for (int from = 0; from < 20_000; from += 100) {
        for (String graph : List.of("a", "b", "c")) {
          subtask.send(pairs(from, from + 100).stream().map(c -> c.withGraph(graph)).toList());
        }
        subtask.events();
      }
      assertThat(subtask.total(JobCounter.COMPONENT_EVICTIONS)).isGreaterThan(40_000);
      assertThat(subtask.total(JobCounter.EVICTIONS)).isZero();
    }
  }

  @Test
  void namesAVertexOfAComponentThatCannotFit() throws Exception {
    try (Subtask subtask = new Subtask(new Settings(options(100, 500_000)))) {
      subtask.send(pairs(0, 20_000));
      List<EdgeChange> toHub =
          IntStream.range(0, 20_000).mapToObj(n -> EdgeChange.add("a" + n, "NULL")).toList();
      assertThatThrownBy(() -> subtask.send(toHub))
          .isInstanceOf(FatalException.class)
          .hasMessageContainingAll(
              "graph 'default'", "vertex 'NULL'", "--memory-budget", "--max-degree");
    }
  }

  @Test
  void aGraphThatOverfillsAnArrayStopsTheJobWithoutRestarts() throws Exception {
    Settings settings = new Settings(options(1, 0));
    GraphOperator<LinchpinEvent> operator =
        new GraphOperator<>(
            new GraphTopology(settings),
            new Outputs<>(new TypedOutput(Set.of()), null, List.of())) {
          private static final long serialVersionUID = 1;

          @Override
          protected void closeWindow(GraphState<ManagedGraph> state, long index, long now) {
            SizeLimits.length(8, 270_000_000);
          }
        };
    try (var harness =
        new KeyedOneInputStreamOperatorTestHarness<>(operator, Inbound::graph, Types.STRING)) {
      harness.setup(EventSerializer.TYPE.createSerializer(new SerializerConfigImpl()));
      harness.open();
      ChangeColumns change = new ChangeColumns();
      change.append(Op.ADD, 1, 2, 1, ChangeColumns.NO_TIME);
      assertThatThrownBy(
              () -> harness.processElement(new Inbound.Changes("g", change, false, null), 0))
          .isInstanceOf(FatalException.class)
          .hasMessageStartingWith("graph 'g' is too large, whatever the heap: ")
          .hasMessageContaining("200,000,000 vertices");
    }
  }

  private static Options options(int window, long budget) {
    return new Options(OptionWordings.FLAGS)
        .with(Settings.WINDOW, WindowSize.count(window))
        .with(GraphOptions.THREADS, 1)
        .with(Settings.MEMORY_BUDGET, budget);
  }

  /** Sends a part of the changes, with a checkpoint on the way and one at its end. */
  private static OperatorSubtaskState feed(
      Subtask subtask, List<EdgeChange> changes, int from, int to) throws Exception {
    for (int start = from; start < to; start += 100) {
      subtask.send(changes.subList(start, start + 100));
      subtask.watermark(changes.get(start + 99).time().orElseThrow() - 1);
      if (start % 1000 == 700) {
        subtask.checkpoint();
      }
    }
    if (to == changes.size()) {
      for (int key = 0; key < 50; key++) {
        subtask.send(new Inbound.LastTime("key" + key, changes.get(to - 1).time().orElseThrow()));
      }
      subtask.end();
    }
    return subtask.checkpoint();
  }

  /** Every kind of change within 400 groups, and where the degree is limited, edges to one hub. */
  private static List<EdgeChange> inGroups(
      Random random, int count, int graphs, Settings settings) {
    boolean hasHub = settings.get(GraphOptions.MAX_DEGREE) < Integer.MAX_VALUE;
    List<EdgeChange> changes = new ArrayList<>();
    for (int time = 0; time < count; time++) {
      int first = GROUP * random.nextInt(400);
      String a = "v" + (first + random.nextInt(GROUP));
      String b = hasHub && random.nextInt(20) == 0 ? "hub" : "v" + (first + random.nextInt(GROUP));
      int kind = random.nextInt(100);
      EdgeChange change =
          kind < 70
              ? EdgeChange.add(a, b)
              : kind < 97 ? EdgeChange.remove(a, b) : EdgeChange.removeVertex(a);
      if (settings.get(GraphOptions.EDGE_IDS) && kind < 97) {
        change = change.withEdgeId("e" + random.nextInt(3000));
      }
      // The first graph has most of the changes.
      changes.add(
          change.withTime(time).withGraph("g" + Math.max(0, graphs - 1 - random.nextInt(8))));
    }
    return changes;
  }

  private static List<EdgeChange> pairs(int from, int to) {
    return IntStream.range(from, to).mapToObj(n -> EdgeChange.add("a" + n, "b" + n)).toList();
  }
}
