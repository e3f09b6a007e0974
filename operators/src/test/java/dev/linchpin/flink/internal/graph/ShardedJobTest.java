package dev.linchpin.flink.internal.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.Outage;
import dev.linchpin.core.Summary;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.core.testkit.Seeds;
import dev.linchpin.flink.EdgeChange;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.LinchpinEvent.Answer;
import dev.linchpin.flink.LinchpinEvent.WindowClosed;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.ChunkBuilder;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.LatePolicy;
import dev.linchpin.flink.internal.config.OptionWordings;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.WindowSize;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.config.Windowing.Clock;
import dev.linchpin.flink.internal.graph.HarnessedJob.Tick;
import dev.linchpin.flink.internal.sharding.ShardKey;
import dev.linchpin.flink.internal.sharding.SparseGraphWarning;
import dev.linchpin.flink.internal.window.JobCounter;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The job with shards, beside the job with none on the same messages. */
class ShardedJobTest {
  private static final Options COUNTED =
      new Options(OptionWordings.FLAGS).with(Settings.WINDOW, WindowSize.count(4));

  private final Random lag = Seeds.random();

  static IntStream seeds() {
    return Seeds.consecutive(8);
  }

  /**
   * Each stream is several runs, whose times overlap. It has late changes, rejections and
   * questions. A third begin with no shards, some of those in a budget that makes components
   * spilled.
   */
  @ParameterizedTest
  @MethodSource("seeds")
  void hasTheEventsOfTheJobWithNoShardsThroughFailuresAndRescales(int seed) throws Exception {
    Random random = new Random(HashCommon.mix(seed + 1));
    Options options = randomOptions(random, List.of(Clock.values()).get(seed % 5 % 3));
    Settings plain = new Settings(options);
    Settings sharded =
        new Settings(options.with(Settings.SHARDS, List.of(1, 3, 6, 10).get(seed % 4)));
    List<List<Object>> runs = randomRuns(random, plain);

    List<LinchpinEvent> expected = play(runs, () -> plain, 0, false, random);
    Settings first =
        random.nextBoolean() ? plain : new Settings(options.with(Settings.MEMORY_BUDGET, 200_000L));
    int[] unshardedStarts = {seed % 3 == 0 ? 1 + random.nextInt(3) : 0};
    List<LinchpinEvent> found =
        play(runs, () -> unshardedStarts[0]-- > 0 ? first : sharded, 12, seed % 24 == 0, random);
    assertThat(Streams.byGraph(found)).isEqualTo(Streams.byGraph(expected));
  }

  @Test
  void migratesAGraphWithSpilledComponents() throws Exception {
    Options options = COUNTED.with(Settings.WINDOW, WindowSize.count(100));
    List<EdgeChange> changes = new ArrayList<>();
    for (int pair = 0; pair < 6050; pair++) {
      changes.add(EdgeChange.add("u" + pair % 4000, "v" + pair % 3000));
    }
    HarnessedJob.Checkpoint saved;
    try (Subtask small =
        new Subtask(new Settings(options.with(Settings.MEMORY_BUDGET, 150_000L)))) {
      small.send(changes.subList(0, 2950));
      assertThat(small.total(JobCounter.COMPONENT_EVICTIONS)).isGreaterThan(1000);
      saved = new HarnessedJob.Checkpoint(List.of(List.of(small.checkpoint())));
    }
    Settings sharded = new Settings(options.with(Settings.SHARDS, 3));
    try (HarnessedJob job = new HarnessedJob(sharded, 2, saved, true, lag)) {
      job.sendAll(chunks(changes.subList(2950, changes.size()), false));
      job.send(Watermark.MAX_WATERMARK);
      List<LinchpinEvent> all =
          Streams.expected(new Settings(options), changes.stream().map(c -> c.withTime(0)).toList())
              .get("default");
      List<LinchpinEvent> found = job.events();
      assertThat(found)
          .hasSizeGreaterThan(3000)
          .isEqualTo(all.subList(all.size() - found.size(), all.size()));
      assertThat(Stream.of("header", "pages", "cold").flatMap(job::keysOfTheRouter)).isEmpty();
      assertThat(job.keysOfTheRouter("position")).containsExactly("default");
    }
  }

  @Test
  void refusesWhatACertificateCannotAnswer() throws Exception {
    List<EdgeChange> clique = new ArrayList<>();
    IntStream.range(0, 144).forEach(n -> clique.add(EdgeChange.add(n / 12, n % 12)));
    try (HarnessedJob job =
        new HarnessedJob(new Settings(COUNTED.with(Settings.SHARDS, 1)), 1, null, false, lag)) {
      eventsOf(job, chunks(clique, false));
      job.send(new Inbound.Ask(Question.path("0", "1")));
      job.send(new Inbound.Ask(Question.whatIfVertices(List.of("0", "1"), 5)));
      job.send(new Inbound.Ask(Question.whatIfEdges(List.of("0", "1", "0", "2"), 5)));
      assertThat(job.events())
          .extracting(
              answer ->
                  ((Answer) answer)
                      .error()
                      .replace(
                          " cannot be answered with --shards, which keeps the edges apart", ""))
          .containsExactly(
              "path", "what-if-vertex of several vertices", "what-if-edge of several edges");
      for (int other = 1; other < 12; other++) {
        job.send(new Inbound.Ask(Question.whatIfEdges(List.of("0", "" + other), 5)));
      }
      assertThat(job.events())
          .hasSize(11)
          .allMatch(answer -> new Outage(0, List.of()).equals(((Answer) answer).value()));
    }
  }

