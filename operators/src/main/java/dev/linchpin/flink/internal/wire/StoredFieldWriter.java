package dev.linchpin.flink.internal.wire;

import dev.linchpin.core.internal.spi.schema.Field;
import dev.linchpin.core.internal.spi.schema.FieldType;
import dev.linchpin.core.internal.spi.schema.FieldWriter;
import dev.linchpin.core.internal.spi.schema.Shape;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * Described values as Flink's bytes: the stored fields in order, with no names. A failure of the
 * output is an {@link UncheckedIOException}.
 */
record StoredFieldWriter(DataOutputView out) implements FieldWriter {
  @Override
  public void text(String value) {
    write(value, Fields::writeText);
  }

  @Override
  public void int32(int value) {
    write(value, (each, to) -> to.writeInt(each));
  }

  @Override
  public void int64(long value) {
    write(value, (each, to) -> to.writeLong(each));
  }

  @Override
  public void decimal(double value) {
    write(value, (each, to) -> to.writeDouble(each));
  }

  @Override
  public void flag(boolean value) {
    write(value, (each, to) -> to.writeBoolean(each));
  }

  @Override
  public void optionalInt64(@Nullable Long value) {
    flag(value != null);
    if (value != null) {
      int64(value);
    }
  }

  @Override
  public <V> void list(List<V> items, FieldType<V> type) {
    int32(items.size());
    items.forEach(item -> type.writer().to(this, item));
  }

  @Override
  public <T> void fields(T value, Shape<T> shape) {
    for (Field<T, ?> field : shape.stored()) {
      field.write(value, this);
    }
  }

  private <V> void write(V value, Fields.Write<V> write) {
    try {
      write.to(value, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
