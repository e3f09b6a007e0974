package dev.linchpin.sql;

import dev.linchpin.flink.EdgeChange;
import dev.linchpin.flink.Linchpin;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.graph.GraphTopology;
import dev.linchpin.flink.internal.output.Outputs;
import dev.linchpin.flink.internal.output.TableOutput;
import dev.linchpin.flink.internal.output.TypedOutput;
import dev.linchpin.flink.internal.stream.OperatorTopology;
import dev.linchpin.flink.internal.stream.UserStreams;
import dev.linchpin.sql.internal.adapter.ResultStream;
import dev.linchpin.sql.internal.adapter.RowsToChanges;
import dev.linchpin.sql.internal.rows.EdgeColumns;
import dev.linchpin.sql.internal.rows.IdType;
import dev.linchpin.sql.internal.rows.InputColumn;
import dev.linchpin.sql.internal.rows.ResultRows;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.TableException;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.logical.utils.LogicalTypeChecks;
import org.apache.flink.types.Row;
import org.jspecify.annotations.Nullable;

/**
 * The results of a table of edges as tables with primary keys, which change once a window.
 *
 * <pre>{@code
 * Linchpin linchpin = Linchpin.builder().setArrivalWindow(Duration.ofSeconds(1)).build();
 * LinchpinTables results = LinchpinTables.analyze(linchpin, tableEnv, tableEnv.from("friends"));
 * results.components().executeInsert("groups");
 * }</pre>
 *
 * <p>The edges have the columns {@code source} and {@code target}, and may have {@code weight} and
 * {@code graph}. If they have a graph, so has every result, as its first column and as part of its
 * key. A result whose analysis the builder does not run is an {@link IllegalStateException}.
 */
public final class LinchpinTables {
  private static final String WEIGHT = "weight";

  private final StreamTableEnvironment env;
  private final Settings settings;
  private final IdType vertices;
  private final @Nullable IdType graphs;
  private final SingleOutputStreamOperator<?> operator;
  private final Map<String, Table> tables = new HashMap<>();

  // The operator holds this list too, so it builds only the tables that were asked for.
  private final List<TableOutput<?>> outputs = new ArrayList<>();

  private LinchpinTables(Linchpin linchpin, StreamTableEnvironment env, Table edges) {
    this.env = env;
    settings = linchpin.settings().forRows();
    RowType type = (RowType) edges.getResolvedSchema().toSourceRowDataType().getLogicalType();
    boolean weighted = settings.isWeighted() && type.getFieldIndex(WEIGHT) >= 0;
    EdgeColumns columns =
        new EdgeColumns(
            column(type, "source"), column(type, "target"), weighted ? column(type, WEIGHT) : null);
    InputColumn graph =
        type.getFieldIndex(ResultRows.GRAPH) < 0 ? null : column(type, ResultRows.GRAPH);
    vertices = columns.vertexType();
    graphs = graph == null ? null : graph.idType();

    DataStream<Row> rows = changelog(edges);
    DataStream<EdgeChange> changes =
        GraphTopology.follow(
            rows,
            rows.map(new RowsToChanges(columns, graph), TypeInformation.of(EdgeChange.class)),
            linchpin.uid() + "-rows");
    List<DataStream<Inbound>> inputs =
        List.of(UserStreams.combine(changes, null, null, settings, linchpin.uid()));
    operator =
        OperatorTopology.of(settings)
            .attach(
                inputs, new Outputs<>(new TypedOutput(Set.of()), null, outputs), linchpin.uid());
  }

  /**
   * Adds the operator to the environment. All results of one call share its graphs, if they are in
   * one job, such as one statement set.
   *
   * @throws ValidationException if a column or a setting does not fit, which it names
   */
  public static LinchpinTables analyze(Linchpin linchpin, StreamTableEnvironment env, Table edges) {
    try {
      return new LinchpinTables(linchpin, env, edges);
    } catch (IllegalArgumentException e) {
      throw new ValidationException(e.getMessage(), e);
    }
  }

  /** The columns {@code vertex}, which is the key, and {@code component}. */
  public Table components() {
    return table("components");
  }

  /** The columns {@code vertex}, which is the key, and {@code component}. */
  public Table strongComponents() {
    return table("sccs");
  }

  /** The columns {@code vertex}, which is the key, and {@code component}. */
  public Table twoEdgeComponents() {
    return table("two_edge_components");
  }

  /** The columns {@code block} and {@code vertex}, which are the key. */
  public Table blocks() {
    return table("blocks");
  }

  /** The columns {@code source} and {@code target}, which are the key. */
  public Table bridges() {
    return table("bridges");
  }

  /** The column {@code vertex}, which is the key. */
  public Table cutVertices() {
    return table("cut_vertices");
  }

  /** The columns {@code source} and {@code target}, which are the key, and {@code weight}. */
  public Table spanningForest() {
    return table("forest");
  }

  /** The column {@code vertex}, which is the key. It needs {@code setMaxDegree}. */
  public Table hubs() {
    return table("hubs");
  }

  private Table table(String name) {
    try {
      settings.requireTable(name);
    } catch (IllegalArgumentException e) {
      throw new IllegalStateException(e.getMessage(), e);
    }
    return tables.computeIfAbsent(
        name,
        unused -> {
          ResultStream output = new ResultStream(name, vertices, graphs);
          outputs.add(output);
          return output.toTable(env, operator);
        });
  }

  private DataStream<Row> changelog(Table edges) {
    boolean timed =
        edges.getResolvedSchema().getColumnDataTypes().stream()
            .anyMatch(type -> LogicalTypeChecks.isRowtimeAttribute(type.getLogicalType()));
    if (settings.windowing().clock() == Windowing.Clock.EVENT && !timed) {
      throw new ValidationException(
          "setEventTimeWindow needs a column of the edges that has a WATERMARK");
    }
    Schema asItIs = Schema.newBuilder().build();
    if (settings.windowing().ttl() == 0) {
      return env.toChangelogStream(edges, asItIs, ChangelogMode.all());
    }
    try {
      return env.toChangelogStream(edges, asItIs, ChangelogMode.insertOnly());
    } catch (TableException e) {
      // The removal of a row that has expired would take a later, equal one.
      throw new ValidationException("setEdgeTtl needs a table of edges that is insert-only", e);
    }
  }

  private static InputColumn column(RowType type, String name) {
    return InputColumn.of(type, name, "rename one of them");
  }
}
