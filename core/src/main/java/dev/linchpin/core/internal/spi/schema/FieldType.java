package dev.linchpin.core.internal.spi.schema;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A type of value, as the way to write one and to read it back. */
public record FieldType<V extends @Nullable Object>(Write<V> writer, Read<V> reader) {
  public static final FieldType<String> TEXT =
      new FieldType<>(FieldWriter::text, FieldReader::text);
  public static final FieldType<Integer> INT =
      new FieldType<>(FieldWriter::int32, FieldReader::int32);
  public static final FieldType<Long> LONG =
      new FieldType<>(FieldWriter::int64, FieldReader::int64);
  public static final FieldType<Double> DECIMAL =
      new FieldType<>(FieldWriter::decimal, FieldReader::decimal);
  public static final FieldType<Boolean> FLAG =
      new FieldType<>(FieldWriter::flag, FieldReader::flag);

  @SuppressWarnings("NullAway") // It does not follow a nullable type argument into the method.
  public static final FieldType<@Nullable Long> OPTIONAL_LONG =
      new FieldType<>(FieldWriter::optionalInt64, FieldReader::optionalInt64);

  /** Writes one value. */
  @FunctionalInterface
  public interface Write<V extends @Nullable Object> {
    /** Hands the value to the methods of the form. */
    void to(FieldWriter out, V value);
  }

  /** Reads one value. */
  @FunctionalInterface
  public interface Read<V extends @Nullable Object> {
    /** Takes the value from the methods of the form. */
    V from(FieldReader in) throws IOException;
  }

  /** A list of such items. */
  public static <V> FieldType<List<V>> listOf(FieldType<V> item) {
    return new FieldType<>((out, items) -> out.list(items, item), in -> in.list(item));
  }

  /** A value with these fields. */
  public static <T> FieldType<T> of(Shape<T> shape) {
    return new FieldType<>((out, value) -> out.fields(value, shape), shape.reader());
  }
}
