package dev.linchpin.flink.internal.graph;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.core.testkit.Seeds;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.Inbound.SnapshotPart.Stage;
import dev.linchpin.flink.internal.config.OptionWordings;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.WindowSize;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random lists of edges go through the operator with random options and failures. Each must give
 * the events of a batch that removes every row of the list before, and adds all of its own.
 */
class SnapshotsTest {
  private record Row(Op op, String source, String target, String id, double weight) {}

  private static final Options PLAIN =
      new Options(OptionWordings.FLAGS)
          .with(GraphOptions.THREADS, 1)
          .with(Settings.BOUNDED, true)
          .with(Settings.WINDOW, WindowSize.count(7));

  private Random random = Seeds.random();
  private boolean hasIds;

  static IntStream seeds() {
    return Seeds.consecutive(20);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void eachListMakesTheWindowOfItsDifference(int seed) throws Exception {
    random = new Random(HashCommon.mix(seed + 1));
    Options options = randomOptions();
    hasIds = options.get(GraphOptions.EDGE_IDS);
    boolean spilled = seed % 2 == 0;
    Settings settings =
        new Settings(spilled ? options.with(Settings.MEMORY_BUDGET, 250_000L) : options);
    FailingJob job = new FailingJob(() -> settings, 10, seed % 20 == 0, random);
    int groups = spilled ? 600 : 2;
    List<Row> rows = new ArrayList<>();
    try (DynamicGraph expected = DynamicGraph.builder().options(options).build()) {
      // A graph that is larger than the budget comes from plain changes, with times.
      for (int i = 0; spilled && i < 2 * groups; i++) {
        rows.add(randomRow(groups, Op.ADD));
      }
      ChangeColumns first = columnsOf(rows);
      IntStream.range(0, first.size()).forEach(row -> first.order().set(row, 1000 + row, 2));
      job.run(List.of(new Inbound.Changes("g", first, false, null), Watermark.MAX_WATERMARK));
      for (int from = 0; from < rows.size(); from += 7) {
        expected.apply(
            adding(rows.subList(from, Math.min(rows.size(), from + 7)), new ChangeBatch()));
      }

      for (int night = 0; night < 6; night++) {
        ChangeBatch batch = removing(rows);
        alter(rows, groups);
        List<GraphEvent> wanted = new ArrayList<>();
        expected.apply(adding(lastOfEachId(rows), batch), wanted::add);

        List<Object> steps = new ArrayList<>();
        if (random.nextInt(3) == 0) {
          steps.add(part(Stage.FIRST_ROWS, List.of(randomRow(groups, Op.ADD)), ""));
        }
        steps.addAll(stepsOf(rows, ""));
        List<LinchpinEvent> events = job.run(steps);

        assertThat(events.stream().limit(events.size() - 1L))
            .map(event -> ((LinchpinEvent.Changed) event).event())
            .isEqualTo(wanted);
        assertThat(((LinchpinEvent.WindowClosed) events.get(events.size() - 1)).summary())
            .isEqualTo(expected.summary());
      }
      assertThat(windowsOf(job.run(stepsOf(rows, "")))).hasSize(1);
    }
  }

  @Test
  void oneThatWouldRemoveOverHalfOfTheEdgesChangesNothing() throws Exception {
    FailingJob job = new FailingJob(() -> new Settings(PLAIN), 2, false, random);
    job.run(stepsOf(pairs(4), "ask"));

    assertThatThrownBy(() -> job.run(stepsOf(pairs(1), "ask")))
        .hasMessage("night.csv: this snapshot would remove 3 of the 4 edges of graph 'g', so ask");
    assertThat(windowsOf(job.run(stepsOf(pairs(4), "ask"))))
        .singleElement()
        .satisfies(window -> assertThat(window.changes()).isZero());
    assertThat(windowsOf(job.run(stepsOf(pairs(2), "ask"))).get(0).summary().edges()).isEqualTo(2);
    assertThat(windowsOf(job.run(stepsOf(pairs(0), ""))).get(0).summary().edges()).isZero();
  }

  @Test
  void aWindowThatWasLeftOpenClosesFirst() throws Exception {
    FailingJob job = new FailingJob(() -> new Settings(PLAIN), 0, false, random);
    job.run(List.of(new Inbound.Changes("g", columnsOf(pairs(3)), false, null)));

    assertThat(windowsOf(job.run(stepsOf(pairs(2), "ask"))))
        .map(window -> window.summary().edges())
        .containsExactly(3L, 2L);
  }

  @Test
  void aGraphThatIsLargerThanTheBudgetIsLoadedAndThenChangedInOneWindow() throws Exception {
    Settings small = new Settings(PLAIN.with(Settings.MEMORY_BUDGET, 4_000_000L));
    FailingJob job = new FailingJob(() -> small, 0, false, random);
    List<Row> rows = pairs(100_000);

    assertThat(windowsOf(job.run(stepsOf(rows, "ask"))))
        .last()
        .satisfies(window -> assertThat(window.summary().edges()).isEqualTo(100_000));
    assertThat(windowsOf(job.run(stepsOf(rows.subList(500, rows.size()), "ask"))))
        .singleElement()
        .satisfies(window -> assertThat(window.changes()).isEqualTo(500));
  }

  private Options randomOptions() {
    boolean directed = random.nextInt(3) == 0;
    Set<Analysis> analyses = EnumSet.of(Analysis.COMPONENTS, Analysis.BICONNECTIVITY);
    if (random.nextInt(3) == 0) {
      analyses.add(Analysis.FOREST);
    }
    if (directed && random.nextBoolean()) {
      analyses.add(Analysis.SCC);
    }
    Options options =
        PLAIN
            .with(GraphOptions.ANALYSES, analyses)
            .with(GraphOptions.DIRECTED, directed)
            .with(GraphOptions.PARALLEL_EDGES, random.nextInt(3) == 0)
            .with(GraphOptions.DROP_ISOLATED, random.nextInt(4) == 0)
            .with(GraphOptions.EDGE_IDS, random.nextInt(3) == 0);
    return random.nextInt(3) == 0 ? options.with(GraphOptions.MAX_DEGREE, 3) : options;
  }

  private void alter(List<Row> rows, int groups) {
    for (int left = random.nextInt(25); left > 0; left--) {
      int kind = random.nextInt(10);
      int index = rows.isEmpty() ? -1 : random.nextInt(rows.size());
      if (kind < 3 && index >= 0) {
        rows.remove(index);
      } else if (kind < 5 && index >= 0 && rows.get(index).op() == Op.ADD) {
        Row old = rows.get(index);
        Row changed =
            kind == 3
                ? new Row(Op.ADD, old.target(), old.source(), old.id(), old.weight())
                : new Row(Op.ADD, old.source(), old.target(), old.id(), random.nextInt(9));
        rows.add(changed);
        rows.remove(random.nextBoolean() ? index : rows.size() - 1);
      } else {
        rows.add(randomRow(groups, kind == 5 ? Op.ADD_VERTEX : Op.ADD));
      }
    }
    if (groups < 10) {
      Collections.shuffle(rows, random);
    }
  }

  private Row randomRow(int groups, Op op) {
    int group = random.nextInt(groups);
    String source = vertex(group);
    String target = op != Op.ADD ? source : group % 40 == 1 ? "hub" : vertex(group);
    String id = hasIds && op == Op.ADD ? "e" + group + "-" + random.nextInt(50) : null;
    return new Row(op, source, target, id, random.nextInt(9));
  }

  private String vertex(int group) {
    int number = 100 * group + random.nextInt(5);
    return number % 3 == 0 ? "v" + number : Integer.toString(number);
  }

  private static List<Row> pairs(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> new Row(Op.ADD, "left" + i, "right" + i, null, 1))
        .toList();
  }

