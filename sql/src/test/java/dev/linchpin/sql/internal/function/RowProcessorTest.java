package dev.linchpin.sql.internal.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Option;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.core.internal.spi.option.Wording;
import dev.linchpin.core.internal.spi.registry.Registry;
import dev.linchpin.core.testkit.ExpectedTables;
import dev.linchpin.core.testkit.Seeds;
import dev.linchpin.core.testkit.StreamWindow.Change;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.WindowSize;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.sql.Changelogs;
import dev.linchpin.sql.MaterializedTable;
import dev.linchpin.sql.internal.rows.EdgeColumns;
import dev.linchpin.sql.internal.rows.InputColumn;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.SimpleCounter;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.apache.flink.table.api.dataview.ListView;
import org.apache.flink.table.api.dataview.MapView;
import org.apache.flink.table.types.logical.BigIntType;
import org.apache.flink.table.types.logical.DoubleType;
import org.apache.flink.types.Row;
import org.apache.flink.types.RowKind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The inside of a function, on plain maps in place of keyed state. */
class RowProcessorTest {
  private record Keyed(
      MapView<Long, byte[]> pages, ListView<byte[]> journal, MaterializedTable table) {
    long bytes() {
      return pages.getMap().values().stream().mapToLong(page -> page.length).sum()
          + journal.getList().stream().mapToLong(entry -> entry.length).sum();
    }
  }

  private static final class Metrics extends UnregisteredMetricsGroup {
    final Map<String, Gauge<?>> byName = new HashMap<>();

    @Override
    public Counter counter(String name) {
      Counter counter = new SimpleCounter();
      byName.put(name, counter::getCount);
      return counter;
    }

    @Override
    public <T, G extends Gauge<T>> G gauge(String name, G gauge) {
      byName.put(name, gauge);
      return gauge;
    }

    long get(String name) {
      return (Long) byName.get(name).getValue();
    }
  }

  private static final class Subtask {
    final Map<Object, Keyed> state = new HashMap<>();
    final String table;
    final Metrics metrics = new Metrics();
    private Keyed current;
    private RowProcessor graphs;

    Subtask(String table) {
      this.table = table;
    }

    /** Starts again from keyed state alone. */
    Subtask open(boolean parallelEdges, boolean wholeUpdates, long budget) {
      Options options =
          new Options(Wording.LIBRARY)
              .with(Settings.WINDOW, WindowSize.count(1))
              .with(Settings.MEMORY_BUDGET, budget)
              .with(GraphOptions.ANALYSES, Set.of(Registry.analysisOf(table).orElseThrow()))
              .with(GraphOptions.DIRECTED, table.equals("sccs"))
              .with(GraphOptions.PARALLEL_EDGES, parallelEdges);
      FunctionCall call =
          new FunctionCall(
              new EdgeColumns(
                  new InputColumn("source", 1, new BigIntType()),
                  new InputColumn("target", 2, new BigIntType()),
                  new InputColumn("weight", 3, new DoubleType())),
              List.of(0),
              new Settings(options).forRows(),
              wholeUpdates);
      graphs =
          new RowProcessor(
              Registry.table(table), call, 1, metrics, row -> current.table.accept(row));
      return this;
    }

    Keyed accept(Row row) throws Exception {
      current =
          state.computeIfAbsent(
              row.getField(0),
              key -> new Keyed(new MapView<>(), new ListView<>(), new MaterializedTable()));
      graphs.accept(current.pages, current.journal, row);
      return current;
    }
  }

  @Property(tries = 10)
  void everyTableIsTheOraclesAfterEveryRow(@ForAll long seed) throws Exception {
    Random random = new Random(seed);
    boolean parallel = random.nextInt(3) == 0;
    boolean whole = random.nextInt(3) == 0;
    long budget = random.nextInt(3) == 0 ? 60_000 : 0;
    List<Option<Boolean>> flags = new ArrayList<>(List.of(GraphOptions.COUNTED_ROWS));
    flags.addAll(parallel ? List.of(GraphOptions.PARALLEL_EDGES) : List.of());
    List<Subtask> subtasks = ExpectedTables.NAMES.stream().map(Subtask::new).toList();
    subtasks.forEach(each -> each.open(parallel, whole, budget));
    Map<Object, ExpectedTables> oracles = new HashMap<>();
    List<Change> window = new ArrayList<>();

    for (Row row : Changelogs.random(random, 500, 1 + random.nextInt(6), !whole)) {
      ExpectedTables oracle =
          oracles.computeIfAbsent(row.getField(0), key -> new ExpectedTables(flags));
      window.add(Changelogs.changeOf(row));
      if (!whole || row.getKind() != RowKind.UPDATE_BEFORE) {
        oracle.apply(window);
        window.clear();
      }
      for (Subtask subtask : subtasks) {
        if (random.nextInt(30) == 0) {
          subtask.open(parallel, whole, budget);
        }
        assertThat(subtask.accept(row).table.rows)
            .as("%s after %s, seed %d", subtask.table, row, seed)
            .isEqualTo(oracle.rows(subtask.table));
      }
    }
  }