  @Test
  void stateIsBoundToItsShardsAndTakesNoSecondInitialGraph() throws Exception {
    Options three = COUNTED.with(Settings.SHARDS, 3);
    HarnessedJob.Checkpoint saved;
    try (HarnessedJob job = new HarnessedJob(new Settings(three), 3, null, false, lag)) {
      job.sendAll(chunks(Collections.nCopies(4, EdgeChange.add(1, 2)), false));
      saved = job.checkpoint();
    }
    assertThatThrownBy(
            () ->
                new HarnessedJob(
                    new Settings(three.with(Settings.SHARDS, 6)), 1, saved, false, lag))
        .hasMessage("--shards is 6 in this run, but the state was saved with 3");
    assertThatThrownBy(() -> new HarnessedJob(new Settings(COUNTED), 1, saved, false, lag))
        .hasMessage("--shards is none in this run, but the state was saved with 3");
    for (int vertex = 3; vertex < 9; vertex++) {
      try (HarnessedJob job =
          new HarnessedJob(
              new Settings(three.with(Settings.INITIAL, true)), 3, saved, false, lag)) {
        List<Object> initial = chunks(List.of(EdgeChange.add(0, vertex)), true);
        assertThatThrownBy(() -> eventsOf(job, initial))
            .hasMessageStartingWith("--initial comes too late");
      }
    }
  }

  @Test
  void anInitialGraphMayBeLargerThanAWindowButShardsMustFitTogether() throws Exception {
    Random random = Seeds.random();
    List<EdgeChange> dense =
        Stream.generate(() -> EdgeChange.add(random.nextInt(300), random.nextInt(300)))
            .limit(200_000)
            .toList();
    Options options = COUNTED.with(Settings.INITIAL, true).with(Settings.SHARDS, 3);
    try (HarnessedJob job =
        new HarnessedJob(
            new Settings(options.with(Settings.MEMORY_BUDGET, 4L << 20)), 1, null, false, lag)) {
      for (int from = 0; from < dense.size(); from += 4000) {
        job.sendAll(chunks(dense.subList(from, from + 4000), true));
      }
      job.send(new Watermark(Windowing.START));
      assertThat(job.events())
          .last()
          .matches(last -> ((WindowClosed) last).changes() == dense.size());
    }
    try (HarnessedJob job =
        new HarnessedJob(
            new Settings(COUNTED.with(Settings.SHARDS, 3).with(Settings.MEMORY_BUDGET, 250_000L)),
            1,
            null,
            false,
            lag)) {
      assertThatThrownBy(() -> eventsOf(job, chunks(dense.subList(0, 20_000), false)))
          .hasMessageContainingAll("the shards of graph 'default'", "raise the parallelism");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 6, 10, 128})
  void eachOfAsManySubtasksGetsOneShard(int shards) {
    for (String graph : List.of("default", "a/1/2", "")) {
      List<String> keys =
          IntStream.range(0, shards)
              .mapToObj(n -> new ShardKey(graph, n).text(shards, 128))
              .toList();
      assertThat(keys)
          .extracting(key -> KeyGroupRangeAssignment.assignKeyToParallelOperator(key, 128, shards))
          .doesNotHaveDuplicates();
      assertThat(ShardKey.of(keys.get(2))).isEqualTo(new ShardKey(graph, 2));
    }
  }

  @ParameterizedTest
  @CsvSource({"0.95, 0, 1", "150, 1000000, 0"})
  void aNoticeTellsOfASparseGraphButNotOfADenseOneThatIsBeingLoaded(
      double density, int mostVertices, int notices) {
    List<String> said = new ArrayList<>();
    SparseGraphWarning notice =
        new SparseGraphWarning(new Settings(COUNTED.with(Settings.SHARDS, 6)), said::add);
    for (long edges = 10_000; edges < 150_000_000; edges += 10_000) {
      double vertices =
          mostVertices == 0
              ? (double) edges / density
              : mostVertices * -Math.expm1(-2.0 * (double) edges / mostVertices);
      long merged = Math.min(edges, 5 * (long) vertices);
      notice.afterWindow(
          "g", Summary.of(Map.of("vertices", (int) vertices, "edges", merged)), edges);
    }
    assertThat(said).hasSize(notices);
    notice.atEnd();
    assertThat(said)
        .hasSize(notices)
        .allMatch(text -> text.startsWith("graph 'g' is too sparse for --shards"));
  }

