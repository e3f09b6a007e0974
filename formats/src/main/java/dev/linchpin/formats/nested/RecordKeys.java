package dev.linchpin.formats.nested;

import com.fasterxml.jackson.core.JsonParser;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.BareRows;
import dev.linchpin.formats.row.ColumnNames;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.RowDecoder;
import dev.linchpin.formats.spi.ReadContext;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the keys of a topic's records, where they are the ids of edges. */
public final class RecordKeys {
  private static final String PAYLOAD = ",\"payload\":";

  private final ReadOptions options;
  private final RowDecoder decoder;
  private final FlatRecord record = new FlatRecord();
  private final JsonFlattener flattener = new JsonFlattener(record);
  // A topic's keys nearly all have one shape.
  private List<FieldPath> lastFields = List.of();
  private Layout lastLayout = BareRows.ENDS;

  /** For one topic. */
  public RecordKeys(ReadContext context) {
    options = context.options();
    decoder = context.rows();
  }

  /** The key as text, or in hex if it is none; null if there is no key. */
  public static @Nullable String idOf(byte @Nullable [] key) {
    if (key == null || key.length == 0) {
      return null;
    }
    String text = new String(key, StandardCharsets.UTF_8);
    if (text.indexOf('\ufffd') >= 0) {
      return "0x" + HexFormat.of().formatHex(key);
    }
    // Kafka Connect's schema is long, and changes when the table does.
    int payload =
        text.startsWith("{\"schema\":") && text.endsWith("}") ? text.indexOf(PAYLOAD) : -1;
    return payload < 0 ? text : text.substring(payload + PAYLOAD.length(), text.length() - 1);
  }

  /** The graph of a tombstone, which only its key can name. */
  public String graphOf(String key) throws BadRecord {
    Layout layout = layoutOf(key);
    if (layout.graph < 0 && options.namesGraph()) {
      throw new BadRecord(
          "the tombstone does not say which graph it is for: its key lacks the field of graph=");
    }
    return decoder.graph(record.row, layout);
  }

  private Layout layoutOf(String key) throws BadRecord {
    if (key.startsWith("{")) {
      try (JsonParser parser = JsonFlattener.FACTORY.createParser(key)) {
        parser.nextToken();
        flattener.read(parser);
        if (!record.fields().equals(lastFields)) {
          lastLayout = resolve();
          lastFields = record.fields();
        }
        return lastLayout;
      } catch (IOException notJson) {
        // A key may be any text.
      }
    }
    return BareRows.ENDS;
  }

  private Layout resolve() throws BadRecord {
    String graph = options.fields().get(Role.GRAPH);
    return ColumnNames.resolve(
        record.fields().stream().map(field -> field.path).toList(),
        graph == null ? Map.of() : Map.of(Role.GRAPH, graph),
        List.of(),
        column -> false);
  }
}
