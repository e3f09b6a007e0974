package dev.linchpin.formats.binary;

import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.reading.BadRecord;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What a schema makes of a field's whole numbers or bytes.
 *
 * @param unit of a time; null for any other value
 * @param scale of a decimal; null for any other value
 */
public record LogicalType(@Nullable TimeUnit unit, @Nullable Integer scale, boolean isUuid) {
  /** Appends a number, or the time or the decimal that it stands for. */
  public void addWhole(FlatRecord record, FieldPath path, long value) throws BadRecord {
    if (unit != null) {
      record.at(path).addTime(value, unit);
    } else if (scale != null && scale != 0) {
      record.addDecimal(path, BigInteger.valueOf(value), scale);
    } else {
      record.at(path).addNumber(value);
    }
  }

  /** Appends bytes, or the decimal or the UUID that they stand for. */
  public void addBytes(FlatRecord record, FieldPath path, byte[] bytes, int from, int to)
      throws BadRecord {
    if (scale != null) {
      record.addDecimal(path, bytes, from, to, scale);
    } else if (isUuid && to - from == 2 * Long.BYTES) {
      ByteBuffer halves = ByteBuffer.wrap(bytes, from, to - from);
      record.at(path).addText(new UUID(halves.getLong(), halves.getLong()).toString());
    } else {
      record.addBinary(path, bytes, from, to);
    }
  }
}
