package dev.linchpin.connectors.json;

import dev.linchpin.core.internal.spi.schema.AnswerShapes;
import dev.linchpin.core.internal.spi.schema.Field;
import dev.linchpin.core.internal.spi.schema.Shape;
import dev.linchpin.flink.internal.output.JsonBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Described values as JSON. */
record JsonFields(JsonBuffer json) {
  /** Appends a value's fields to an object that has others before them. */
  <T> void append(Object value, Shape<T> shape) {
    T owner = shape.cast(value);
    List<Field<T>> fields = shape.shown().apply(owner);
    for (int i = 0; i < fields.size(); i++) {
      Field<T> field = fields.get(i);
      json.nextField(field.name());
      write(field.getter().apply(owner));
    }
  }

  /** Appends the value of a {@link Field}, or an answer. */
  void write(@Nullable Object value) {
    if (value instanceof String text) {
      json.text(text);
    } else if (value instanceof Long number) {
      json.number(number);
    } else if (value instanceof Integer number) {
      json.number(number);
    } else if (value instanceof Double number) {
      json.decimal(number);
    } else if (value == null || value instanceof Boolean) {
      json.raw(String.valueOf(value));
    } else if (value instanceof List<?> items) {
      json.raw("[");
      for (int i = 0; i < items.size(); i++) {
        json.raw(i == 0 ? "" : ",");
        write(items.get(i));
      }
      json.raw("]");
    } else {
      int start = json.size();
      append(value, AnswerShapes.of(value));
      json.encloseFrom(start);
    }
  }
}
