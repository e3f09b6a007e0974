import dev.linchpin.core.Analysis;
import dev.linchpin.flink.Linchpin;
import dev.linchpin.sql.LinchpinTables;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;

/** Shows the columns of each result, and writes two of the results in one job. */
public class TableTour {
  public static void main(String[] args) throws Exception {
    StreamExecutionEnvironment env =
        StreamExecutionEnvironment.getExecutionEnvironment(
            Configuration.fromMap(
                Map.of(
                    "parallelism.default", "1",
                    "jobmanager.bind-host", "127.0.0.1",
                    "taskmanager.bind-host", "127.0.0.1",
                    "rest.bind-address", "127.0.0.1")));
    StreamTableEnvironment tables = StreamTableEnvironment.create(env);
    tables.executeSql(
        "CREATE VIEW friends (source, target) AS VALUES ('ana', 'ben'), ('ben', 'eva')");
    tables.executeSql(
        """
        CREATE TABLE friend_groups (person STRING, id BIGINT)
        WITH ('connector' = 'print', 'print-identifier' = 'group')""");
    tables.executeSql(
        """
        CREATE TABLE linchpins (person STRING)
        WITH ('connector' = 'print', 'print-identifier' = 'linchpin')""");

    Linchpin linchpin =
        Linchpin.builder()
            .setArrivalWindow(Duration.ofHours(1)) // The end of the input closes it sooner.
            .setAnalyses(
                Analysis.COMPONENTS,
                Analysis.BICONNECTIVITY,
                Analysis.TWO_EDGE,
                Analysis.SCC,
                Analysis.FOREST)
            .setDirected(true)
            .setMaxDegree(100)
            .build();
    LinchpinTables results = LinchpinTables.analyze(linchpin, tables, tables.from("friends"));

    printColumns("strongComponents", results.strongComponents());
    printColumns("twoEdgeComponents", results.twoEdgeComponents());
    printColumns("blocks", results.blocks());
    printColumns("bridges", results.bridges());
    printColumns("spanningForest", results.spanningForest());
    printColumns("hubs", results.hubs());

    for (String name :
        List.of(
            "Components",
            "StrongComponents",
            "TwoEdgeComponents",
            "Blocks",
            "Bridges",
            "CutVertices",
            "SpanningForest")) {
      tables.executeSql("CREATE FUNCTION %1$s AS 'dev.linchpin.sql.%1$s'".formatted(name));
      printColumns(
          "SQL's " + name, tables.sqlQuery("SELECT * FROM " + name + "(edges => TABLE friends)"));
    }

    tables
        .createStatementSet()
        .add(results.components().insertInto("friend_groups"))
        .add(results.cutVertices().insertInto("linchpins"))
        .execute()
        .await();
  }

  static void printColumns(String name, Table result) {
    System.out.println(name + " has the columns " + result.getResolvedSchema().getColumnNames());
  }
}