  @Test
  void stateFollowsTheLiveRowsUnderChurn() throws Exception {
    Subtask subtask = new Subtask("components").open(false, false, 0);
    long early = 0;
    long late = 0;
    for (long n = 20_000; n < 80_000; n++) {
      subtask.accept(Row.of("g", 2 * n, 2 * n + 1, 1.0));
      Keyed keyed =
          subtask.accept(Row.ofKind(RowKind.DELETE, "g", 2 * n - 4000, 2 * n - 3999, 1.0));
      long bytes = n % 97 == 0 ? keyed.bytes() : 0;
      early = Math.max(early, n < 40_000 ? bytes : 0);
      late = Math.max(late, n > 60_000 ? bytes : 0);
    }
    assertThat(late).isPositive().isLessThan(early * 3 / 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"components", "blocks", "forest"})
  void aGraphThatIsLargerThanTheBudgetGivesTheSameTable(String table) throws Exception {
    Random random = Seeds.random();
    Subtask roomy = new Subtask(table).open(false, false, 0);
    Subtask spilled = new Subtask(table).open(false, false, 40_000);
    List<Row> live = new ArrayList<>();
    for (int i = 0; i < 4000; i++) {
      long first = 4L * random.nextInt(500);
      Row row = Row.of("g", first + random.nextInt(4), first + random.nextInt(4), i % 3.0);
      if (i % 4 == 3) {
        row = Row.copy(live.remove(random.nextInt(live.size())));
        row.setKind(RowKind.DELETE);
      } else {
        live.add(row);
      }
      if (random.nextInt(40) == 0) {
        spilled.open(false, false, 40_000);
      }
      roomy.accept(row);
      spilled.accept(row);
    }
    assertThat(spilled.current.table.rows).isNotEmpty().isEqualTo(roomy.current.table.rows);
    assertThat(spilled.current.pages.getMap()).hasSizeGreaterThan(1000);
  }

  @Test
  void namesAGraphThatCannotFit() {
    Subtask subtask = new Subtask("components").open(false, false, 200_000);
    assertThatThrownBy(
            () -> {
              for (long n = 0; n < 50_000; n++) {
                subtask.accept(Row.of("big", n, n + 1, 1.0));
              }
            })
        .isInstanceOf(FatalException.class)
        .hasMessageContainingAll("graph 'big' needs", "vertex '0'", "memoryBudget");
  }

  @Test
  void evictsTheGraphsThatDoNotFitAndCountsThem() throws Exception {
    Subtask subtask = new Subtask("components").open(false, false, 200_000);
    for (long n = 0; n < 1000; n++) {
      subtask.accept(Row.of("g" + n, 1L, 2L, 1.0));
    }
    long graphs = subtask.metrics.get("graphs");

    assertThat(graphs).isBetween(2L, 200L);
    assertThat(subtask.metrics.get("evictions")).isEqualTo(1000 - graphs);
    assertThat(subtask.metrics.get("memoryBytes")).isBetween(100_000L, 200_000L);
    assertThat(subtask.accept(Row.of("g0", 2L, 3L, 1.0)).table.rows).hasSize(3);
  }

  @Test
  void refusesAnOptionThatContradictsEvenOneRowOfState() throws Exception {
    Subtask subtask = new Subtask("bridges").open(false, false, 0);
    subtask.accept(Row.of("g", 1L, 2L, 1.0));
    assertThatThrownBy(() -> subtask.open(true, false, 0).accept(Row.of("g", 1L, 2L, 1.0)))
        .isInstanceOf(FatalException.class)
        .hasMessageContaining("made with parallelEdges(false)");
  }
}
