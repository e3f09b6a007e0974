package dev.linchpin.sql.internal.adapter;

import dev.linchpin.flink.EdgeChange;
import dev.linchpin.sql.internal.rows.EdgeColumns;
import dev.linchpin.sql.internal.rows.InputColumn;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.types.Row;
import org.jspecify.annotations.Nullable;

/** Makes a change of each row of a changelog. Its time is the stream record's. */
public record RowsToChanges(EdgeColumns columns, @Nullable InputColumn graph)
    implements MapFunction<Row, EdgeChange> {
  @Override
  public EdgeChange map(Row row) {
    EdgeChange change =
        EdgeChange.of(EdgeColumns.opOf(row), columns.source().id(row), columns.target().id(row))
            .withWeight(columns.weightOf(row));
    return graph == null ? change : change.withGraph(graph.id(row));
  }
}
