package dev.linchpin.sql;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.testkit.Seeds;
import dev.linchpin.flink.Linchpin;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.apache.flink.types.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whenever a random changelog goes quiet, every table is the oracle's, with the same ids. */
@Tag("long")
class RecoveryOfTablesTest {
  private static final int ROWS = 2400;

  @TempDir Path folder;

  @Test
  void theFunctionsGoThroughAFailoverAndARescale() throws Exception {
    functions(1);
  }

  @Test
  void theBridgeGoesThroughAFailoverAndARescaleAndFillsNewTables() throws Exception {
    bridge(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4})
  void soTheyDoForOtherChangelogs(int seed) throws Exception {
    functions(seed);
    bridge(seed);
  }

  private void functions(int seed) throws Exception {
    List<Row> log = Changelogs.random(new Random(Seeds.of("log " + seed)), ROWS, 6, true);
    String savepoint;
    try (LiveJob job = new LiveJob(folder, log, 1 + seed % 2, null)) {
      // The small budget holds only some of the graphs.
      Functions.startAll(job, seed % 2 == 0 ? ", memory_budget => '64k'" : "");
      job.expectAfter(600, Expected.tables(log.subList(0, 600), 1));
      job.failAt(1100);
      job.expectAfter(1500, Expected.tables(log.subList(0, 1500), 1));
      savepoint = job.stop();
    }
    try (LiveJob job = new LiveJob(folder, log, 3, savepoint)) {
      Functions.startAll(job, "");
      job.expectAfter(log.size(), Expected.tables(log, 1));
    }
  }

  private void bridge(int seed) throws Exception {
    List<Row> log = Changelogs.random(new Random(Seeds.of("log " + seed)), ROWS, 6, true);
    int window = 3 + 4 * seed;
    String savepoint;
    try (LiveJob job = new LiveJob(folder, log, 1 + seed % 2, null)) {
      LinchpinTables results = analyze(job, window);
      job.keep("components", results.components());
      job.keep("forest", results.spanningForest());
      job.start();
      job.expectAfter(600, firstTwo(Expected.tables(log.subList(0, 600), window)));
      job.failAt(1100);
      job.expectAfter(1500, firstTwo(Expected.tables(log.subList(0, 1500), window)));
      savepoint = job.stop();
    }
    try (LiveJob job = new LiveJob(folder, log, 3, savepoint)) {
      LinchpinTables results = analyze(job, window);
      job.keep("components", results.components());
      job.keep("forest", results.spanningForest());
      job.keep("sccs", results.strongComponents());
      job.keep("two_edge_components", results.twoEdgeComponents());
      job.keep("blocks", results.blocks());
      job.keep("bridges", results.bridges());
      job.keep("cut_vertices", results.cutVertices());
      job.start();
      job.expectAfter(1500, Expected.tables(log.subList(0, 1500), window));
      job.failAt(2000);
      job.expectAfter(log.size(), Expected.tables(log, window));
    }
  }

  private static LinchpinTables analyze(LiveJob job, int window) {
    Linchpin linchpin =
        Linchpin.builder()
            .setCountWindow(window)
            .setDirected(true)
            .setAnalyses(Analysis.COMPONENTS, Analysis.values())
            .build();
    return LinchpinTables.analyze(linchpin, job.tables, job.tables.from("edges"));
  }

  private static Map<String, Set<String>> firstTwo(Map<String, Set<String>> tables) {
    tables.keySet().retainAll(Set.of("components", "forest"));
    return tables;
  }
}
