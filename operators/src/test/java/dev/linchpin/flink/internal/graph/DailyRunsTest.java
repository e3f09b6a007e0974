package dev.linchpin.flink.internal.graph;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.Op;
import dev.linchpin.core.Summary;
import dev.linchpin.core.internal.spi.batch.OrderColumns;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.core.testkit.Seeds;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.internal.ChunkBuilder;
import dev.linchpin.flink.internal.config.LatePolicy;
import dev.linchpin.flink.internal.config.OptionWordings;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.WindowSize;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.graph.TimeOrderOracle.Change;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random intervals of several graphs, some in an initial graph, are read in one run and in a run
 * for each day. Both must give the same events, and after each day the graphs of the oracle.
 */
class DailyRunsTest {
  private static final int DAY = 60;
  private static final int DAYS = 5;
  private static final List<String> GRAPHS = List.of("busy", "other", "quiet");

  /** A change, and the end of its interval if it has one. */
  private record Row(String graph, List<Change> changes) {
    long time() {
      return changes.get(0).time();
    }
  }

  private Random random;
  private Options options;
  private Settings plain;
  private int groups;
  private boolean asTopic;

  static IntStream seeds() {
    return Seeds.consecutive(18);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void giveTheEventsOfOneRun(int seed) throws Exception {
    random = new Random(HashCommon.mix(seed + 1));
    boolean spilled = seed % 6 == 0;
    groups = spilled ? 200 : 1;
    asTopic = random.nextBoolean();
    options = randomOptions();
    plain = new Settings(options);
    List<Row> initial = random.nextBoolean() ? rows(-2 * DAY, 2 * DAY, true) : List.of();
    List<List<Row>> days = new ArrayList<>();
    for (int day = 0; day < DAYS; day++) {
      days.add(rows(day * DAY, spilled ? DAY : 1 + random.nextInt(DAY), false));
    }
    List<Row> all = days.stream().flatMap(List::stream).toList();
    List<LinchpinEvent> once =
        new FailingJob(() -> plain, 0, false, random).run(steps(initial, all, true));

    boolean sharded = !spilled && !options.get(GraphOptions.EDGE_IDS) && random.nextBoolean();
    Options varied = spilled ? options.with(Settings.MEMORY_BUDGET, 200_000L) : options;
    Settings first = new Settings(varied);
    Settings later = sharded ? new Settings(varied.with(Settings.SHARDS, 1 + seed % 6)) : first;
    int[] firstStarts = {random.nextInt(3)};
    FailingJob job = new FailingJob(() -> firstStarts[0]-- > 0 ? first : later, 200, false, random);
    job.spreadGraphs = true;
    List<LinchpinEvent> daily = new ArrayList<>();
    List<Row> read = new ArrayList<>(initial);
    for (List<Row> day : days) {
      daily.addAll(job.run(steps(daily.isEmpty() ? initial : List.of(), day, true)));
      read.addAll(day);
      long latest = day.stream().mapToLong(Row::time).max().orElseThrow();
      GRAPHS.forEach(graph -> assertGraphAt(latest, graph, read, daily));
    }
    for (String graph : GRAPHS) {
      assertThat(of(graph, daily)).isEqualTo(of(graph, once));
    }

    Settings last = new Settings(options.with(Settings.RESUMABLE, false));
    FailingJob stateless = new FailingJob(() -> last, 0, false, random);
    stateless.spreadGraphs = true;
    List<LinchpinEvent> toTheEnd = stateless.run(steps(initial, all, false));
    long lastEnd = changes(read.stream()).mapToLong(Change::time).max().orElseThrow();
    for (String graph : GRAPHS) {
      assertThat(of(graph, toTheEnd).subList(0, of(graph, once).size())).isEqualTo(of(graph, once));
      assertGraphAt(lastEnd, graph, read, toTheEnd);
    }
  }

  private Options randomOptions() {
    Options chosen =
        new Options(OptionWordings.FLAGS)
            .with(
                GraphOptions.ANALYSES,
                random.nextBoolean()
                    ? EnumSet.of(Analysis.COMPONENTS, Analysis.BICONNECTIVITY)
                    : EnumSet.of(Analysis.COMPONENTS, Analysis.FOREST))
            .with(GraphOptions.DIRECTED, random.nextInt(4) == 0)
            .with(GraphOptions.PARALLEL_EDGES, random.nextBoolean())
            .with(GraphOptions.DROP_ISOLATED, random.nextInt(4) == 0)
            .with(GraphOptions.EDGE_IDS, random.nextInt(4) == 0)
            .with(GraphOptions.THREADS, 1)
            .with(Settings.BOUNDED, true)
            .with(Settings.RESUMABLE, true)
            .with(Settings.INITIAL, true)
            .with(Settings.LATE, asTopic ? LatePolicy.APPLY : LatePolicy.REOPEN)
            .with(Settings.REORDER_LIMIT, random.nextBoolean() ? 20L : 100_000L)
            .with(
                Settings.WINDOW,
                new WindowSize(DAY / (groups > 1 ? 10 : 1 + random.nextInt(6)), true));
    return random.nextInt(3) > 0
        ? chosen
        : chosen.with(Settings.EDGE_TTL, 20L + random.nextInt(400));
  }

  /** A file has them in any order, and a topic in that of their times. */
  private List<Row> rows(int start, int length, boolean initial) {
    List<Row> rows = new ArrayList<>();
    for (long time :
        random.longs(groups > 1 && !initial ? 200 : 30, start, start + length).sorted().toArray()) {
      String graph = GRAPHS.get(random.nextInt(40) == 0 ? 2 : random.nextInt(4) / 3);
      int group = 100 * random.nextInt(groups);
      int kind = random.nextInt(100);
      Op op =
          kind < 10
              ? Op.ADD_VERTEX
              : initial || kind >= 25 ? Op.ADD : kind < 13 ? Op.REMOVE_VERTEX : Op.REMOVE;
      boolean ofEdge = op == Op.ADD || op == Op.REMOVE;
      String source = "v" + (group + random.nextInt(6));
      String target = ofEdge ? "v" + (group + random.nextInt(6)) : source;
      String id =
          ofEdge && options.get(GraphOptions.EDGE_IDS) ? "e" + (group + random.nextInt(12)) : null;
      long until =
          (op == Op.ADD || op == Op.ADD_VERTEX) && random.nextInt(4) > 0
              ? time + random.nextInt(random.nextInt(4) == 0 ? 50 * DAY : 2 * DAY)
              : NO_TIME;
      List<Change> changes = new ArrayList<>();
      changes.add(new Change(op, source, target, id, random.nextInt(9), time, until, time, time));
      if (until != NO_TIME) {
        Op end = ofEdge ? Op.REMOVE : Op.REMOVE_VERTEX;
        changes.add(new Change(end, source, target, id, 1, until, until, until, until));
      }
      rows.add(new Row(graph, changes));
    }
    if (initial || !asTopic) {
      Collections.shuffle(rows, random);
    }
    return rows;
  }

  /** What the sources send in one run. */
  private List<Object> steps(List<Row> initial, List<Row> stream, boolean resumable) {
    List<Object> steps = new ArrayList<>(List.of(new HarnessedJob.Tick(1_000_000)));
    ChunkBuilder first = new ChunkBuilder(true, false);
    initial.forEach(row -> add(row, plain.windowing().ttl() > 0, first));
    first.drain(steps::add);
    first.announceLastTime(!resumable, Subtask.KEY_GROUPS, steps::add);
    steps.add(new Watermark(Windowing.START));
    ChunkBuilder chunks = new ChunkBuilder(false, false);
    for (Row row : stream) {
      add(row, true, chunks);
      if (random.nextInt(20) == 0) {
        chunks.drain(steps::add);
        if (asTopic) {
          steps.add(new Watermark(row.time() - 1));
        }
      }
    }
    chunks.drain(steps::add);
    chunks.announceLastTime(!resumable, Subtask.KEY_GROUPS, steps::add);
    steps.add(Watermark.MAX_WATERMARK);
    return steps;
  }

  private static void add(Row row, boolean timed, ChunkBuilder chunks) {
    for (Change c : row.changes()) {
      long time = timed || c.endsInterval() ? c.time() : NO_TIME;
      chunks.add(row.graph(), c.op(), c.source(), c.target(), c.weight(), time);
      chunks.setLastIdAndUntil(c.id(), c.until());
      chunks.orderLast(c.time(), NO_TIME, OrderColumns.positionIn(1, false));
    }
  }

  /** The graph's last window must be none after that of the time, and have the graph of then. */
  private void assertGraphAt(long time, String graph, List<Row> read, List<LinchpinEvent> events) {
    long end = plain.windowing().end(plain.windowing().indexOf(time));
    List<Row> own = read.stream().filter(row -> row.graph().equals(graph)).toList();
    List<LinchpinEvent> found = of(graph, events);
    assertThat(found.isEmpty()).isEqualTo(own.isEmpty());
    if (own.isEmpty()) {
      return;
    }
    // The ends of the initial graph's intervals come after all of its rows.
    List<Change> changes =
        Stream.of(
                changes(own.stream().filter(row -> row.time() < 0)).filter(c -> !c.endsInterval()),
                changes(own.stream().filter(row -> row.time() < 0)).filter(Change::endsInterval),
                changes(own.stream().filter(row -> row.time() >= 0)))
            .flatMap(part -> part)
            .filter(change -> change.time() < end)
            .toList();
    LinchpinEvent.WindowClosed closed = (LinchpinEvent.WindowClosed) found.get(found.size() - 1);
    assertThat(closed.end() == null ? end : closed.end().toEpochMilli()).isLessThanOrEqualTo(end);
    assertThat(closed.summary())
        .as("%s at %d with %s", graph, time, plain.fixed())
        .isEqualTo(summary(new TimeOrderOracle(plain, changes, plain.windowing().indexOf(time))));
  }

  private Summary summary(TimeOrderOracle oracle) {
    ChangeBatch batch = new ChangeBatch();
    oracle.vertices.forEach(batch::addVertex);
    oracle
        .links()
        .forEach(
            (ends, link) ->
                IntStream.range(0, link.copies())
                    .forEach(n -> batch.add(ends.get(0), ends.get(1), link.weight())));
    try (DynamicGraph graph =
        DynamicGraph.builder().options(options.with(GraphOptions.EDGE_IDS, false)).build()) {
      graph.apply(batch);
      return graph.summary();
    }
  }

  private static Stream<Change> changes(Stream<Row> rows) {
    return rows.flatMap(row -> row.changes().stream());
  }

  private static List<LinchpinEvent> of(String graph, List<LinchpinEvent> events) {
    return events.stream().filter(event -> event.graph().equals(graph)).toList();
  }
}
