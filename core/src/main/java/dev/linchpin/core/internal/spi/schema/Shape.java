package dev.linchpin.core.internal.spi.schema;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a record.
 *
 * @param stored the fields that make the value again; savepoints hold them, so they never change
 * @param shown the fields that JSON has of a value
 */
public record Shape<T>(
    Class<T> type,
    List<Field<T, ?>> stored,
    Function<T, List<Field<T, ?>>> shown,
    FieldType.Read<T> reader) {

  /** A constructor of three arguments. */
  @FunctionalInterface
  public interface OfThree<A, B extends @Nullable Object, C extends @Nullable Object, T> {
    /** Makes the value. */
    T make(A a, B b, C c);
  }

  /** A record of one field. */
  public static <T, A> Shape<T> of(Class<T> type, Function<A, T> make, Field<T, A> a) {
    return of(type, List.of(a), in -> make.apply(a.read(in)));
  }

  /** A record of two fields. */
  public static <T, A, B> Shape<T> of(
      Class<T> type, BiFunction<A, B, T> make, Field<T, A> a, Field<T, B> b) {
    return of(type, List.of(a, b), in -> make.apply(a.read(in), b.read(in)));
  }

  /** A record of three fields. */
  public static <T, A, B extends @Nullable Object, C extends @Nullable Object> Shape<T> of(
      Class<T> type, OfThree<A, B, C, T> make, Field<T, A> a, Field<T, B> b, Field<T, C> c) {
    return of(type, List.of(a, b, c), in -> make.make(a.read(in), b.read(in), c.read(in)));
  }

  /** A record of any number of fields, which the reader takes in their order. */
  public static <T> Shape<T> of(Class<T> type, List<Field<T, ?>> fields, FieldType.Read<T> reader) {
    return new Shape<>(type, fields, value -> fields, reader);
  }

  /** The same, with other fields in JSON than are stored. */
  public Shape<T> shownAs(Function<T, List<Field<T, ?>>> fields) {
    return new Shape<>(type, stored, fields, reader);
  }

  /** The value as what it should be; the failure names both. */
  public T cast(Object value) {
    if (!type.isInstance(value)) {
      throw new IllegalArgumentException("%s is not a %s".formatted(value, type.getSimpleName()));
    }
    return type.cast(value);
  }

  /** Writes a value that should be of this shape. */
  public void write(Object value, FieldWriter out) {
    out.fields(cast(value), this);
  }

  /** The stored field of this name. */
  public Field<T, ?> field(String name) {
    return stored.stream()
        .filter(field -> field.name().equals(name))
        .findFirst()
        .orElseThrow(
            () -> new IllegalArgumentException(type.getSimpleName() + " has no field " + name));
  }
}