  /**
   * A row whose id comes again in the list adds nothing, but a self-loop always lists its vertex.
   */
  private static List<Row> lastOfEachId(List<Row> rows) {
    Map<String, Row> last = new HashMap<>();
    rows.forEach(row -> last.put(row.id(), row));
    List<Row> counted = new ArrayList<>();
    for (Row row : rows) {
      if (row.id() == null || row.equals(last.get(row.id()))) {
        counted.add(row);
      } else if (row.source().equals(row.target())) {
        counted.add(new Row(Op.ADD_VERTEX, row.source(), row.source(), null, 1));
      }
    }
    return counted;
  }

  private static ChangeBatch removing(List<Row> rows) {
    ChangeBatch batch = new ChangeBatch();
    for (Row row : rows) {
      if (row.id() != null) {
        batch.removeEdge(row.id());
      } else if (row.op() == Op.ADD) {
        batch.remove(row.source(), row.target());
      }
    }
    return batch;
  }

  private static ChangeBatch adding(List<Row> rows, ChangeBatch batch) {
    for (Row row : rows) {
      if (row.id() != null) {
        batch.putEdge(row.id(), row.source(), row.target(), row.weight());
      } else if (row.op() == Op.ADD) {
        batch.add(row.source(), row.target(), row.weight());
      } else {
        batch.addVertex(row.source());
      }
    }
    return batch;
  }

  private List<Object> stepsOf(List<Row> rows, String remedy) {
    List<Object> steps = new ArrayList<>(List.of(part(Stage.FIRST_ROWS, List.of(), "")));
    for (int from = 0, to; from < rows.size(); from = to) {
      to = Math.min(rows.size(), from + 1 + random.nextInt(rows.size() / 3 + 1));
      steps.add(part(Stage.ROWS, rows.subList(from, to), ""));
    }
    steps.add(part(Stage.COMPARE, List.of(), remedy));
    steps.add(part(Stage.APPLY, List.of(), remedy));
    steps.add(Watermark.MAX_WATERMARK);
    return steps;
  }

  private static Inbound part(Stage stage, List<Row> rows, String remedy) {
    return new Inbound.SnapshotPart("g", stage, columnsOf(rows), "night.csv", remedy);
  }

  private static ChangeColumns columnsOf(List<Row> rows) {
    ChangeColumns columns = new ChangeColumns();
    for (Row row : rows) {
      columns.append(row.op(), row.source(), row.target(), row.weight(), NO_TIME);
      columns.setLastIdAndUntil(row.id(), NO_TIME);
    }
    return columns;
  }

  private static List<LinchpinEvent.WindowClosed> windowsOf(List<LinchpinEvent> events) {
    return events.stream()
        .filter(LinchpinEvent.WindowClosed.class::isInstance)
        .map(LinchpinEvent.WindowClosed.class::cast)
        .toList();
  }
}
