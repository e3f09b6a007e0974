package dev.linchpin.flink.internal.state;

import dev.linchpin.flink.internal.wire.RecordCodec;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;

/**
 * The stored form of one type of record: its components in their order, with no names. So a stored
 * record may be renamed, but its components must stay as they are.
 *
 * @param <T> the record
 */
public final class StoredForm<T extends Record> {
  private final Class<T> type;
  private final RecordCodec codec;

  /** Fails if a component has no stored form. */
  public StoredForm(Class<T> type) {
    this.type = type;
    codec = new RecordCodec(type);
  }

  /** The record's bytes. */
  public ByteOutput write(T value) throws IOException {
    ByteOutput out = new ByteOutput(32);
    codec.write(value, out);
    return out;
  }

  /** Reads what {@link #write} wrote. */
  public T read(DataInputView in) throws IOException {
    return type.cast(codec.read(in));
  }

  /** The record as a {@link ChecksummedValue}. */
  public byte[] seal(T value) throws IOException {
    return ChecksummedValue.seal(write(value));
  }

  /** Reads what {@link #seal} wrote. */
  public T open(byte[] sealed) throws IOException {
    return read(ChecksummedValue.open(sealed));
  }
}
