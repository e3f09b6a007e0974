package dev.linchpin.formats.parquet;

import static java.util.Objects.requireNonNull;

import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Limits;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.TimeUnit;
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
  private final boolean isNumber;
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
    isNumber =
        (physical == Type.INT32 || physical == Type.INT64)
            && unit == null
            && !isDecimal
            && !isUnsigned;
  }

  /** Appends the page's next value. Returns its length, if it has one. */
  int layOut(ColumnPages page, FlatRecord record, FieldPath path) throws BadRecord {
    if (physical == Type.BYTE_ARRAY || physical == Type.FIXED_LEN_BYTE_ARRAY) {
      return addNextBytes(page, record, path);
    }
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
      default -> throw new IllegalStateException(physical + " has been read above");
    }
    return 0;
  }

  /** Whether the page's values are plain whole numbers, or the ids of texts in a dictionary. */
  boolean readsAhead(ColumnPages page) {
    return isNumber || (isText && physical == Type.BYTE_ARRAY && page.dictionaryInUse() != null);
  }

  /** Reads so many of those in one tight loop. */
  void readAhead(ColumnPages page, long[] into, int count) {
    ValuesReader values = page.values();
    for (int i = 0; i < count; i++) {
      into[i] =
          !isNumber
              ? values.readValueDictionaryId()
              : physical == Type.INT32 ? values.readInteger() : values.readLong();
    }
  }

  /** Appends a value that was read ahead. Returns its length, if it has one. */
  int layOut(long value, ColumnPages page, FlatRecord record, FieldPath path) throws BadRecord {
    if (!isNumber) {
      return addEntry((int) value, page, record, path);
    }
    record.addNumber(path, value);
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

  private int addNextBytes(ColumnPages page, FlatRecord record, FieldPath path) throws BadRecord {
    ByteBuffer sized = page.sizedValues();
    if (sized != null) {
      int from = sized.arrayOffset() + sized.position() + Integer.BYTES;
      page.skipValue();
      return addBytes(
          sized.array(), from, sized.arrayOffset() + sized.position() - from, record, path);
    }
    return page.dictionaryInUse() == null
        ? addBytes(page.values().readBytes(), record, path)
        : addEntry(page.values().readValueDictionaryId(), page, record, path);
  }

  /** An entry of a dictionary becomes text only once. */
  private int addEntry(int id, ColumnPages page, FlatRecord record, FieldPath path)
      throws BadRecord {
    String known = page.texts()[id];
    if (known != null) {
      record.addText(path, known);
      return known.length();
    }
    int length = addBytes(requireNonNull(page.dictionaryInUse()).decodeToBinary(id), record, path);
    int last = record.row().size() - 1;
    if (isText && length <= Limits.ID_BYTES && record.row().isText(last)) {
      page.texts()[id] = record.row().text(last);
    }
    return length;
  }

  private int addBytes(Binary value, FlatRecord record, FieldPath path) throws BadRecord {
    // This checks a length that the library has taken on trust.
    ByteBuffer buffer = value.toByteBuffer();
    return buffer.hasArray()
        ? addBytes(
            buffer.array(),
            buffer.arrayOffset() + buffer.position(),
            buffer.remaining(),
            record,
            path)
        : addBytes(value.getBytes(), 0, buffer.remaining(), record, path);
  }

  private int addBytes(byte[] bytes, int from, int length, FlatRecord record, FieldPath path)
      throws BadRecord {
    if (length > Limits.RECORD_BYTES) {
      record.addUnusable(path, "<over 1 MiB>");
    } else if (isText) {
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
