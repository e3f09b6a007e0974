package dev.linchpin.formats.json;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A few fixed bytes, compared eight at a time. {@code Arrays.equals} is slow to get going. */
final class Literal {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** Padded with zeros to whole words, the last of which is never full. */
  private final byte[] padded;

  private final int length;
  private final long lastWordMask;

  Literal(byte[] bytes, int from, int to) {
    length = to - from;
    padded = Arrays.copyOf(Arrays.copyOfRange(bytes, from, to), (length / 8 + 1) * 8);
    lastWordMask = (1L << (length % 8 * 8)) - 1;
  }

  int length() {
    return length;
  }

  /** The text must have room for the literal at this offset. */
  boolean isAt(byte[] text, int offset) {
    int at = 0;
    for (; at + 8 <= length; at += 8) {
      if (word(text, offset + at) != word(padded, at)) {
        return false;
      }
    }
    if (offset + at + 8 <= text.length) {
      return (word(text, offset + at) & lastWordMask) == word(padded, at);
    }
    for (; at < length; at++) {
      if (text[offset + at] != padded[at]) {
        return false;
      }
    }
    return true;
  }

  private static long word(byte[] bytes, int offset) {
    return (long) WORDS.get(bytes, offset);
  }
}
