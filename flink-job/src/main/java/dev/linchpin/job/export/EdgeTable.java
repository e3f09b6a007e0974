package dev.linchpin.job.export;

import static dev.linchpin.job.export.TableColumn.optional;
import static dev.linchpin.job.export.TableColumn.required;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.job.export.TableColumn.CellType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The rows of the table {@code edges}. Each is a change that adds an edge, under the names that the
 * readers know, so the table is also an input. For that, each parallel copy has a row of its own.
 */
final class EdgeTable {
  static final String NAME = "edges";

  final List<TableColumn> columns = new ArrayList<>();
  private final List<BiFunction<ChangeColumns, Integer, @Nullable Object>> cells =
      new ArrayList<>();
  private final boolean directed;

  /** The columns follow from the options alone, so every export of a state has the same. */
  EdgeTable(Settings settings) {
    directed = settings.get(GraphOptions.DIRECTED);
    add(required("source", CellType.TEXT), (adds, row) -> end(adds, row, /* first= */ true));
    add(required("target", CellType.TEXT), (adds, row) -> end(adds, row, /* first= */ false));
    if (settings.get(GraphOptions.EDGE_IDS)) {
      add(required("edge", CellType.TEXT), (adds, row) -> adds.edgeIds().name(row));
    }
    if (settings.isWeighted()) {
      add(required("weight", CellType.DECIMAL), ChangeColumns::weight);
    }
    if (settings.windowing().ttl() > 0) {
      add(optional("time", CellType.TIME), (adds, row) -> time(adds.time(row)));
    }
    if (settings.windowing().clock() == Windowing.Clock.EVENT) {
      add(optional("until", CellType.TIME), (adds, row) -> time(adds.until(row)));
    }
  }

  void write(ChangeColumns adds, ExportTable table) {
    for (int row = 0; row < adds.size(); row++) {
      Integer at = row;
      @Nullable Object[] values = new Object[cells.size()];
      Arrays.setAll(values, column -> cells.get(column).apply(adds, at));
      table.add(values);
    }
  }

  private void add(TableColumn column, BiFunction<ChangeColumns, Integer, @Nullable Object> cell) {
    columns.add(column);
    cells.add(cell);
  }

  /** With no direction the smaller id is first, as in events. */
  private String end(ChangeColumns adds, int row, boolean first) {
    boolean inOrder =
        directed || adds.ids().compare(adds.sources().ref(row), adds.targets().ref(row)) < 0;
    return (inOrder == first ? adds.sources() : adds.targets()).name(row);
  }

  private static @Nullable Long time(long time) {
    return time == ChangeColumns.NO_TIME ? null : time;
  }
}
