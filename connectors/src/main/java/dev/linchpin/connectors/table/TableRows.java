package dev.linchpin.connectors.table;

import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.analysis.ResultTable;
import dev.linchpin.core.internal.table.RowFields;
import dev.linchpin.flink.internal.json.JsonBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Makes the rows of one table. Each starts with the graph and the window. */
public final class TableRows {
  private final ResultTable table;
  private final UnaryOperator<String> escape;
  private final RowFields fields;

  /** Users' texts pass through {@code escape}, and numbers do not. */
  public TableRows(ResultTable table, UnaryOperator<String> escape) {
    this.table = table;
    this.escape = escape;
    this.fields = new RowFields(table);
  }

  /** The names of the columns. */
  public List<String> header() {
    return Stream.concat(
            Stream.of("graph", "window"), table.columns().stream().map(ResultTable.Column::name))
        .toList();
  }

  /** The cells for an event of the table's type. */
  public List<String> row(String graph, long window, GraphEvent event) {
    List<String> cells = new ArrayList<>(List.of(escape.apply(graph), Long.toString(window)));
    for (int column = 0; column < table.columns().size(); column++) {
      Object value = fields.value(event, column);
      cells.add(
          switch (table.columns().get(column).content()) {
            case VERTEX -> escape.apply((String) value);
            case GROUP -> value.toString();
            case WEIGHT -> new JsonBuffer().decimal((Double) value).toString();
          });
    }
    return cells;
  }
}
