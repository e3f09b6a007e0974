package dev.linchpin.sql.internal.function;

import dev.linchpin.core.internal.spi.StoredGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.registry.RowChanges;
import dev.linchpin.core.internal.spi.schema.ResultTable;
import dev.linchpin.core.internal.spi.util.SpillStats;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.flink.internal.config.MemoryBudget;
import dev.linchpin.sql.internal.rows.EdgeColumns;
import dev.linchpin.sql.internal.rows.ResultRows;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.table.api.dataview.ListView;
import org.apache.flink.table.api.dataview.MapView;
import org.apache.flink.types.Row;
import org.apache.flink.types.RowKind;

/** Applies a subtask's rows to their graphs, of which the most recently used stay on the heap. */
final class ResidentGraphs {
  private final FunctionCall call;
  private final StoredGraph.Factory<?> builder;
  private final MemoryBudget budget;
  private final RowChanges changes;
  private final ChangeColumns change = new ChangeColumns();
  private final Map<Row, JournaledGraph> graphs = new LinkedHashMap<>(16, 0.75f, true);
  private long bytes;
  private long largestBytes;
  private long evictions;
  private long componentEvictions;
  private long componentLoads;

  ResidentGraphs(ResultTable table, FunctionCall call, int subtasksInJvm, Consumer<Row> out) {
    this.call = call;
    // Flink never closes such a function, so it must start no thread.
    builder = call.settings().graphs(new Workers(1));
    budget = call.settings().memoryBudget(subtasksInJvm);
    changes = new RowChanges(table, new ResultRows(table, call.columns().vertexType(), null, out));
  }

  void report(MetricGroup group) {
    group.gauge("graphs", () -> (long) graphs.size());
    group.gauge("memoryBytes", () -> bytes);
    group.gauge("memoryBudgetBytes", budget::bytes);
    group.gauge("largestGraphBytes", () -> largestBytes);
    group.gauge("evictions", () -> evictions);
    group.gauge("componentEvictions", () -> componentEvictions);
    group.gauge("componentLoads", () -> componentLoads);
  }

  /** The views are of the row's own key. */
  void accept(MapView<Long, byte[]> pages, ListView<byte[]> journal, Row row) throws Exception {
    EdgeColumns columns = call.columns();
    change.clear();
    change.append(
        EdgeColumns.opOf(row),
        columns.source().id(row),
        columns.target().id(row),
        columns.weightOf(row),
        ChangeColumns.NO_TIME);
    Row key = keyOf(row);
    try {
      JournaledGraph graph = graphs.get(key);
      SpillStats before = graph == null ? SpillStats.NONE : graph.spillStats();
      if (graph == null) {
        graph = new JournaledGraph(nameOf(key), pages, journal, builder);
        graphs.put(key, graph);
      }
      bytes -= graph.bytes();
      graph.accept(
          change, call.wholeUpdates() && row.getKind() == RowKind.UPDATE_BEFORE, changes, budget);
      changes.endWindow();
      bytes += graph.bytes();
      componentEvictions += graph.spillStats().spills() - before.spills();
      componentLoads += graph.spillStats().loads() - before.loads();
      makeRoom(graph);
    } catch (OutOfMemoryError e) {
      graphs.clear();
      throw budget.outOfMemory(nameOf(key), e);
    }
  }

  /** Keyed state has every row already, so a graph leaves by being forgotten. */
  private void makeRoom(JournaledGraph used) {
    largestBytes = Math.max(largestBytes, used.bytes());
    while (bytes > budget.bytes()) {
      Iterator<JournaledGraph> coldest = graphs.values().iterator();
      bytes -= coldest.next().bytes();
      coldest.remove();
      evictions++;
    }
  }

  private Row keyOf(Row row) {
    Row key = new Row(call.keys().size());
    for (int i = 0; i < key.getArity(); i++) {
      key.setField(i, row.getField(call.keys().get(i).position()));
    }
    return key;
  }

  private static String nameOf(Row key) {
    String text = key.toString();
    return key.getArity() == 0
        ? ChangeColumns.DEFAULT_GRAPH
        : text.substring(text.indexOf('[') + 1, text.length() - 1);
  }
}
