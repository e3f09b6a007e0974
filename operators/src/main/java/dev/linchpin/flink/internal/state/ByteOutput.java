package dev.linchpin.flink.internal.state;

import org.apache.flink.core.memory.DataOutputSerializer;

/**
 * Bytes that are being written. Flink has no public view over an array, so this one names its own.
 */
public final class ByteOutput extends DataOutputSerializer {
  /** It grows from this capacity. */
  public ByteOutput(int capacity) {
    super(capacity);
  }
}
