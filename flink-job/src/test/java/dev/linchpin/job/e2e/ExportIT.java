package dev.linchpin.job.e2e;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.core.internal.spi.option.Wording;
import dev.linchpin.core.testkit.Ids;
import dev.linchpin.core.testkit.ModelGraph;
import dev.linchpin.core.testkit.Seeds;
import dev.linchpin.core.testkit.StreamWindow;
import dev.linchpin.core.testkit.StreamWindow.Change;
import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.SharedJvm;
import dev.linchpin.job.export.DuckDb;
import dev.linchpin.savedstate.SavedGraphs;
import dev.linchpin.savedstate.WorkFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.flink.util.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The exported edges beside those of a model, and read back. */
@ExtendWith(SharedJvm.class)
class ExportIT {
  private static final long START = 1_700_000_000_000L;
  private static final int WINDOWS = 40;
  private static final int WINDOW_MILLIS = 200;
  private static final int TTL_MILLIS = 5000;
  private static final List<String> IDS = List.of("%d", "-%d", "00%d", "+49%d", "@zoë %d");

  private final Path folder = SharedJvm.FOLDER;

  @Test
  void idsThatASpreadsheetWouldRunOrRoundComeBackFromParquet() throws Exception {
    Files.writeString(
        folder.resolve("in.csv"),
        "source,target\n007,7\nNA,null\n+4917012345,-x\n@bob,1234567890123456789\n");
    ChildProcess.finished(folder, 0, "run --input in.csv --keep-ids NA,null --state-dir state");
    assertThat(
            ChildProcess.finished(folder, 0, "export --state-dir state --output out").err().strip())
        .endsWith("component_stats, edges in out, as .csv and .parquet")
        .hasLineCount(1);

    assertThat(Files.readAllLines(folder.resolve("out/edges.csv")))
        .containsExactly(
            "graph,window,source,target",
            "default,1,7,007",
            "default,1,1234567890123456789,'@bob",
            "default,1,'+4917012345,'-x",
            "default,1,NA,null");
    assertThat(DuckDb.rows("SELECT vertex FROM %s", folder.resolve("out/components.parquet")))
        .map(row -> row.get(0))
        .containsExactly(
            "7", "1234567890123456789", "+4917012345", "-x", "007", "@bob", "NA", "null");
    assertThat(DuckDb.rows("FROM %s", folder.resolve("out/component_stats.parquet")).get(0))
        .containsExactly("default", 1L, 1L, 2L, 1L, 1L, 0L);
    assertThat(
            ChildProcess.finished(folder, 0, "inspect out/edges.parquet --keep-ids NA,null")
                .lines())
        .anyMatch(line -> line.contains("add \"+4917012345\" \"-x\""));
  }

  @ParameterizedTest
  @Tag("long")
  @ValueSource(
      strings = {
        "--window 100 --parallel-edges --max-degree 6 --memory-budget 120k",
        "--window 200ms --edge-ttl 5s --directed --fields edge=edge --analyses forest --max-degree 6"
            + " --memory-budget 400k",
        "--window 200ms --edge-ttl 5s --parallel-edges --analyses components,forest --shards 3"
            + " --parallelism 2"
      })
  void theEdgesAreThoseOfAModelAndBuildTheSameGraphs(String flags) throws Exception {
    GraphOptions options = optionsOf(flags);
    Map<String, ModelGraph> models = new TreeMap<>();
    writeChanges(new Random(Seeds.of(flags)), options, models);
    ChildProcess.finished(folder, 0, "run --emit window --input in.csv --state-dir state " + flags);
    try (WorkFolder scratch = WorkFolder.in(folder);
        SavedGraphs saved =
            SavedGraphs.open(folder.resolve("state"), scratch, /* withShards= */ false)) {
      assertThat(saved.load("two").orElseThrow().whole().spillStats().components() > 0)
          .as("has cold components")
          .isEqualTo(flags.contains("--memory-budget"));
    }
    List<String> exported = exportEdges("state");
    assertThat(exported).hasSizeGreaterThan(1000);
    assertThat(exported.stream().sorted()).isEqualTo(edgesOf(models).stream().sorted().toList());
    assertThat(exported)
        .isSortedAccordingTo(
            Comparator.comparing((String row) -> row.split(",", -1)[0])
                .thenComparing(row -> List.of(row.split(",", -1)).subList(1, 3), Ids.PAIR_ORDER));

    Files.createFile(folder.resolve("none.csv"));
    ChildProcess.finished(
        folder,
        0,
        "run --emit window --initial state-tables/edges.parquet --input none.csv --state-dir again "
            + flags.replaceFirst(" --memory-budget \\w+", ""));
    assertThat(exportEdges("again")).isEqualTo(exported);
  }

