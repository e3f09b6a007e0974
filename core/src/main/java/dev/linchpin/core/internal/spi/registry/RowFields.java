package dev.linchpin.core.internal.spi.registry;

import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.spi.schema.ResultTable;
import dev.linchpin.core.internal.spi.schema.Shape;

/** Reads a table's columns from the events that are its rows. */
public record RowFields(ResultTable table, Shape<?> shape) {
  /** For the rows of this table. */
  public RowFields(ResultTable table) {
    this(table, Registry.shapeOf(table.event()));
  }

  /** A String for a vertex, a Long for a group, and a Double for a weight. */
  public Object value(GraphEvent row, int column) {
    return shape.get(row, table.columns().get(column).field());
  }
}