  private static List<LinchpinEvent> play(
      List<List<Object>> runs,
      Supplier<Settings> nextSettings,
      int oneInSoMany,
      boolean onDisk,
      Random random)
      throws Exception {
    FailingJob job = new FailingJob(nextSettings, oneInSoMany, onDisk, random);
    List<LinchpinEvent> committed = new ArrayList<>();
    for (List<Object> steps : runs) {
      committed.addAll(job.run(steps));
    }
    return committed;
  }

  private static Options randomOptions(Random random, Clock clock) {
    Set<Analysis> analyses =
        EnumSet.of(List.of(Analysis.values()).get(random.nextInt(Analysis.values().length)));
    Arrays.stream(Analysis.values()).filter(each -> random.nextBoolean()).forEach(analyses::add);
    Options options =
        new Options(OptionWordings.FLAGS)
            .with(GraphOptions.ANALYSES, analyses)
            .with(GraphOptions.DIRECTED, analyses.contains(Analysis.SCC) || random.nextInt(4) == 0)
            .with(GraphOptions.PARALLEL_EDGES, random.nextInt(3) == 0)
            .with(GraphOptions.DROP_ISOLATED, random.nextInt(3) == 0)
            .with(GraphOptions.THREADS, 1)
            .with(Settings.INITIAL, random.nextInt(3) == 0)
            .with(Settings.LATE, List.of(LatePolicy.values()).get(random.nextInt(3)))
            .with(Settings.WINDOW, new WindowSize(1 + random.nextInt(60), clock != Clock.COUNT))
            .with(Settings.CLOCK, clock);
    return clock == Clock.COUNT || random.nextInt(3) == 0
        ? options
        : options.with(Settings.EDGE_TTL, 40L + random.nextInt(300));
  }

  private static List<List<Object>> randomRuns(Random random, Settings settings) {
    Clock clock = settings.windowing().clock();
    int graphs = 1 + random.nextInt(3);
    List<EdgeChange> changes = new ArrayList<>();
    for (EdgeChange change : Streams.random(random, 900, graphs, 6 + random.nextInt(25))) {
      EdgeChange weighted = change.withWeight(random.nextInt(4));
      EdgeChange delayed =
          weighted.withTime(
              change.time().orElseThrow() - (random.nextInt(20) == 0 ? random.nextInt(200) : 0));
      changes.add(change.graph().equals("g0") ? delayed.withGraph("default") : delayed);
    }
    List<List<Object>> runs = new ArrayList<>();
    long now = 0;
    for (int from = 0; from < changes.size(); ) {
      List<Object> steps = new ArrayList<>(List.of(new Tick(now += 500)));
      int end = Math.min(changes.size(), from + 100 + random.nextInt(600));
      boolean startsLate = settings.get(Settings.INITIAL) && runs.isEmpty();
      for (int to; from < end; from = to) {
        to = Math.min(end, from + 1 + random.nextInt(40));
        steps.addAll(
            chunks(changes.subList(from, to), startsLate && (from == 0 || random.nextBoolean())));
        startsLate &= random.nextInt(3) > 0;
        if (random.nextInt(5) == 0 && clock != Clock.ARRIVAL) {
          steps.add(new Inbound.Rejection("bad", "row " + to, "?"));
        }
        boolean timeMoves =
            clock == Clock.EVENT && settings.get(Settings.LATE) != LatePolicy.REOPEN;
        if (!startsLate) {
          steps.add(
              new Watermark(
                  timeMoves ? changes.get(to - 1).time().orElseThrow() - 5 : Windowing.START));
        }
        if (clock == Clock.ARRIVAL && !startsLate) {
          steps.add(new Tick(now += 60 + random.nextInt(40)));
        }
      }
      Stream.of(
              Question.summary(),
              Question.weakSpots(3),
              Question.component("1", 9),
              Question.whatIfVertices(List.of("2"), 9),
              Question.isBridge("1", "2"))
          .forEach(
              question ->
                  steps.add(1 + random.nextInt(steps.size()), new Inbound.Ask(question.atEnd())));
      steps.add(Watermark.MAX_WATERMARK);
      runs.add(steps);
    }
    return runs;
  }

  private static List<Object> chunks(List<EdgeChange> changes, boolean initial) {
    ChunkBuilder chunks = new ChunkBuilder(initial, true);
    for (EdgeChange c : changes) {
      chunks.locateBy(() -> "row ", () -> Math.floorMod(c.source().hashCode(), 1000));
      chunks.add(
          c.graph(),
          c.op(),
          c.source(),
          c.target(),
          c.weight(),
          c.time().orElse(ChangeColumns.NO_TIME));
    }
    List<Object> messages = new ArrayList<>();
    chunks.drain(messages::add);
    return messages;
  }

  private static List<LinchpinEvent> eventsOf(HarnessedJob job, List<Object> steps)
      throws Exception {
    job.sendAll(steps);
    return job.events();
  }
}
