package dev.linchpin.formats.nested;

import dev.linchpin.formats.capture.RecordKey;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadFlag;
import dev.linchpin.formats.reading.ReadOptions;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Reads the keys of a topic's records, as the ids of edges or as fields. */
public final class RecordKeys {
  private static final String PAYLOAD = ",\"payload\":";
  private static final ReadOptions PLAIN = ReadOptions.of(ReadFlag.FIELDS, "source=_", "target=_");

  private final FlatRecord record = new FlatRecord();
  private final JsonFlattener flattener = new JsonFlattener(record);
  // A topic's keys nearly all have one shape.
  private @Nullable RecordShape shape;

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

  /** The fields of a key that is a JSON object, with the values that a row would have. */
  public RecordKey.Fields fieldsOf(byte @Nullable [] key) {
    try {
      if (key == null || key.length == 0 || key[0] != '{' || key.length > Limits.RECORD_BYTES) {
        return RecordKey.Fields.none();
      }
      flattener.readWhole(new String(key, StandardCharsets.UTF_8));
      shape =
          shape != null && record.hasFields(shape.fields)
              ? shape
              : new RecordShape(record.fields(), PLAIN);
      shape.decodeValues(record);
      return new RecordKey.Fields(shape.layout.names, record.row);
    } catch (BadRecord notJson) {
      // A key may be any text.
      return RecordKey.Fields.none();
    }
  }
}
