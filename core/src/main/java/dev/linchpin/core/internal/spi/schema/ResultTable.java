package dev.linchpin.core.internal.spi.schema;

import dev.linchpin.core.EventType;
import java.util.List;

/**
 * A table of an analysis's results. Its rows are the events of one type that would build the graph
 * from nothing.
 *
 * @param removal the type that takes a row away, and has the same fields
 * @param keyColumns how many of the first columns identify a row within its graph
 */
public record ResultTable(
    String name, EventType event, EventType removal, int keyColumns, List<Column> columns) {
  /** What a column holds. */
  public enum Content {
    VERTEX,
    GROUP,
    WEIGHT
  }

  /** A column, and the field of the event that fills it. */
  public record Column(String name, String field, Content content) {
    /** A vertex's id, under the name of its field. */
    public static Column vertex(String field) {
      return new Column(field, field, Content.VERTEX);
    }

    /** A group's id. */
    public static Column group(String name) {
      return new Column(name, "id", Content.GROUP);
    }
  }

  /** Each vertex with the one group that it is in. */
  public static ResultTable ofAssignments(String name, EventType assigned, String group) {
    return new ResultTable(
        name, assigned, assigned, 1, List.of(Column.vertex("vertex"), Column.group(group)));
  }

  /** Rows that come and go, and never change. */
  public static ResultTable ofSet(String name, EventType added, EventType gone, Column... columns) {
    return new ResultTable(name, added, gone, columns.length, List.of(columns));
  }

  /** Whether a row can change and keep its key. */
  public boolean hasUpdates() {
    return keyColumns < columns.size();
  }
}
