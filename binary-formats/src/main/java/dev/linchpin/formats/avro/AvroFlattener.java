package dev.linchpin.formats.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.formats.binary.LogicalType;
import dev.linchpin.formats.nested.ConnectSchema;
import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Limits;
import java.io.EOFException;
import java.io.IOException;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.commons.lang3.math.NumberUtils;

/** Lays out the values of one schema. A union is its chosen branch, and an enum is its symbol. */
final class AvroFlattener {
  // A null or an empty record takes no byte, so a few bytes may stand for any number of values.
  private static final int MOST_EMPTY_VALUES = 10 * Limits.FIELDS;

  private final Schema schema;
  private final IdentityHashMap<Schema, LogicalType> meanings = new IdentityHashMap<>();
  private final IdentityHashMap<Schema.Field, Optional<String>> defaults = new IdentityHashMap<>();
  private FlatRecord record = new FlatRecord();
  private byte[] bytes = {};
  private BinaryDecoder in = DecoderFactory.get().binaryDecoder(bytes, null);
  private int end;
  private int countedFrom;
  // Where the record starts, and how many of its values have been passed over.
  private int recordStart;
  private long skipped;

  AvroFlattener(Schema schema) {
    this.schema = schema;
  }

  /** What a failure of the library says, in a line. */
  static String describe(Throwable e) {
    String detail = Objects.toString(e.getMessage(), "it is nested too deeply");
    return e instanceof EOFException
        ? "it is cut off"
        : Excerpts.oneLine(Excerpts.cut(detail.lines().findFirst().orElse(""), 200));
  }

  /** Stands before the first of the values in these bytes. */
  void seek(byte[] source, int from, int to) {
    bytes = source;
    end = to;
    in = DecoderFactory.get().binaryDecoder(source, from, to - from, in);
  }

  int remaining() {
    return in.remainingBytes();
  }

  /**
   * Lays out the next value, and returns its type's name. If the bytes are no such value, it fails
   * as the library does, also with unchecked exceptions.
   *
   * @throws BadRecord if the value is over a limit
   */
  String read(FlatRecord into) throws IOException, BadRecord {
    record = into;
    recordStart = countedFrom = position();
    skipped = 0;
    FieldPath root = into.beginTyped(bytes);
    Schema type = chosen(schema);
    into.describe(type.getName(), FlatRecord.Absence.NULL_OR_DEFAULT);
    read(type, isContainer(type) ? root : into.child(root, "", false), 0);
    return type.getName();
  }

  /** The same, and a value that is over a limit is passed over. */
  String readOrSkip(FlatRecord into) throws IOException, BadRecord {
    try {
      return read(into);
    } catch (BadRecord overLimit) {
      seek(bytes, recordStart, end);
      skipped = 0;
      skip(schema);
      throw overLimit;
    }
  }

  private FieldPath readChild(Schema declared, FieldPath parent, String name, int depth)
      throws IOException, BadRecord {
    Schema type = chosen(declared);
    FieldPath path = record.child(parent, name, isContainer(type));
    read(type, path, depth + 1);
    return path;
  }

  private void read(Schema type, FieldPath path, int depth) throws IOException, BadRecord {
    switch (type.getType()) {
      case NULL -> record.at(path).addNull();
      case BOOLEAN -> record.addBoolean(path, in.readBoolean());
      case INT, LONG -> meaningOf(type).addWhole(record, path, in.readLong());
      case FLOAT -> record.addFloat(path, in.readFloat());
      case DOUBLE -> record.addDouble(path, in.readDouble());
      case ENUM -> record.at(path).addText(choose(type.getEnumSymbols()));
      case STRING -> record.addText(path, bytes, take(in.readLong()), position());
      case BYTES, FIXED -> {
        int from = take(type.getType() == Schema.Type.FIXED ? type.getFixedSize() : in.readLong());
        meaningOf(type).addBytes(record, path, bytes, from, position());
      }
      default -> readContainer(type, path, depth);
    }
  }

  private void readContainer(Schema type, FieldPath path, int depth) throws IOException, BadRecord {
    BadRecord.rejectIf(depth >= Limits.DEPTH, Limits.TOO_DEEP);
    if (depth > 0) {
      record.addContainer(path, type.getType() == Schema.Type.ARRAY);
    }
    if (path.isTooLong()) {
      skip(type);
    } else if (type.getType() == Schema.Type.RECORD) {
      for (Schema.Field field : type.getFields()) {
        FieldPath own = readChild(field.schema(), path, field.name(), depth);
        if (field.hasDefaultValue()) {
          Optional<String> fallback = defaults.computeIfAbsent(field, AvroFlattener::defaultOf);
          own.fallback = fallback.orElse(own.fallback);
        }
      }
    } else {
      int index = 0;
      // Maps and arrays have their items in blocks of the same form.
      for (long left = in.readArrayStart(); left > 0; left = left > 1 ? left - 1 : in.arrayNext()) {
        // A list that is read whole may be longer than a record.
        countedFrom = path.expanded ? position() : countedFrom;
        readItem(type, path, index++, depth);
      }
    }
    take(0);
  }

