package dev.linchpin.connectors.json;

import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.spi.registry.RowFields;
import dev.linchpin.core.internal.spi.schema.ResultTable;
import dev.linchpin.flink.internal.output.JsonBuffer;
import dev.linchpin.flink.internal.output.TableOutput;
import java.util.Arrays;
import java.util.function.Consumer;
import org.apache.flink.api.java.tuple.Tuple2;
import org.jspecify.annotations.Nullable;

/**
 * Writes a table's changes as chunks of lines, as events are. A line is the row as JSON, one byte
 * that says whether it stays or goes, and its key as JSON. Unaligned checkpoints hold such lines.
 */
public final class RowLines implements TableOutput.Writer {
  private static final int CHUNK_BYTES = 64 * 1024;

  // JSON has neither of these unescaped.
  private static final byte[] STAYS = {'\t'};
  private static final byte[] GOES = {'\b'};

  private final ResultTable table;
  private final RowFields fields;
  private final Consumer<Tuple2<String, byte[]>> out;
  private final JsonBuffer json = new JsonBuffer();
  private String graph = "";
  private long window;

  /** A chunk is a graph's name and whole lines of that graph. */
  public RowLines(ResultTable table, Consumer<Tuple2<String, byte[]>> out) {
    this.table = table;
    this.fields = new RowFields(table);
    this.out = out;
  }

  /** The key of a line's record. */
  public static byte[] key(byte[] line) {
    return Arrays.copyOfRange(line, divide(line) + 1, line.length);
  }

  /** The value of a line's record; null for a row that goes. */
  public static byte @Nullable [] value(byte[] line) {
    int divide = divide(line);
    return line[divide] == GOES[0] ? null : Arrays.copyOf(line, divide);
  }

  @Override
  public void beginWindow(String graph, long window) {
    this.graph = graph;
    this.window = window;
  }

  @Override
  public void insert(GraphEvent row) {
    write(row, STAYS);
  }

  @Override
  public void update(GraphEvent before, GraphEvent after) {
    write(after, STAYS);
  }

  @Override
  public void delete(GraphEvent row) {
    write(row, GOES);
  }

  @Override
  public void endWindow() {
    if (json.size() > 0) {
      out.accept(Tuple2.of(graph, json.take()));
    }
  }

  private void write(GraphEvent row, byte[] fate) {
    json.raw("{\"graph\":").text(graph).nextField("window").number(window);
    columns(row, table.columns().size());
    json.raw(fate).raw("{\"graph\":").text(graph);
    columns(row, table.keyColumns());
    json.raw("\n");
    if (json.size() >= CHUNK_BYTES) {
      endWindow();
    }
  }

  private void columns(GraphEvent row, int count) {
    for (int index = 0; index < count; index++) {
      ResultTable.Column column = table.columns().get(index);
      Object value = fields.value(row, index);
      json.nextField(column.name());
      switch (column.content()) {
        case VERTEX -> json.text((String) value);
        case GROUP -> json.number((Long) value);
        case WEIGHT -> json.decimal((Double) value);
      }
    }
    json.raw("}");
  }

  private static int divide(byte[] line) {
    int at = line.length - 1;
    while (line[at] != STAYS[0] && line[at] != GOES[0]) {
      at--;
    }
    return at;
  }
}
