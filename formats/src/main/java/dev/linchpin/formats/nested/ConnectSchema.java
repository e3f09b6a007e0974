package dev.linchpin.formats.nested;

import com.fasterxml.jackson.databind.JsonNode;
import dev.linchpin.formats.reading.JsonTrees;
import dev.linchpin.formats.row.Row;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/** What the schema in a Kafka Connect envelope says of the values that JSON alone would misread. */
public final class ConnectSchema {
  public static final String DECIMAL = "org.apache.kafka.connect.data.Decimal";
  private static final int LARGEST_SCALE = 1000;
  private static final Map<String, TimeUnit> TIMES =
      Map.of(
          "io.debezium.time.Date", TimeUnit.DAYS,
          "org.apache.kafka.connect.data.Date", TimeUnit.DAYS,
          "io.debezium.time.Timestamp", TimeUnit.MILLISECONDS,
          "org.apache.kafka.connect.data.Timestamp", TimeUnit.MILLISECONDS,
          "io.debezium.time.MicroTimestamp", TimeUnit.MICROSECONDS,
          "io.debezium.time.NanoTimestamp", TimeUnit.NANOSECONDS);

  private record Typed(String path, String type, String scale, @Nullable String fallback) {}

  private final List<Typed> fields = new ArrayList<>();
  private String text = "";
  private String typeName = "";

  boolean present;

  ConnectSchema() {}

  /** The unit of one of Connect's or Debezium's types of time; null for any other type. */
  public static @Nullable TimeUnit unitOf(String type) {
    return TIMES.get(type);
  }

  /** Takes a schema's JSON, which is parsed only if it differs from that of the record before. */
  void read(String json) throws IOException {
    if (!json.equals(text)) {
      JsonNode schema = JsonTrees.MAPPER.readTree(json);
      text = json;
      typeName = schema.path("name").asText();
      fields.clear();
      collect(schema, "payload");
    }
    present = true;
  }

  boolean isOfDebeziumRow() {
    return present && typeName.endsWith(".Value");
  }

  /** Decodes the decimals of a row, and the times in the columns that are read as such. */
  void decode(Row row, RecordShape shape) {
    for (Typed field : fields) {
      int column = shape.column(field.path());
      TimeUnit unit = TIMES.get(field.type());
      if (unit != null && shape.mayBeTime(column) && row.text(column).matches("-?\\d{1,19}")) {
        row.replaceByTime(column, NumberUtils.toLong(row.text(column), Long.MAX_VALUE), unit);
      } else if (field.type().equals(DECIMAL) && row.isText(column)) {
        decodeDecimal(row, column, row.text(column), field.scale());
      }
    }
  }

  boolean holdsDefault(Row row, int column, String path) {
    return fields.stream()
        .anyMatch(field -> field.path().equals(path) && row.text(column).equals(field.fallback()));
  }

  /** A decimal is its unscaled value as big-endian bytes, in base64. Anything else is left. */
  static void decodeDecimal(Row row, int column, String base64, String scale) {
    try {
      BigInteger unscaled = new BigInteger(Base64.getDecoder().decode(base64));
      int places = Integer.parseInt(scale);
      if (Math.abs((long) places) <= LARGEST_SCALE && base64.length() <= LARGEST_SCALE) {
        row.replace(column, new BigDecimal(unscaled, places).stripTrailingZeros().toPlainString());
      }
    } catch (IllegalArgumentException notEncoded) {
      // It may be a placeholder, which is rejected if its column is read.
    }
  }

  private void collect(JsonNode field, String path) {
    String type = field.path("name").asText();
    String fallback = field.has("default") ? field.path("default").asText() : null;
    if (fallback != null || type.equals(DECIMAL) || TIMES.containsKey(type)) {
      fields.add(new Typed(path, type, field.at("/parameters/scale").asText("0"), fallback));
    }
    field
        .path("fields")
        .forEach(inner -> collect(inner, path + "." + inner.path("field").asText()));
  }
}
