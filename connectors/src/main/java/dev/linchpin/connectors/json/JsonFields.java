package dev.linchpin.connectors.json;

import dev.linchpin.core.internal.spi.schema.Field;
import dev.linchpin.core.internal.spi.schema.FieldType;
import dev.linchpin.core.internal.spi.schema.FieldWriter;
import dev.linchpin.core.internal.spi.schema.Shape;
import dev.linchpin.flink.internal.output.JsonBuffer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Described values as JSON. */
final class JsonFields implements FieldWriter {
  private final JsonBuffer json;

  JsonFields(JsonBuffer json) {
    this.json = json;
  }

  /** Appends a value's fields to an object that has others before them. */
  <T> void append(Object value, Shape<T> shape) {
    T owner = shape.cast(value);
    List<Field<T, ?>> fields = shape.shown().apply(owner);
    for (int i = 0; i < fields.size(); i++) {
      Field<T, ?> field = fields.get(i);
      json.nextField(field.name());
      field.write(owner, this);
    }
  }

  /** Appends counts to an object that has other fields before them. */
  void append(Map<String, Number> counts) {
    counts.forEach(
        (name, count) -> {
          json.nextField(name);
          if (count instanceof Double) {
            decimal(count.doubleValue());
          } else {
            int64(count.longValue());
          }
        });
  }

  @Override
  public void text(String value) {
    json.text(value);
  }

  @Override
  public void int32(int value) {
    json.number(value);
  }

  @Override
  public void int64(long value) {
    json.number(value);
  }

  @Override
  public void decimal(double value) {
    json.decimal(value);
  }

  @Override
  public void flag(boolean value) {
    json.raw(Boolean.toString(value));
  }

  @Override
  public void optionalInt64(@Nullable Long value) {
    if (value == null) {
      json.raw("null");
    } else {
      json.number(value);
    }
  }

  @Override
  public <V> void list(List<V> items, FieldType<V> type) {
    json.raw("[");
    for (int i = 0; i < items.size(); i++) {
      json.raw(i == 0 ? "" : ",");
      type.writer().to(this, items.get(i));
    }
    json.raw("]");
  }

  @Override
  public <T> void fields(T value, Shape<T> shape) {
    int start = json.size();
    append(value, shape);
    json.encloseFrom(start);
  }
}