  /** Both were saved after Monday and Tuesday, and a TTL of two days has taken nothing yet. */
  @ParameterizedTest
  @ValueSource(strings = {"format-1/files", "format-2/shards"})
  void releasedStateHasTheEdgesOfItsInput(String saved) throws Exception {
    copy(saved);
    GraphOptions options = optionsOf("--edge-ttl --directed --parallel-edges forest");
    Map<String, ModelGraph> models = new TreeMap<>();
    for (String day : List.of("1-monday.csv", "2-tuesday.csv")) {
      List<String> lines = Files.readAllLines(Path.of("src/test/resources/format-1/days", day));
      for (String line : lines.subList(1, lines.size())) {
        String[] cells = line.split(",", -1);
        Change change =
            new Change(
                Op.valueOf(cells[0].toUpperCase(Locale.ROOT)),
                cells[1],
                cells[2].isEmpty() ? cells[1] : cells[2],
                cells[4].isEmpty() ? 1 : Double.parseDouble(cells[4]),
                Instant.parse(cells[3]).toEpochMilli());
        models
            .computeIfAbsent(cells[5], unused -> new ModelGraph(options))
            .apply(new StreamWindow(List.of(change), NO_TIME));
      }
    }
    assertThat(exportEdges("state"))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(edgesOf(models));
  }

  @Test
  @Tag("long")
  void anExportThatFailsLeavesTheOneBefore() throws Exception {
    // Few ids, so the state is small; and long ones, so the table of edges is not.
    String prefix = "x".repeat(4000);
    List<String> rows = new ArrayList<>(List.of("source,target"));
    for (int a = 0; a < 100; a++) {
      for (int b = 0; b < a; b++) {
        rows.add(a + prefix + "," + b + prefix);
      }
    }
    Files.write(folder.resolve("in.csv"), rows);
    ChildProcess.finished(folder, 0, "run --emit window --input in.csv --state-dir state");
    Path earlier = Files.createDirectory(folder.resolve("out")).resolve("components.csv");
    Files.writeString(earlier, "graph,window,vertex,component\n");

    assertThat(
            ChildProcess.inShell(
                    folder, "ulimit -f 30000; exec \"$@\"", "export --state-dir state --output out")
                .awaitExit(1)
                .err())
        .contains("cannot write to --output out: File too large");
    assertThat(folder.resolve("out").toFile().list()).containsExactly("components.csv");
    assertThat(earlier).hasContent("graph,window,vertex,component\n");
  }

  private static GraphOptions optionsOf(String flags) {
    return new GraphOptions(
        new Options(Wording.LIBRARY)
            .with(GraphOptions.DIRECTED, flags.contains("--directed"))
            .with(GraphOptions.PARALLEL_EDGES, flags.contains("--parallel-edges"))
            .with(GraphOptions.EXPIRY, flags.contains("--edge-ttl"))
            .with(GraphOptions.EDGE_IDS, flags.contains("edge=")),
        /* weighted= */ flags.contains("forest"),
        /* needsLinks= */ true);
  }