  private void readItem(Schema type, FieldPath path, int index, int depth)
      throws IOException, BadRecord {
    if (type.getType() == Schema.Type.MAP) {
      int from = take(in.readLong());
      BadRecord.rejectIf(position() - from > Limits.ID_BYTES, "a map's key is longer than 4 KiB");
      readChild(
          type.getValueType(), path, new String(bytes, from, position() - from, UTF_8), depth);
    } else if (path.hasElement(index)) {
      readChild(type.getElementType(), path, Integer.toString(index), depth);
    } else {
      skip(type.getElementType());
    }
  }

  private void skip(Schema declared) throws IOException {
    if (++skipped > MOST_EMPTY_VALUES + (long) Limits.DEPTH * (position() - recordStart)) {
      throw new IOException("it has too many values");
    }
    Schema type = chosen(declared);
    if (type.getType() == Schema.Type.RECORD) {
      for (Schema.Field field : type.getFields()) {
        skip(field.schema());
      }
    } else if (isContainer(type)) {
      boolean isMap = type.getType() == Schema.Type.MAP;
      for (long left = in.skipArray(); left > 0; left = left > 1 ? left - 1 : in.skipArray()) {
        if (isMap) {
          in.skipString();
        }
        skip(isMap ? type.getValueType() : type.getElementType());
      }
    } else {
      GenericDatumReader.skip(type, in);
    }
  }

  private Schema chosen(Schema type) throws IOException {
    return type.isUnion() ? choose(type.getTypes()) : type;
  }

  private <T> T choose(List<T> choices) throws IOException {
    int index = in.readIndex();
    if (index < 0 || index >= choices.size()) {
      throw new IOException("a union or an enum has no choice " + index);
    }
    return choices.get(index);
  }

  /** Reads past so many bytes, unless the record grows too long, and returns where they start. */
  private int take(long length) throws IOException, BadRecord {
    int from = position();
    if (length < 0 || length > end - from) {
      throw new EOFException();
    }
    BadRecord.rejectIf(from + length - countedFrom > Limits.RECORD_BYTES, Limits.RECORD_TOO_LONG);
    in.skipFixed((int) length);
    return from;
  }

  private int position() {
    return end - in.remainingBytes();
  }

  private LogicalType meaningOf(Schema type) {
    return meanings.computeIfAbsent(type, AvroFlattener::logicalTypeOf);
  }

  /** By Avro's name for it, or Kafka Connect's. */
  private static LogicalType logicalTypeOf(Schema type) {
    String logical = Objects.toString(type.getProp("logicalType"), "");
    String connect = Objects.toString(type.getProp("connect.name"), "");
    TimeUnit unit =
        switch (logical) {
          case "date" -> TimeUnit.DAYS;
          case "timestamp-millis", "local-timestamp-millis" -> TimeUnit.MILLISECONDS;
          case "timestamp-micros", "local-timestamp-micros" -> TimeUnit.MICROSECONDS;
          case "timestamp-nanos", "local-timestamp-nanos" -> TimeUnit.NANOSECONDS;
          default -> ConnectSchema.unitOf(connect);
        };
    Object scale = type.getObjectProp("scale");
    if (scale == null && type.getObjectProp("connect.parameters") instanceof Map<?, ?> given) {
      scale = given.get("scale");
    }
    boolean isBytes = type.getType() == Schema.Type.BYTES || type.getType() == Schema.Type.FIXED;
    boolean isDecimal = logical.equals("decimal") || connect.equals(ConnectSchema.DECIMAL);
    Integer places = isBytes && isDecimal ? NumberUtils.toInt(String.valueOf(scale)) : null;
    return new LogicalType(unit, places, logical.equals("uuid"));
  }

  private static boolean isContainer(Schema type) {
    Schema.Type kind = type.getType();
    return kind == Schema.Type.RECORD || kind == Schema.Type.ARRAY || kind == Schema.Type.MAP;
  }

  private static Optional<String> defaultOf(Schema.Field field) {
    try {
      return Optional.ofNullable(field.defaultVal())
          .filter(v -> v instanceof String || v instanceof Number || v instanceof Boolean)
          .map(Object::toString);
    } catch (RuntimeException notOfItsType) {
      return Optional.empty();
    }
  }
}
