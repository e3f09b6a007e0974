package dev.linchpin.flink.internal.graph;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.OrderColumns;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.core.testkit.Seeds;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.internal.ChunkBuilder;
import dev.linchpin.flink.internal.config.LatePolicy;
import dev.linchpin.flink.internal.config.OptionWordings;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.WindowSize;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.config.Windowing.Clock;
import dev.linchpin.flink.internal.graph.HarnessedJob.Tick;
import dev.linchpin.flink.internal.graph.TimeOrderOracle.Change;
import dev.linchpin.flink.internal.graph.TimeOrderOracle.Link;
import dev.linchpin.flink.internal.output.ChangeText;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random streams are dealt to partitions that lag, and some changes are delayed further. After each
 * window, through failures and further runs, the events must be those of the oracle's graph.
 */
class TimeOrderTest {
  private static final long NOW = 1_000_000;

  /** What gives the true order. */
  private enum Timing {
    OWN_TIMES,
    /** Partitions keep their order, and between them the times decide. */
    COMMIT_TIMES,
    /** One partition, whose times go back and forth. */
    INPUT_ORDER
  }

  /** The changes of one record. */
  private record Sent(List<Change> changes, int partition, long arrival) {}

  /** A change that was sent, the first window that it can join, and the number of its record. */
  private record Waiting(Change change, long index, int record) {}

  private Random random;
  private Timing timing;
  private boolean spans;
  private Settings settings;
  private String trial;
  private final List<Waiting> waiting = new ArrayList<>();
  private final List<Change> applied = new ArrayList<>();
  private Map<List<String>, Link> links = Map.of();
  private Set<String> vertices = Set.of();
  private int records;
  private long latest = NO_TIME;
  private long now = NOW;