  /** Two graphs of small groups, a few of which are tied to the hub 0. */
  private void writeChanges(Random random, GraphOptions options, Map<String, ModelGraph> models)
      throws IOException {
    List<String> rows = new ArrayList<>();
    rows.add(
        "graph,op,source,target,weight,time"
            + (options.expiry() ? ",until" : "")
            + (options.edgeIds() ? ",edge" : ""));
    for (long start = START; start < START + WINDOWS * WINDOW_MILLIS; start += WINDOW_MILLIS) {
      for (String graph : List.of("+one", "two")) {
        List<Change> changes = new ArrayList<>();
        for (long time = start + 1; time < start + WINDOW_MILLIS; time += 2) {
          changes.add(randomChange(random, options, time));
        }
        changes.forEach(change -> rows.add(rowOf(graph, change, options)));
        models
            .computeIfAbsent(graph, unused -> new ModelGraph(options))
            .apply(
                new StreamWindow(
                    changes, options.expiry() ? start + WINDOW_MILLIS - TTL_MILLIS : NO_TIME));
      }
    }
    Files.write(folder.resolve("in.csv"), rows);
  }

  private static Change randomChange(Random random, GraphOptions options, long time) {
    int group = 1 + random.nextInt(600);
    Op op = random.nextInt(5) == 0 ? Op.REMOVE : Op.ADD;
    boolean isSpan = options.expiry() && op == Op.ADD && random.nextInt(3) == 0;
    return new Change(
        op,
        IDS.get(random.nextInt(IDS.size())).formatted(group),
        random.nextInt(100) == 0 ? "0" : IDS.get(random.nextInt(IDS.size())).formatted(group),
        (options.edgeIds() ? random.nextInt(40) : group) / 10.0,
        time,
        options.edgeIds()
            ? IDS.get(random.nextInt(IDS.size())).formatted(1 + random.nextInt(800))
            : null,
        // Between two changes, which come at odd times.
        isSpan ? time + 1 + 2L * random.nextInt(TTL_MILLIS) : NO_TIME);
  }

  private static String rowOf(String graph, Change change, GraphOptions options) {
    return String.join(
            ",",
            graph,
            change.op().name(),
            change.source(),
            change.target(),
            Double.toString(change.weight()),
            Long.toString(change.time()))
        + (options.expiry() ? "," + (change.until() == NO_TIME ? "" : change.until()) : "")
        + (options.edgeIds() ? "," + change.edgeId() : "");
  }

  private static List<String> edgesOf(Map<String, ModelGraph> models) {
    List<String> rows = new ArrayList<>();
    models.forEach(
        (graph, model) -> {
          GraphOptions options = model.options;
          for (Change add : model.adds()) {
            rows.add(
                String.join(",", graph, add.source(), add.target())
                    + (options.edgeIds() ? "," + add.edgeId() : "")
                    + (options.weighted() ? "," + add.weight() : "")
                    + (options.expiry() ? "," + add.time() + "," : "")
                    + (add.until() == NO_TIME ? "" : add.until()));
          }
        });
    return rows;
  }

  /** The rows of the Parquet file but for their windows. The CSV file must have as many. */
  private List<String> exportEdges(String state) throws Exception {
    ChildProcess.finished(
        folder, 0, "export --state-dir %s --output %s-tables".formatted(state, state));
    List<String> rows = new ArrayList<>();
    for (List<Object> row :
        DuckDb.rows(
            "SELECT * EXCLUDE (\"window\") FROM %s",
            folder.resolve(state + "-tables/edges.parquet"))) {
      rows.add(row.stream().map(ExportIT::text).collect(Collectors.joining(",")));
    }
    assertThat(Files.readAllLines(folder.resolve(state + "-tables/edges.csv")))
        .hasSize(rows.size() + 1);
    return rows;
  }

  private static String text(Object cell) {
    return cell instanceof OffsetDateTime time
        ? Long.toString(time.toInstant().toEpochMilli())
        : Objects.toString(cell, "");
  }

  private void copy(String saved) throws IOException {
    FileUtils.copy(
        new org.apache.flink.core.fs.Path(Path.of("src/test/resources", saved).toUri()),
        new org.apache.flink.core.fs.Path(folder.resolve("state").toUri()),
        /* executable= */ false);
  }
}
