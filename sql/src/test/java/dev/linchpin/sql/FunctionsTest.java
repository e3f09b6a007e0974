package dev.linchpin.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.Set;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.types.Row;
import org.apache.flink.util.CloseableIterator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The functions as a writer of SQL meets them. */
class FunctionsTest {
  private final StreamTableEnvironment tables =
      StreamTableEnvironment.create(LiveJob.environment(2, Map.of()));

  FunctionsTest() {
    Functions.create(tables);
  }

  static Set<String> rowsOf(Table table) throws Exception {
    MaterializedTable replica = new MaterializedTable();
    try (CloseableIterator<Row> changelog = table.execute().collect()) {
      changelog.forEachRemaining(replica::accept);
    }
    return replica.rows;
  }

  @Test
  void groupsAnInsertOnlyTableWithNoPartitions() throws Exception {
    view(
        "(VALUES ('ana', 'ben'), ('ben', 'zoë'), ('dan', 'eve'), ('fay', 'fay')) t(source, target)");
    assertThat(
            rows("SELECT component, COUNT(*) FROM components(edges => TABLE e) GROUP BY component"))
        .containsExactly("1 3", "2 2", "3 1");
  }

  @Test
  void takesOtherColumnsOfAnAggregateWhoseRowsAFilterRetracts() throws Exception {
    // The second call of 1 and 2 retracts their row, and no later row replaces it.
    view(
        """
        (SELECT a, b, COUNT(*) AS calls
         FROM (VALUES (1, 2), (2, 3), (3, 4), (3, 1), (1, 2)) t(a, b) GROUP BY a, b)
        WHERE calls = 1""");
    assertThat(
            rows(
                "SELECT * FROM forest(edges => TABLE e, source => DESCRIPTOR(b),"
                    + " target => DESCRIPTOR(a), weight => DESCRIPTOR(calls))"))
        .containsExactly("1 3 1.0", "2 3 1.0", "3 4 1.0");
  }

  @Test
  void twoRowsAreOneLinkUnlessTheyAreParallelEdges() throws Exception {
    view("(VALUES (1, 2), (2, 1), (2, 3)) t(source, target)");
    assertThat(
            rows(
                """
                SELECT 'one', * FROM bridges(edges => TABLE e, uid => 'one') UNION ALL
                SELECT 'two', * FROM bridges(edges => TABLE e, parallel_edges => TRUE, uid => 'two')"""))
        .containsExactly("one 1 2", "one 2 3", "two 2 3");
  }

  @Test
  void aWholeUpdateKeepsTheIdOfAPair() throws Exception {
    view(
        """
        (SELECT source, target, COUNT(*) AS calls
         FROM (SELECT CAST(id AS DECIMAL(20)) AS source, 2 AS target
               FROM (VALUES ('18446744073709551615'), ('18446744073709551615')) t(id))
         GROUP BY source, target)""");
    assertThat(rows("SELECT * FROM components(edges => TABLE e, whole_updates => TRUE)"))
        .containsExactly("18446744073709551615 1", "2 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          TINYINT     | TINYINT     | TINYINT
          SMALLINT    | INT         | INT
          BIGINT      | INT         | BIGINT
          DECIMAL(12) | BIGINT      | DECIMAL(19, 0)
          CHAR(3)     | VARCHAR(36) | STRING
          BIGINT      | STRING      | STRING
          """)
  void verticesHaveATypeThatHoldsBothEnds(String source, String target, String vertex) {
    view("(SELECT CAST(1 AS %s) AS source, CAST(2 AS %s) AS target)".formatted(source, target));
    assertThat(tables.sqlQuery("SELECT * FROM sccs(TABLE e)").getResolvedSchema().getColumns())
        .map(Object::toString)
        .containsExactly("`vertex` " + vertex + " NOT NULL", "`component` BIGINT NOT NULL");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          components(edges => TABLE e)                                | no column 'target', but only source, b, price, weight, tags; name the target by target => DESCRIPTOR
          blocks(edges => TABLE e, target => DESCRIPTOR(c))           | no column 'c'
          blocks(edges => TABLE e, target => DESCRIPTOR(b, source))   | the argument target takes one column
          bridges(edges => TABLE e, target => DESCRIPTOR(price))      | 'price' of the edges is DECIMAL(2, 1) NOT NULL, but an id needs
          forest(edges => TABLE e, target => DESCRIPTOR(b))           | 'weight' of the edges is CHAR(5) NOT NULL, but a weight needs
          sccs(edges => TABLE e PARTITION BY tags, target => DESCRIPTOR(b))      | 'tags' of PARTITION BY is ARRAY
          sccs(edges => TABLE e, target => DESCRIPTOR(b), memory_budget => 'big') | memory_budget: 'big' is not a size
          """)
  void aWrongColumnOrArgumentIsNamed(String call, String message) {
    view("(SELECT 1 AS source, 2 AS b, 1.5 AS price, 'heavy' AS weight, ARRAY[1] AS tags)");
    assertThatThrownBy(() -> tables.sqlQuery("SELECT * FROM " + call))
        .isInstanceOf(ValidationException.class)
        .rootCause()
        .hasMessageContaining(message);
  }

  @Test
  void aNullEndIsNamedWithItsRow() {
    view("(VALUES ('ana', 'ben'), ('cy', CAST(NULL AS STRING))) t(source, target)");
    assertThatThrownBy(() -> rows("SELECT * FROM cut_vertices(TABLE e)"))
        .rootCause()
        .hasMessageContainingAll(
            "the column 'target' is null in the row +I[cy, null]", "IS NOT NULL");
  }

  private void view(String from) {
    tables.executeSql("CREATE VIEW e AS SELECT * FROM " + from);
  }

  private Set<String> rows(String query) throws Exception {
    return rowsOf(tables.sqlQuery(query));
  }
}
