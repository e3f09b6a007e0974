package dev.linchpin.sql;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.types.Row;
import org.apache.flink.types.RowKind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A savepoint of these functions after the first rows of a changelog, with snapshots, logs and
 * journals. It must open in every later release, so neither it nor the changelog ever changes.
 */
class SavedFunctionsTest {
  private static final Path SAVEPOINT = Path.of("src/test/resources/format-1/functions");
  private static final int SAVED_ROWS = 1000;
  private static final Set<String> SAVED =
      Set.of("components", "sccs", "blocks", "bridges", "cut_vertices", "forest");

  @TempDir Path folder;

  @Test
  void aSavepointOfFormatOneGoesOnWithTheSameIds() throws Exception {
    List<Row> log = changelog();
    try (LiveJob job = new LiveJob(folder, log, 2, SAVEPOINT.toUri().toString())) {
      Functions.start(job, SAVED, "");
      job.expectAfter(SAVED_ROWS, expected(log.subList(0, SAVED_ROWS)));
      job.expectAfter(log.size(), expected(log));
    }
  }

  private static Map<String, Set<String>> expected(List<Row> log) {
    Map<String, Set<String>> tables = Expected.tables(log, 1);
    tables.keySet().retainAll(SAVED);
    return tables;
  }

  /** Each row is deleted 150 rows later. Some are loops, and some hold a link together. */
  private static List<Row> changelog() {
    List<Row> log = new ArrayList<>();
    for (long n = 0; n < 700; n++) {
      log.add(row(n));
      if (n >= 150) {
        log.add(Changelogs.as(RowKind.DELETE, row(n - 150)));
      }
    }
    return log;
  }

  private static Row row(long n) {
    long vertices = n % 5 == 0 ? 7 : 97;
    return Row.of(
        n % 5 == 0 ? "small" : "large", n * n % vertices, n * 31 % 89 % vertices, n % 3 / 2.0);
  }
}
