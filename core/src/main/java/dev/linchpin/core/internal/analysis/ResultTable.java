package dev.linchpin.core.internal.analysis;

import dev.linchpin.core.EventType;
import java.util.List;

/**
 * A table of an analysis's results. Its rows are the events of one type that would build the graph
 * from nothing.
 */
public record ResultTable(String name, EventType event, List<Column> columns) {
  /** A column, and the field of the event that fills it. */
  public record Column(String name, String field) {
    /** A column that is named as its field is. */
    public Column(String field) {
      this(field, field);
    }
  }

  /** With the columns one by one. */
  public ResultTable(String name, EventType event, Column... columns) {
    this(name, event, List.of(columns));
  }
}