  static IntStream seeds() {
    // Two rare cases: a late interval that outlasts its vertex's removal and is then extended; and
    // a
    // migration to shards while a change waits that a later one in input order has overruled.
    return IntStream.concat(IntStream.of(305514419, 123917695), Seeds.consecutive(60));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyWindowHasTheGraphOfTimeOrder(int seed) throws Exception {
    random = new Random(HashCommon.mix(seed + 1));
    Clock clock = List.of(Clock.COUNT, Clock.EVENT, Clock.ARRIVAL, Clock.EVENT).get(seed % 4);
    timing = random.nextInt(3) > 0 ? Timing.OWN_TIMES : Timing.values()[1 + random.nextInt(2)];
    spans = clock == Clock.EVENT && timing == Timing.OWN_TIMES && random.nextBoolean();
    Options options = randomOptions(clock);
    settings = new Settings(options);
    boolean spilled = random.nextInt(4) == 0;
    Settings plain =
        spilled
            ? new Settings(
                options.with(
                    Settings.MEMORY_BUDGET,
                    options.get(GraphOptions.EDGE_IDS) || clock != Clock.COUNT
                        ? 220_000L
                        : 130_000L))
            : settings;
    boolean mayShard =
        !options.isGiven(GraphOptions.MAX_DEGREE) && !options.get(GraphOptions.EDGE_IDS);
    Settings later =
        mayShard && random.nextInt(3) == 0
            ? new Settings(options.with(Settings.SHARDS, 1 + random.nextInt(6)))
            : plain;
    int[] plainStarts = {random.nextInt(3)};
    FailingJob job =
        new FailingJob(() -> plainStarts[0]-- > 0 ? plain : later, 40, seed % 40 == 0, random);

    trial =
        Settings.FLAGS.stream()
                .filter(option -> !later.get(option).equals(option.fallback()))
                .map(option -> option.name() + "=" + later.get(option))
                .toList()
            + " %s, spans %s, ids %s".formatted(timing, spans, options.get(GraphOptions.EDGE_IDS));
    List<Sent> stream = arrivals(spilled ? 60 : 1);
    try (Workers workers = new Workers(1);
        DynamicGraph expected =
            DynamicGraph.builder()
                .options(options.with(GraphOptions.EDGE_IDS, false))
                .workers(workers)
                .build()) {
      for (int from = 0, to; from < stream.size(); from = to) {
        to = Math.min(stream.size(), from + 100 + random.nextInt(600));
        check(job.run(steps(stream.subList(from, to))), expected);
      }
    }
    assertThat(applied).isNotEmpty();
  }

  private Options randomOptions(Clock clock) {
    boolean directed = random.nextInt(3) == 0;
    Set<Analysis> analyses = EnumSet.of(Analysis.COMPONENTS, Analysis.BICONNECTIVITY);
    if (random.nextBoolean()) {
      analyses.add(Analysis.FOREST);
    }
    if (directed && random.nextBoolean()) {
      analyses.add(Analysis.SCC);
    }
    Options options =
        new Options(OptionWordings.FLAGS)
            .with(GraphOptions.ANALYSES, analyses)
            .with(GraphOptions.DIRECTED, directed)
            .with(GraphOptions.PARALLEL_EDGES, random.nextInt(5) < 2)
            .with(GraphOptions.DROP_ISOLATED, random.nextInt(4) == 0)
            .with(GraphOptions.EDGE_IDS, random.nextInt(4) == 0)
            .with(GraphOptions.THREADS, 1)
            .with(Settings.BOUNDED, true)
            .with(Settings.WINDOW, new WindowSize(1 + random.nextInt(40), clock != Clock.COUNT))
            .with(Settings.CLOCK, clock);
    if (random.nextInt(5) == 0) {
      options = options.with(GraphOptions.MAX_DEGREE, 1 + random.nextInt(3));
    }
    if (random.nextInt(3) == 0) {
      options = options.with(Settings.REORDER_LIMIT, 20L + random.nextInt(200));
    }
    if (clock == Clock.EVENT && random.nextInt(5) == 0) {
      options =
          options.with(Settings.LATE, random.nextBoolean() ? LatePolicy.REJECT : LatePolicy.REOPEN);
    }
    return clock == Clock.COUNT || random.nextBoolean()
        ? options
        : options.with(Settings.EDGE_TTL, 20L + random.nextInt(200));
  }

  /** The changes stay within so many groups of vertices, but for one that may be a hub. */
  private List<Sent> arrivals(int groups) {
    int size = groups > 1 ? 3 : 3 + random.nextInt(10);
    int partitions = timing == Timing.INPUT_ORDER ? 1 : 1 + random.nextInt(4);
    int[] lags = random.ints(partitions, 0, 1 + random.nextInt(100)).toArray();
    int removesVertices = random.nextInt(3) * 3;
    // With few removals, an edge gathers so many intervals that most of its entries have no state.
    int removesBelow = spans && random.nextBoolean() ? 13 : 45;
    int delays = 1 + random.nextInt(30);
    List<Sent> stream = new ArrayList<>();
    long clock = 0;
    for (int n = 0; n < (groups > 1 ? 900 : 500); n++) {
      clock += random.nextInt(3) + (timing == Timing.OWN_TIMES ? 0 : 1);
      boolean strays = random.nextInt(delays) == 0;
      long delay = strays ? random.nextInt(random.nextBoolean() ? 30 : 300) : 0;
      long time = timing == Timing.INPUT_ORDER ? clock - delay : clock;
      int group = random.nextInt(groups);
      String source = vertex(group, size);
      int kind = random.nextInt(100);
      Op op =
          kind < removesVertices
              ? Op.REMOVE_VERTEX
              : kind < 10 ? Op.ADD_VERTEX : kind < removesBelow ? Op.REMOVE : Op.ADD;
      boolean ofEdge = op == Op.ADD || op == Op.REMOVE;
      boolean toHub = settings.get(GraphOptions.MAX_DEGREE) < 9 && random.nextInt(9) == 0;
      String target = !ofEdge ? source : toHub ? vertex(0, 1) : vertex(group, size);
      String id = ofEdge && settings.get(GraphOptions.EDGE_IDS) ? vertex(group, 2 * size) : null;
      long until =
          spans && (op == Op.ADD || op == Op.ADD_VERTEX) && random.nextInt(3) > 0
              ? time + random.nextInt(150)
              : NO_TIME;
      List<Change> changes = new ArrayList<>();
      changes.add(new Change(op, source, target, id, random.nextInt(9), time, until, clock, time));
      if (until != NO_TIME) {
        Op end = ofEdge ? Op.REMOVE : Op.REMOVE_VERTEX;
        changes.add(new Change(end, source, target, id, 1, until, until, until, until));
      }
      int partition = random.nextInt(partitions);
      long arrival = clock + lags[partition] + (timing == Timing.OWN_TIMES ? delay : 0);
      stream.add(new Sent(changes, partition, arrival));
    }
    stream.sort(Comparator.comparingLong(Sent::arrival));
    return stream;
  }

  private String vertex(int group, int size) {
    int number = 100 * group + random.nextInt(size);
    return number % 3 == 0 ? "v" + number : Integer.toString(number);
  }

  private List<Object> steps(List<Sent> run) {
    Windowing windowing = settings.windowing();
    boolean byEventTime = windowing.clock() == Clock.EVENT;
    List<Object> steps = new ArrayList<>(List.of(new Tick(now += 100)));
    long openIndex = Long.MIN_VALUE;
    for (int from = 0, to; from < run.size(); from = to) {
      to = Math.min(run.size(), from + 1 + random.nextInt(12));
      ChunkBuilder chunks = new ChunkBuilder(false, true);
      chunks.locateBy(() -> "", () -> records);
      for (Sent sent : run.subList(from, to)) {
        records++;
        for (Change c : sent.changes()) {
          long time = byEventTime ? c.time() : NO_TIME;
          chunks.add("g", c.op(), c.source(), c.target(), c.weight(), time);
          chunks.setLastIdAndUntil(c.id(), c.until());
          long position = OrderColumns.positionIn(1 + sent.partition(), timing != Timing.OWN_TIMES);
          chunks.orderLast(c.time(), NO_TIME, position);
          long index = byEventTime ? Math.max(openIndex, windowing.indexOf(time)) : Long.MIN_VALUE;
          waiting.add(new Waiting(byEventTime ? c : c.stamped(now), index, records));
          latest = Math.max(latest, c.endsInterval() ? NO_TIME : c.time());
        }
      }
      chunks.drain(steps::add);
      if (settings.get(Settings.LATE) != LatePolicy.REOPEN) {
        long watermark = run.get(to - 1).arrival() - 60;
        steps.add(new Watermark(watermark));
        openIndex = windowing.indexOf(watermark + 1);
      }
      steps.add(new Tick(now += random.nextInt(20)));
    }
    steps.add(Watermark.MAX_WATERMARK);
    return steps;
  }

  private void check(List<LinchpinEvent> events, DynamicGraph expected) {
    Windowing windowing = settings.windowing();
    List<Change> refused = new ArrayList<>();
    for (LinchpinEvent event : events) {
      if (event instanceof LinchpinEvent.Rejected rejected) {
        takeOut(rejected);
      }
    }
    List<GraphEvent> found = new ArrayList<>();
    for (LinchpinEvent event : events) {
      if (event instanceof LinchpinEvent.Changed changed) {
        found.add(changed.event());
      } else if (event instanceof LinchpinEvent.Rejected rejected) {
        waiting.stream()
            .map(Waiting::change)
            .filter(each -> isRefusalOf(rejected, each))
            .reduce((first, second) -> second)
            .ifPresent(refused::add);
      } else if (event instanceof LinchpinEvent.WindowClosed closed) {
        long index = closed.start() == null ? 0 : windowing.indexOf(closed.start().toEpochMilli());
        List<Waiting> due =
            waiting.stream()
                .filter(each -> each.index() <= index)
                .limit(windowing.clock() == Clock.EVENT ? Long.MAX_VALUE : closed.changes())
                .toList();
        assertThat(due).hasSize((int) closed.changes());
        due.forEach(waiting::remove);
        due.stream().map(Waiting::change).filter(c -> !refused.remove(c)).forEach(applied::add);
        List<GraphEvent> wanted = new ArrayList<>();
        expected.apply(differenceTo(new TimeOrderOracle(settings, applied, index)), wanted::add);
        assertThat(found).as("window %d of %s", closed.window(), trial).isEqualTo(wanted);
        assertThat(closed.summary())
            .as("window %d of %s", closed.window(), trial)
            .isEqualTo(expected.summary());
        found.clear();
      }
    }
    assertThat(waiting).isEmpty();
  }

  /** One that is rejected as it is admitted must be past its window, or else the limit. */
  private void takeOut(LinchpinEvent.Rejected rejected) {
    assertThat(rejected.reason()).isEqualTo("late");
    if (!rejected.location().matches("\\d+")) {
      assertThat(spans).isTrue();
      assertThat(rejected.record()).contains("_vertex");
      return;
    }
    List<Waiting> changes =
        waiting.stream().filter(w -> w.record() == Integer.parseInt(rejected.location())).toList();
    if (settings.get(Settings.LATE) != LatePolicy.REJECT) {
      assertThat(changes.get(0).change().time())
          .isLessThan(latest - settings.get(Settings.REORDER_LIMIT));
    }
    waiting.removeAll(changes);
  }

  private static boolean isRefusalOf(LinchpinEvent.Rejected rejected, Change c) {
    return rejected
        .record()
        .equals(
            ChangeText.of(
                "g", c.op(), c.source(), c.target(), c.weight(), c.time(), c.until(), null));
  }

  private ChangeBatch differenceTo(TimeOrderOracle graph) {
    ChangeBatch batch = new ChangeBatch();
    links.forEach(
        (ends, link) ->
            IntStream.range(0, link.copies()).forEach(n -> batch.remove(ends.get(0), ends.get(1))));
    vertices.stream().filter(each -> !graph.vertices.contains(each)).forEach(batch::removeVertex);
    links = graph.links();
    vertices = graph.vertices;
    vertices.forEach(batch::addVertex);
    links.forEach(
        (ends, link) ->
            IntStream.range(0, link.copies())
                .forEach(n -> batch.add(ends.get(0), ends.get(1), link.weight())));
    return batch;
  }
}
