package dev.linchpin.formats.avro;

import dev.linchpin.formats.nested.ConnectSchema;
import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.reading.BadRecord;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * What a type's logical type, or its name in Kafka Connect, makes of its values.
 *
 * @param unit of a time; null for any other value
 */
record AvroMeaning(@Nullable TimeUnit unit, boolean isDecimal, int scale, boolean isUuid) {
  static AvroMeaning of(Schema schema) {
    String logical = Objects.toString(schema.getProp("logicalType"), "");
    String connect = Objects.toString(schema.getProp("connect.name"), "");
    TimeUnit unit =
        switch (logical) {
          case "date" -> TimeUnit.DAYS;
          case "timestamp-millis", "local-timestamp-millis" -> TimeUnit.MILLISECONDS;
          case "timestamp-micros", "local-timestamp-micros" -> TimeUnit.MICROSECONDS;
          case "timestamp-nanos", "local-timestamp-nanos" -> TimeUnit.NANOSECONDS;
          default -> ConnectSchema.unitOf(connect);
        };
    Object scale = schema.getObjectProp("scale");
    if (scale == null && schema.getObjectProp("connect.parameters") instanceof Map<?, ?> given) {
      scale = given.get("scale");
    }
    return new AvroMeaning(
        unit,
        logical.equals("decimal") || connect.equals(ConnectSchema.DECIMAL),
        String.valueOf(scale).matches("-?\\d{1,9}") ? Integer.parseInt(String.valueOf(scale)) : 0,
        logical.equals("uuid")
            && schema.getType() == Schema.Type.FIXED
            && schema.getFixedSize() == 16);
  }

  void addWhole(FlatRecord record, FieldPath path, long value) throws BadRecord {
    if (unit == null) {
      record.at(path).addNumber(value);
    } else {
      record.at(path).addTime(value, unit);
    }
  }

  void addBytes(FlatRecord record, FieldPath path, byte[] bytes, int from, int to)
      throws BadRecord {
    if (isDecimal) {
      record.addDecimal(path, bytes, from, to, scale);
    } else if (isUuid) {
      record.addUuid(path, bytes, from);
    } else {
      record.addBinary(path, bytes, from, to);
    }
  }
}
