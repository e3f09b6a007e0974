package dev.linchpin.sql.internal.function;

import dev.linchpin.core.internal.spi.ManagedGraph;
import dev.linchpin.core.internal.spi.StoredGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.registry.RowChanges;
import dev.linchpin.core.internal.spi.schema.ResultTable;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.flink.internal.config.MemoryBudget;
import dev.linchpin.flink.internal.graph.GraphCache;
import dev.linchpin.sql.internal.rows.EdgeColumns;
import dev.linchpin.sql.internal.rows.ResultRows;
import java.util.function.Consumer;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.table.api.dataview.ListView;
import org.apache.flink.table.api.dataview.MapView;
import org.apache.flink.types.Row;
import org.apache.flink.types.RowKind;

/** Applies a subtask's rows to their graphs, and emits the changes of one table. */
final class RowProcessor {
  private final FunctionCall call;
  private final StoredGraph.Factory<ManagedGraph> graphs;
  private final GraphCache<JournaledGraph> cache;
  private final RowChanges changes;
  private final ChangeColumns change = new ChangeColumns();

  RowProcessor(
      ResultTable table,
      FunctionCall call,
      int subtasksInJvm,
      MetricGroup metrics,
      Consumer<Row> out) {
    this.call = call;
    // Flink never closes such a function, so it must start no thread.
    graphs = ManagedGraph.factory(call.settings().options(), new Workers(1));
    MemoryBudget budget = call.settings().memoryBudget(subtasksInJvm);
    cache = new GraphCache<>(budget, null, metrics, each -> metrics.counter(each.metric()));
    changes = new RowChanges(table, new ResultRows(table, call.columns().vertexType(), null, out));
  }

  /** The views are of the row's own key. */
  void accept(MapView<Long, byte[]> pages, ListView<byte[]> journal, Row row) throws Exception {
    EdgeColumns columns = call.columns();
    String source = columns.source().id(row);
    String target = columns.target().id(row);
    change.clear();
    change.append(
        EdgeColumns.opOf(row), source, target, columns.weightOf(row), ChangeColumns.NO_TIME);
    boolean waits = call.wholeUpdates() && row.getKind() == RowKind.UPDATE_BEFORE;
    Row key = new Row(call.keys().size());
    for (int i = 0; i < key.getArity(); i++) {
      key.setField(i, row.getField(call.keys().get(i)));
    }
    try {
      JournaledGraph graph =
          cache.use(key, () -> new JournaledGraph(nameOf(key), pages, journal, graphs));
      graph.apply(change, waits, changes);
      changes.endWindow();
      // A spill must be saved at once, which cannot be while a row waits.
      if (!waits) {
        cache.release();
      }
      graph.store(change, waits);
    } catch (OutOfMemoryError e) {
      throw cache.outOfMemory(nameOf(key), e);
    }
  }

  private static String nameOf(Row key) {
    String text = key.toString();
    return key.getArity() == 0
        ? ChangeColumns.DEFAULT_GRAPH
        : text.substring(text.indexOf('[') + 1, text.length() - 1);
  }
}
