package dev.linchpin.flink.internal.output;

import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.GraphListener;
import dev.linchpin.core.internal.spi.registry.Registry;
import dev.linchpin.core.internal.spi.registry.RowChanges;
import dev.linchpin.core.internal.spi.schema.FixedListener;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;

/** Keeps some tables current, from the events of each window. */
public final class TableWriters implements FixedListener {
  private record Table(TableOutput.Writer writer, RowChanges changes) {}

  private final List<Table> tables = new ArrayList<>();
  private final List<GraphListener> listeners = new ArrayList<>();

  /** Opens a writer for each table. The other listeners hear each event before the tables do. */
  public TableWriters(List<TableOutput<?>> outputs, Output<?> out, FixedListener... others) {
    listeners.addAll(List.of(others));
    for (TableOutput<?> output : outputs) {
      TableOutput.Writer writer = open(output, out);
      RowChanges changes = new RowChanges(Registry.table(output.table()), writer);
      tables.add(new Table(writer, changes));
      listeners.add(changes);
    }
  }

  /** Names the window of the events that follow. */
  public void beginWindow(String graph, long window) {
    tables.forEach(table -> table.writer.beginWindow(graph, window));
  }

  /** Emits the rest of the window's changes. */
  public void endWindow() {
    for (Table table : tables) {
      table.changes.endWindow();
      table.writer.endWindow();
    }
  }

  @Override
  public boolean wants(EventType type) {
    for (GraphListener listener : listeners) {
      if (listener.wants(type)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void onEvent(GraphEvent event) {
    for (GraphListener listener : listeners) {
      if (listener.wants(event.type())) {
        listener.onEvent(event);
      }
    }
  }

  private static <R> TableOutput.Writer open(TableOutput<R> output, Output<?> out) {
    OutputTag<R> tag = output.tag();
    return output.open(record -> out.collect(tag, new StreamRecord<>(record)));
  }
}
