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

  /** Opens a writer for each table. */
  public TableWriters(List<TableOutput<?>> outputs, Output<?> out) {
    for (TableOutput<?> output : outputs) {
      TableOutput.Writer writer = open(output, out);
      tables.add(new Table(writer, new RowChanges(Registry.table(output.table()), writer)));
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

  /** A listener that serves both these tables and another listener. */
  public GraphListener beside(FixedListener other) {
    if (tables.isEmpty()) {
      return other;
    }
    return new FixedListener() {
      @Override
      public boolean wants(EventType type) {
        return other.wants(type) || TableWriters.this.wants(type);
      }

      @Override
      public void onEvent(GraphEvent event) {
        if (other.wants(event.type())) {
          other.onEvent(event);
        }
        TableWriters.this.onEvent(event);
      }
    };
  }

  @Override
  public boolean wants(EventType type) {
    for (Table table : tables) {
      if (table.changes.wants(type)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void onEvent(GraphEvent event) {
    for (Table table : tables) {
      if (table.changes.wants(event.type())) {
        table.changes.onEvent(event);
      }
    }
  }

  private static <R> TableOutput.Writer open(TableOutput<R> output, Output<?> out) {
    OutputTag<R> tag = output.tag();
    return output.open(record -> out.collect(tag, new StreamRecord<>(record)));
  }
}
