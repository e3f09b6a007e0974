package dev.linchpin.connectors.table;

import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.analysis.ResultTable;
import dev.linchpin.core.internal.assembly.Registry;
import dev.linchpin.core.internal.field.Field;
import dev.linchpin.core.internal.field.FieldType;
import dev.linchpin.core.internal.field.FieldWriter;
import dev.linchpin.core.internal.field.Shape;
import dev.linchpin.flink.internal.json.JsonBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the rows of one table. Each starts with the graph and the window. */
public final class TableRows {
  private final ResultTable table;
  private final UnaryOperator<String> escape;
  private final BiConsumer<GraphEvent, FieldWriter> columns;

  /** Users' texts pass through {@code escape}, and numbers do not. */
  public TableRows(ResultTable table, UnaryOperator<String> escape) {
    this.table = table;
    this.escape = escape;
    this.columns = columns(table, Registry.shapeOf(table.event()));
  }

  /** The names of the columns. */
  public List<String> header() {
    return Stream.concat(
            Stream.of("graph", "window"), table.columns().stream().map(ResultTable.Column::name))
        .toList();
  }

  /** The cells for an event of the table's type. */
  public List<String> row(String graph, long window, GraphEvent event) {
    Cells cells = new Cells(new ArrayList<>(), escape);
    cells.text(graph);
    cells.int64(window);
    columns.accept(event, cells);
    return cells.row();
  }

  private static <T> BiConsumer<GraphEvent, FieldWriter> columns(
      ResultTable table, Shape<T> shape) {
    List<Field<T, ?>> fields =
        table.columns().stream().<Field<T, ?>>map(column -> shape.field(column.field())).toList();
    return (event, cells) -> fields.forEach(field -> field.write(shape.cast(event), cells));
  }

  private record Cells(List<String> row, UnaryOperator<String> escape) implements FieldWriter {
    @Override
    public void text(String value) {
      row.add(escape.apply(value));
    }

    @Override
    public void int32(int value) {
      int64(value);
    }

    @Override
    public void int64(long value) {
      row.add(Long.toString(value));
    }

    @Override
    public void decimal(double value) {
      row.add(new JsonBuffer().decimal(value).toString());
    }

    @Override
    public void flag(boolean value) {
      row.add(Boolean.toString(value));
    }

    @Override
    public void optionalInt64(@Nullable Long value) {
      row.add(value == null ? "" : value.toString());
    }

    @Override
    public <V> void list(List<V> items, FieldType<V> type) {
      throw new IllegalArgumentException("a list does not fit in a cell");
    }

    @Override
    public <T> void fields(T value, Shape<T> shape) {
      throw new IllegalArgumentException(
          "a " + shape.type().getSimpleName() + " does not fit in a cell");
    }
  }
}
