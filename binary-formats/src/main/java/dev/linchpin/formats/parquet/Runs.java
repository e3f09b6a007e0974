package dev.linchpin.formats.parquet;

import java.nio.ByteBuffer;
import java.util.Objects;

/**
 * Small numbers in Parquet's hybrid of repeats and packed bits: levels, flags, and ids in a
 * dictionary. The library's decoder unpacks a run whole, into an array as long as the run claims.
 */
final class Runs {
  private final ByteBuffer bytes;
  private final int width;
  private long left;
  private boolean packed;
  private int repeated;
  private long bits;
  private int bitCount;

  Runs(ByteBuffer bytes, int width) {
    this.bytes = bytes;
    this.width = Objects.checkIndex(width, Integer.SIZE + 1);
  }

  /** Fails with an unchecked exception past the last byte, as the library's decoders do. */
  int next() {
    while (left == 0) {
      beginRun();
    }
    left--;
    return packed ? unpack(width) : repeated;
  }

  /** Reads past up to so many further repeats of the last number, and returns their count. */
  int skipRepeats(int most) {
    int count = packed ? 0 : (int) Math.min(left, most);
    left -= count;
    return count;
  }

  /** An unsigned number of up to 35 bits, seven to a byte. */
  static long varint(ByteBuffer bytes) {
    long value = 0;
    for (int shift = 0; shift < Integer.SIZE; shift += 7) {
      byte next = bytes.get();
      value |= (long) (next & 0x7f) << shift;
      if (next >= 0) {
        return value;
      }
    }
    throw new IllegalArgumentException("a count is too large");
  }

  private void beginRun() {
    long header = varint(bytes);
    packed = (header & 1) == 1;
    left = packed ? (header >>> 1) * Byte.SIZE : header >>> 1;
    repeated = packed ? 0 : unpack((width + 7) & ~7);
  }

  private int unpack(int count) {
    for (; bitCount < count; bitCount += Byte.SIZE) {
      bits |= (bytes.get() & 0xffL) << bitCount;
    }
    int value = (int) (bits & ((1L << count) - 1));
    bits >>>= count;
    bitCount -= count;
    return value;
  }
}
