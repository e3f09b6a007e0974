package dev.linchpin.core.internal.spi.schema;

import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.runtime.Registry;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** Reads a table's columns from the events that are its rows. */
public final class RowFields {
  private final List<Function<GraphEvent, Object>> getters;

  /** For the rows of this table. */
  public RowFields(ResultTable table) {
    Shape<? extends GraphEvent> shape = Registry.shapeOf(table.event());
    getters = table.columns().stream().map(column -> getter(shape, column.field())).toList();
  }

  /** A String for a vertex, a Long for a group, and a Double for a weight. */
  public Object value(GraphEvent row, int column) {
    return getters.get(column).apply(row);
  }

  private static <T> Function<GraphEvent, Object> getter(Shape<T> shape, String field) {
    Function<T, ?> getter = shape.field(field).getter();
    return row -> Objects.requireNonNull(getter.apply(shape.cast(row)), field);
  }
}
