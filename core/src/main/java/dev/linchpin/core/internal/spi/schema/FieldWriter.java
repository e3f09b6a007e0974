package dev.linchpin.core.internal.spi.schema;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One form in which described values are written: JSON, Flink's bytes, or the cells of a row. */
public interface FieldWriter {
  /** Writes a text, which may be any Java string. */
  void text(String value);

  /** Writes a number that is stored in four bytes. */
  void int32(int value);

  /** Writes a number that is stored in eight bytes. */
  void int64(long value);

  /** Writes a number that may have a fraction. */
  void decimal(double value);

  /** Writes true or false. */
  void flag(boolean value);

  /** Writes a number that may be absent. */
  void optionalInt64(@Nullable Long value);

  /** Writes items of one type. */
  <V> void list(List<V> items, FieldType<V> type);

  /** Writes a value that has fields of its own. */
  <T> void fields(T value, Shape<T> shape);
}
