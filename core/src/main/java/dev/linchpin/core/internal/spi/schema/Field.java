package dev.linchpin.core.internal.spi.schema;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One field of a {@code T}.
 *
 * @param name in JSON, for which it must need no escaping
 * @param getter gives a text, a number, null, a record that {@link AnswerShapes#of} knows, or a
 *     list
 */
public record Field<T>(String name, Function<T, @Nullable Object> getter) {}
