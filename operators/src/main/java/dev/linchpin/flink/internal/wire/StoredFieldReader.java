package dev.linchpin.flink.internal.wire;

import dev.linchpin.core.internal.spi.schema.FieldReader;
import dev.linchpin.core.internal.spi.schema.FieldType;
import java.io.IOException;
import java.util.List;
import org.apache.flink.core.memory.DataInputView;
import org.jspecify.annotations.Nullable;

/** Reads what {@link StoredFieldWriter} wrote. */
record StoredFieldReader(DataInputView in) implements FieldReader {
  @Override
  public String text() throws IOException {
    return Fields.readText(in);
  }

  @Override
  public int int32() throws IOException {
    return in.readInt();
  }

  @Override
  public long int64() throws IOException {
    return in.readLong();
  }

  @Override
  public double decimal() throws IOException {
    return in.readDouble();
  }

  @Override
  public boolean flag() throws IOException {
    return in.readBoolean();
  }

  @Override
  public @Nullable Long optionalInt64() throws IOException {
    return Fields.readOptional(in, DataInputView::readLong);
  }

  @Override
  public <V> List<V> list(FieldType<V> type) throws IOException {
    return Fields.readList(in, from -> type.reader().from(this));
  }
}
