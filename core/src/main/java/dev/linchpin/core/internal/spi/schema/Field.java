package dev.linchpin.core.internal.spi.schema;

import java.io.IOException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One field of a {@code T}.
 *
 * @param name in JSON, for which it must need no escaping
 */
public record Field<T, V extends @Nullable Object>(
    String name, FieldType<V> type, Function<T, V> getter) {

  /** Writes this field's value, and not its name. */
  public void write(T owner, FieldWriter out) {
    type.writer().to(out, getter.apply(owner));
  }

  /** The same field, as one of a value that holds the {@code T}. */
  public <O> Field<O, V> within(Function<O, T> part) {
    return new Field<>(name, type, part.andThen(getter));
  }

  V read(FieldReader in) throws IOException {
    return type.reader().from(in);
  }
}
