package dev.linchpin.formats.parquet;

import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Limits;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.TimeUnit;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.Binary;
import org.jspecify.annotations.Nullable;

/** What a column's logical type, or the older converted type, makes of its values. */
final class ColumnMeaning {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;
  private static final long MICROS_A_DAY = TimeUnit.DAYS.toMicros(1);

  private final Type physical;
  private final @Nullable TimeUnit unit;
  private final boolean isText;
  private final boolean isDecimal;
  private final boolean isUnsigned;
  private final boolean isUuid;
  private final boolean isHalfFloat;
  private final int scale;

  ColumnMeaning(SchemaElement element) {
    LogicalType logical = element.isSetLogicalType() ? element.getLogicalType() : new LogicalType();
    String converted = String.valueOf(element.getConverted_type());
    physical = element.getType();
    unit = unitOf(logical, converted);
    isText = logical.isSetSTRING() || converted.matches("UTF8|ENUM|JSON");
    isDecimal = logical.isSetDECIMAL() || converted.equals("DECIMAL");
    scale = logical.isSetDECIMAL() ? logical.getDECIMAL().getScale() : element.getScale();
    isUnsigned =
        logical.isSetINTEGER() ? !logical.getINTEGER().isIsSigned() : converted.startsWith("UINT");
    isUuid = logical.isSetUUID();
    isHalfFloat = logical.isSetFLOAT16();
  }

  /** Appends the page's next value. Returns its length, if it has one. */
  int layOut(ColumnPages page, FlatRecord record, FieldPath path) throws BadRecord {
    ValuesReader values = page.values();
    switch (physical) {
      case BOOLEAN -> record.addBoolean(path, values.readBoolean());
      case INT32 -> {
        int value = values.readInteger();
        addWhole(record, path, isUnsigned ? Integer.toUnsignedLong(value) : value);
      }
      case INT64 -> addWhole(record, path, values.readLong());
      case FLOAT -> record.addFloat(path, values.readFloat());
      case DOUBLE -> record.addDouble(path, values.readDouble());
      case INT96 -> {
        // Spark's usual timestamp: the nanoseconds of the day, and then its Julian number.
        ByteBuffer bytes = values.readBytes().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
        long micros = bytes.getLong() / 1000;
        long days = bytes.getInt() - JULIAN_DAY_OF_1970;
        record.addTime(path, micros + days * MICROS_A_DAY, TimeUnit.MICROSECONDS);
      }
      case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> {
        return addNextBytes(page, record, path);
      }
    }
    return 0;
  }

  private void addWhole(FlatRecord record, FieldPath path, long value) throws BadRecord {
    if (unit != null) {
      record.addTime(path, value, unit);
    } else if (isDecimal && scale != 0) {
      record.addDecimal(path, BigInteger.valueOf(value), scale);
    } else if (isUnsigned) {
      record.addUnsigned(path, value);
    } else {
      record.addNumber(path, value);
    }
  }

  /** An entry of a dictionary becomes text only once. */
  private int addNextBytes(ColumnPages page, FlatRecord record, FieldPath path) throws BadRecord {
    Dictionary dictionary = page.dictionaryInUse();
    if (dictionary == null) {
      return addBytes(page.values().readBytes(), record, path);
    }
    int id = page.values().readValueDictionaryId();
    String known = page.texts()[id];
    if (known != null) {
      record.addText(path, known);
      return known.length();
    }
    int length = addBytes(dictionary.decodeToBinary(id), record, path);
    int last = record.row().size() - 1;
    if (isText && length <= Limits.ID_BYTES && record.row().isText(last)) {
      page.texts()[id] = record.row().text(last);
    }
    return length;
  }

  private int addBytes(Binary value, FlatRecord record, FieldPath path) throws BadRecord {
    int length = value.length();
    if (length > Limits.RECORD_BYTES) {
      record.addUnusable(path, "<over 1 MiB>");
      return length;
    }
    ByteBuffer buffer = value.toByteBuffer();
    byte[] bytes = buffer.hasArray() ? buffer.array() : value.getBytes();
    int from = buffer.hasArray() ? buffer.arrayOffset() + buffer.position() : 0;
    if (isText) {
      record.addText(path, bytes, from, from + length);
    } else if (isDecimal) {
      record.addDecimal(path, bytes, from, from + length, scale);
    } else if (isUuid && length == 16) {
      record.addUuid(path, bytes, from);
    } else if (isHalfFloat) {
      record.addUnusable(path, "<a 16-bit float>");
    } else {
      record.addBinary(path, bytes, from, from + length);
    }
    return length;
  }

  private static @Nullable TimeUnit unitOf(LogicalType logical, String converted) {
    if (logical.isSetTIMESTAMP()) {
      var unit = logical.getTIMESTAMP().getUnit();
      return unit.isSetMILLIS()
          ? TimeUnit.MILLISECONDS
          : unit.isSetMICROS() ? TimeUnit.MICROSECONDS : TimeUnit.NANOSECONDS;
    }
    return switch (logical.isSetDATE() ? "DATE" : converted) {
      case "DATE" -> TimeUnit.DAYS;
      case "TIMESTAMP_MILLIS" -> TimeUnit.MILLISECONDS;
      case "TIMESTAMP_MICROS" -> TimeUnit.MICROSECONDS;
      default -> null;
    };
  }
}
