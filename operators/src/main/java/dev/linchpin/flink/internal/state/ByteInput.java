package dev.linchpin.flink.internal.state;

import org.apache.flink.core.memory.DataInputDeserializer;

/** Bytes that are being read; see {@link ByteOutput}. */
public final class ByteInput extends DataInputDeserializer {
  private static final long serialVersionUID = 1;

  ByteInput(byte[] bytes, int from, int length) {
    super(bytes, from, length);
  }
}
