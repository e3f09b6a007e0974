package dev.linchpin.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.core.Analysis;
import dev.linchpin.flink.EdgeChange;
import dev.linchpin.flink.Linchpin;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.types.Row;
import org.apache.flink.types.RowKind;
import org.apache.flink.util.CollectionUtil;
import org.junit.jupiter.api.Test;

class LinchpinTablesTest {
  private static final Duration MINUTE = Duration.ofMinutes(1);

  private final StreamExecutionEnvironment env = LiveJob.environment(1, Map.of());
  private final StreamTableEnvironment tables = StreamTableEnvironment.create(env);

  @Test
  void eachResultHasItsKeyAndTheTypesOfTheEdges() {
    Linchpin.Builder all =
        byCount().setDirected(true).setAnalyses(Analysis.COMPONENTS, Analysis.values());
    LinchpinTables one = analyze(all, tables.sqlQuery("SELECT 'a' AS source, 'b' AS target"));
    assertThat(
            List.of(
                one.components(),
                one.strongComponents(),
                one.blocks(),
                one.bridges(),
                one.cutVertices(),
                one.spanningForest()))
        .map(LinchpinTablesTest::keyOf)
        .containsExactly(
            "vertex", "vertex", "block vertex", "source target", "vertex", "source target");

    Table many =
        analyze(all, tables.sqlQuery("SELECT 1 AS source, 2 AS target, 7 AS graph")).components();
    assertThat(keyOf(many)).isEqualTo("graph vertex");
    assertThat(many.getResolvedSchema().getColumns())
        .map(Object::toString)
        .containsExactly(
            "`graph` INT NOT NULL", "`vertex` INT NOT NULL", "`component` BIGINT NOT NULL");
  }

  @Test
  void anUpsertSinkGetsNoRetractionAndKeepsNoState() {
    tables.executeSql(
        "CREATE TABLE groups_out (vertex INT, component BIGINT, PRIMARY KEY (vertex) NOT ENFORCED)"
            + " WITH ('connector' = 'blackhole')");
    Table components =
        analyze(byCount(), tables.sqlQuery("SELECT 1 AS source, 2 AS target")).components();
    assertThat(components.insertInto("groups_out").explain())
        .contains("DropUpdateBefore")
        .doesNotContain("upsertMaterialize", "ChangelogNormalize");
  }

  @Test
  void aNewWeightIsOneUpdateThoughItsRetractionHasTheOldTime() {
    Table edges =
        timed(
            ChangelogMode.all(),
            row(RowKind.INSERT, "a", "b", 1, 0),
            row(RowKind.INSERT, "b", "c", 1, 5),
            row(RowKind.UPDATE_BEFORE, "a", "b", 1, 0),
            row(RowKind.UPDATE_AFTER, "a", "b", 2, 5));
    Linchpin.Builder builder = byCount().setAnalyses(Analysis.FOREST);
    assertThat(
            CollectionUtil.iteratorToList(
                analyze(builder, edges).spanningForest().execute().collect()))
        .map(Row::toString)
        .containsExactly("+I[a, b, 1.0]", "+I[b, c, 1.0]", "-U[a, b, 1.0]", "+U[a, b, 2.0]");
  }

  @Test
  void rowsOfAnInsertOnlyTableExpireByTheirTimes() throws Exception {
    Table edges =
        timed(
            ChangelogMode.insertOnly(),
            row(RowKind.INSERT, "a", "b", 1, 0),
            row(RowKind.INSERT, "b", "c", 1, 0),
            row(RowKind.INSERT, "c", "b", 1, 2),
            row(RowKind.INSERT, "c", "d", 1, 4));
    Linchpin.Builder builder =
        Linchpin.builder().setEventTimeWindow(MINUTE).setEdgeTtl(Duration.ofMinutes(3));
    assertThat(FunctionsTest.rowsOf(analyze(builder, edges).components()))
        .containsExactly("b 1", "c 1", "d 1");
  }

  @Test
  void whatDoesNotFitIsRefusedByName() {
    Table plain = tables.sqlQuery("SELECT 1 AS source, 2 AS target");
    Table updating = timed(ChangelogMode.all(), row(RowKind.INSERT, "a", "b", 1, 0));
    Linchpin.Builder byTime = Linchpin.builder().setEventTimeWindow(MINUTE);
    refuses(byCount(), tables.sqlQuery("SELECT 1 AS source, 2 AS b"), "no column 'target'");
    refuses(
        byCount(), tables.sqlQuery("SELECT 1 AS source, 2 AS target, TRUE AS graph"), "'graph'");
    refuses(byCount().setEdgeIds(true), plain, "setEdgeIds(true) does not apply");
    refuses(byCount().setApplyLateChanges(false), plain, "setApplyLateChanges");
    refuses(byCount().setInitial(env.fromData(EdgeChange.add(1, 2))), plain, "setInitial");
    refuses(byCount().setShards(3), plain, "setShards");
    refuses(byTime, plain, "setEventTimeWindow needs a column");
    refuses(
        byTime.setEdgeTtl(MINUTE),
        updating,
        "setEdgeTtl needs a table of edges that is insert-only");
    assertThatIllegalStateException()
        .isThrownBy(() -> analyze(byCount(), plain).spanningForest())
        .withMessage("the table forest needs setAnalyses(FOREST)");
  }

  private void refuses(Linchpin.Builder builder, Table edges, String message) {
    assertThatThrownBy(() -> analyze(builder, edges))
        .isInstanceOf(ValidationException.class)
        .hasMessageContaining(message);
  }

  private LinchpinTables analyze(Linchpin.Builder builder, Table edges) {
    return LinchpinTables.analyze(builder.build(), tables, edges);
  }

  private Table timed(ChangelogMode mode, Row... rows) {
    return tables.fromChangelogStream(
        env.fromData(
            Types.ROW_NAMED(
                new String[] {"source", "target", "weight", "ts"},
                Types.STRING,
                Types.STRING,
                Types.INT,
                Types.INSTANT),
            rows),
        Schema.newBuilder()
            .column("source", "STRING")
            .column("target", "STRING")
            .column("weight", "INT")
            .column("ts", "TIMESTAMP_LTZ(3)")
            .watermark("ts", "ts")
            .build(),
        mode);
  }

  private static Row row(RowKind kind, String source, String target, int weight, int minute) {
    return Row.ofKind(kind, source, target, weight, Instant.EPOCH.plus(Duration.ofMinutes(minute)));
  }

  private static Linchpin.Builder byCount() {
    return Linchpin.builder().setCountWindow(2);
  }

  private static String keyOf(Table table) {
    return String.join(" ", table.getResolvedSchema().getPrimaryKey().orElseThrow().getColumns());
  }
}
