package dev.linchpin.sql.internal.rows;

import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.spi.registry.RowFields;
import dev.linchpin.core.internal.spi.schema.ResultTable;
import dev.linchpin.flink.internal.output.TableOutput;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.types.DataType;
import org.apache.flink.types.Row;
import org.apache.flink.types.RowKind;
import org.jspecify.annotations.Nullable;

/** Writes a table's changes as a changelog, in which each retraction has its whole row. */
public final class ResultRows implements TableOutput.Writer {
  /** The column that tells graphs apart. */
  public static final String GRAPH = "graph";

  private final ResultTable table;
  private final RowFields fields;
  private final IdType vertices;
  private final @Nullable IdType graphs;
  private final Consumer<Row> out;
  private @Nullable Object graph;

  /** With a type for graphs, each row starts with its graph. */
  public ResultRows(
      ResultTable table, IdType vertices, @Nullable IdType graphs, Consumer<Row> out) {
    this.table = table;
    this.fields = new RowFields(table);
    this.vertices = vertices;
    this.graphs = graphs;
    this.out = out;
  }

  /** The type of the rows. Every kind of component goes by one name, so queries can swap them. */
  public static DataType typeOf(ResultTable table, IdType vertices, @Nullable IdType graphs) {
    List<DataTypes.Field> fields = new ArrayList<>();
    if (graphs != null) {
      fields.add(DataTypes.FIELD(GRAPH, graphs.dataType().notNull()));
    }
    for (ResultTable.Column column : table.columns()) {
      DataType type =
          switch (column.content()) {
            case VERTEX -> vertices.dataType();
            case GROUP -> DataTypes.BIGINT();
            case WEIGHT -> DataTypes.DOUBLE();
          };
      boolean isComponent = column.content() == ResultTable.Content.GROUP && table.hasUpdates();
      fields.add(DataTypes.FIELD(isComponent ? "component" : column.name(), type.notNull()));
    }
    return DataTypes.ROW(fields).notNull();
  }

  /** The kinds of change that the table has. */
  public static ChangelogMode modeOf(ResultTable table) {
    return table.hasUpdates()
        ? ChangelogMode.all()
        : ChangelogMode.newBuilder()
            .addContainedKind(RowKind.INSERT)
            .addContainedKind(RowKind.DELETE)
            .build();
  }

  @Override
  public void beginWindow(String name, long window) {
    graph = graphs == null ? null : graphs.value(name);
  }

  @Override
  public void insert(GraphEvent row) {
    emit(RowKind.INSERT, row);
  }

  @Override
  public void update(GraphEvent before, GraphEvent after) {
    emit(RowKind.UPDATE_BEFORE, before);
    emit(RowKind.UPDATE_AFTER, after);
  }

  @Override
  public void delete(GraphEvent row) {
    emit(RowKind.DELETE, row);
  }

  private void emit(RowKind kind, GraphEvent event) {
    List<ResultTable.Column> columns = table.columns();
    int first = graph == null ? 0 : 1;
    Row row = new Row(kind, first + columns.size());
    if (graph != null) {
      row.setField(0, graph);
    }
    for (int column = 0; column < columns.size(); column++) {
      Object value = fields.value(event, column);
      row.setField(first + column, value instanceof String id ? vertices.value(id) : value);
    }
    out.accept(row);
  }
}
