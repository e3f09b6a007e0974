package dev.linchpin.job.export;

import static dev.linchpin.job.export.TableColumn.optional;
import static dev.linchpin.job.export.TableColumn.required;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.job.export.TableColumn.CellType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.DriverManager;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExportFilesTest {
  private static final Set<ExportFormat> BOTH = EnumSet.allOf(ExportFormat.class);
  private static final List<TableColumn> IDS = List.of(required("vertex", CellType.TEXT));
  private static final List<String> TABLES = List.of("edges", "hubs", "sccs");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {"=1+1 | '=1+1", "@a | '@a", "-1+2 | '-1+2", "'a | ''a", "-7 | -7", "a=b | a=b"})
  void csvHasNoFormula(String id, String cell) {
    assertThat(CsvTable.safe(id)).isEqualTo(cell);
  }

  @Test
  void parquetHasEveryIdAsItIs() throws Exception {
    List<String> ids =
        List.of(
            "7",
            "1234567890123456789",
            " a\n",
            "'q",
            "+4917012345",
            "-0",
            "-x",
            "007",
            "9999999999999999999",
            "=1",
            "@bob",
            "NA",
            "null",
            "zoë 😀");
    export("edges", BOTH, IDS, ids.stream().map(id -> new Object[] {id}).toArray(Object[][]::new));

    assertThat(DuckDb.rows("SELECT vertex FROM %s", folder.resolve("edges.parquet")))
        .isEqualTo(ids.stream().map(List::of).toList());
    assertThat(folder.resolve("edges.csv")).content().contains("'=g,3,'+4917012345\n", ",007\n");
  }

  @Test
  void parquetHasTypesAndNullsWhereCsvHasText() throws Exception {
    export(
        "edges",
        BOTH,
        List.of(
            optional("n", CellType.WHOLE),
            required("w", CellType.DECIMAL),
            optional("t", CellType.TIME)),
        new Object[] {Long.MAX_VALUE, 0.1 + 0.2, 1_700_000_000_001L},
        new Object[] {null, -2.0, null});

    Path parquet = folder.resolve("edges.parquet");
    assertThat(DuckDb.columns(parquet))
        .containsExactly(
            "graph VARCHAR", "window BIGINT", "n BIGINT", "w DOUBLE", "t TIMESTAMP WITH TIME ZONE");
    assertThat(DuckDb.rows("SELECT * REPLACE (epoch_ms(t) AS t) FROM %s", parquet))
        .containsExactly(
            List.of("=g", 3L, Long.MAX_VALUE, 0.1 + 0.2, 1_700_000_000_001L),
            Arrays.asList("=g", 3L, null, -2.0, null));
    assertThat(Files.readAllLines(folder.resolve("edges.csv")))
        .containsExactly(
            "graph,window,n,w,t",
            "'=g,3,9223372036854775807,0.30000000000000004,2023-11-14T22:13:20.001Z",
            "'=g,3,,-2,");
  }

  @Test
  void anEarlierExportsOtherFilesGoAndAUsersStay() throws Exception {
    export("hubs", BOTH, IDS);
    Files.copy(folder.resolve("hubs.csv"), folder.resolve("hubs-monday.csv"));
    Files.writeString(folder.resolve("sccs.csv"), "my,own\n");
    Files.writeString(folder.resolve("sccs.parquet"), "");

    assertThat(export("edges", BOTH, IDS)).containsExactly("hubs.csv", "hubs.parquet");
    assertThat(export("edges", Set.of(ExportFormat.CSV), IDS)).containsExactly("edges.parquet");
    assertThat(export("edges", Set.of(ExportFormat.PARQUET), IDS)).containsExactly("edges.csv");
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("edges.parquet", "hubs-monday.csv", "sccs.csv", "sccs.parquet");
  }

  @Test
  void noOtherFileIsReplaced() throws Exception {
    Path own = folder.resolve("edges.parquet");
    try (var duck = DriverManager.getConnection("jdbc:duckdb:");
        var statement = duck.createStatement()) {
      statement.execute("COPY (SELECT 'g' AS graph, 1 AS window) TO '" + own + "'");
    }
    byte[] before = Files.readAllBytes(own);
    assertThatThrownBy(() -> export("edges", BOTH, IDS))
        .hasMessageContaining("edges.parquet is not from an earlier export");
    export("edges", Set.of(ExportFormat.CSV), IDS);
    assertThat(own).hasBinaryContent(before);

    Files.createSymbolicLink(folder.resolve("hubs.csv"), folder.resolve("edges.csv"));
    assertThatThrownBy(() -> export("hubs", BOTH, IDS))
        .hasMessageContaining("hubs.csv is not from an earlier export");
  }

  @Test
  void aNewFileHasTheUsualPermissionsAndAClosedTableStaysClosed() throws Exception {
    Path csv = folder.resolve("edges.csv");
    Path parquet = folder.resolve("edges.parquet");
    export("edges", BOTH, IDS);
    var usual = Files.getPosixFilePermissions(Files.createFile(folder.resolve("any")));
    assertThat(Files.getPosixFilePermissions(csv)).isEqualTo(usual);
    assertThat(Files.getPosixFilePermissions(parquet)).isEqualTo(usual);

    var closed = PosixFilePermissions.fromString("rw-r-----");
    Files.setPosixFilePermissions(csv, closed);
    Files.delete(parquet);
    export("edges", BOTH, IDS);
    assertThat(Files.getPosixFilePermissions(csv)).isEqualTo(closed);
    assertThat(Files.getPosixFilePermissions(parquet)).isEqualTo(closed);
  }

  @Test
  void whatAKilledExportLeftIsDeleted() throws Exception {
    Path left = Files.createDirectory(folder.resolve(".linchpin-work-1-1-1"));
    Files.createFile(left.resolve("in-use"));
    Files.createFile(left.resolve("edges.csv"));
    export("edges", Set.of(ExportFormat.CSV), IDS);
    assertThat(folder.toFile().list()).containsExactly("edges.csv");
  }

  private List<String> export(
      String table, Set<ExportFormat> formats, List<TableColumn> columns, Object[]... rows)
      throws IOException {
    try (OutputFolder output = new OutputFolder(folder)) {
      try (ExportTable sheet = new ExportTable(table, columns, formats, output)) {
        sheet.beginGraph("=g", 3, /* rowsAreInOrder= */ false);
        Arrays.stream(rows).forEach(sheet::add);
        sheet.endGraph();
      }
      return output.publish(TABLES);
    }
  }
}
