package dev.linchpin.sql;

import java.util.Map;
import java.util.Set;
import org.apache.flink.table.api.TableEnvironment;

/** The functions, under the names of their tables. */
final class Functions {
  static final Map<String, Class<?>> BY_TABLE =
      Map.of(
          "components",
          Components.class,
          "sccs",
          StrongComponents.class,
          "two_edge_components",
          TwoEdgeComponents.class,
          "blocks",
          Blocks.class,
          "bridges",
          Bridges.class,
          "cut_vertices",
          CutVertices.class,
          "forest",
          SpanningForest.class);

  private Functions() {}

  static void create(TableEnvironment tables) {
    BY_TABLE.forEach(
        (name, type) ->
            tables.executeSql("CREATE FUNCTION %s AS '%s'".formatted(name, type.getName())));
  }

  /** Starts the job with every function on its edges, each partitioned by graph. */
  static void startAll(LiveJob job, String moreArguments) throws Exception {
    start(job, BY_TABLE.keySet(), moreArguments);
  }

  static void start(LiveJob job, Set<String> names, String moreArguments) throws Exception {
    create(job.tables);
    for (String name : names) {
      job.keep(
          name,
          job.tables.sqlQuery(
              "SELECT * FROM %s(edges => TABLE edges PARTITION BY graph%s)"
                  .formatted(name, moreArguments)));
    }
    job.start();
  }
}
