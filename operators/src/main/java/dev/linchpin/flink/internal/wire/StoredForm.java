package dev.linchpin.flink.internal.wire;

import dev.linchpin.flink.internal.state.ByteOutput;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;

/**
 * The stored form of one type of record, for the connectors' state: its components in their order,
 * with no names. So a stored record may be renamed, but its components must stay as they are.
 *
 * @param <T> the record
 */
public final class StoredForm<T extends Record> {
  private final Class<T> type;
  private final Codec codec;

  /** Fails if a component has no stored form. */
  public StoredForm(Class<T> type) {
    this.type = type;
    codec = Codec.of(type);
  }

  /** The record's bytes. */
  public ByteOutput write(T value) throws IOException {
    ByteOutput out = new ByteOutput(256);
    codec.writer().to(value, out);
    return out;
  }

  /** Reads what {@link #write} wrote. */
  public T read(DataInputView in) throws IOException {
    return type.cast(codec.reader().from(in));
  }
}
