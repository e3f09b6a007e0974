package dev.linchpin.core.internal.spi.schema;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/**
 * The fields of a record, as JSON and tables have them.
 *
 * @param shown the fields of a value, which may depend on it
 */
public record Shape<T>(Class<T> type, Function<T, List<Field<T>>> shown) {
  /** The shape of a record that always has these fields. */
  public static <T> Shape<T> of(Class<T> type, List<Field<T>> fields) {
    return new Shape<>(type, value -> fields);
  }

  /** The value as what it should be; the failure names both. */
  public T cast(Object value) {
    if (!type.isInstance(value)) {
      throw new IllegalArgumentException("%s is not a %s".formatted(value, type.getSimpleName()));
    }
    return type.cast(value);
  }

  /** The value's field of this name, which must not be null. */
  public Object get(Object value, String name) {
    T owner = cast(value);
    for (Field<T> field : shown.apply(owner)) {
      if (field.name().equals(name)) {
        return Objects.requireNonNull(field.getter().apply(owner), name);
      }
    }
    throw new IllegalArgumentException(type.getSimpleName() + " has no field " + name);
  }
}
