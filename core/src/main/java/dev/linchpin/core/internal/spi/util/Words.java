package dev.linchpin.core.internal.spi.util;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Bytes eight to a word, the first one highest, and the last word filled up with zeros. */
public final class Words {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
  private static final long ONES = 0x0101_0101_0101_0101L;
  private static final long HIGH_BITS = ONES << 7;

  private Words() {}

  /** The words that so many bytes take. */
  public static int count(int bytes) {
    return (bytes + Long.BYTES - 1) >>> 3;
  }

  /** The word at an index, with {@code filler} for all but its first so many bytes. */
  public static long upTo(byte[] bytes, int at, int count, int filler) {
    long word = (long) LONGS.get(bytes, at);
    long beyond = count >= Long.BYTES ? 0 : -1L >>> (Byte.SIZE * count);
    return (word & ~beyond) | ((ONES * filler) & beyond);
  }

  /** Not zero if some byte has its highest bit set. */
  public static long beyondAscii(long word) {
    return word & HIGH_BITS;
  }

  /** Not zero if some byte is below this ASCII character. */
  public static long below(long word, int limit) {
    return (word - ONES * limit) & ~word & HIGH_BITS;
  }

  /** Not zero if some byte is this character. */
  public static long equalTo(long word, int character) {
    return below(word ^ ONES * character, 1);
  }

  /** Copies bytes into words. */
  public static void pack(byte[] bytes, int from, int length, long[] words, int at) {
    int whole = length / Long.BYTES;
    for (int i = 0; i < whole; i++) {
      words[at + i] = (long) LONGS.get(bytes, from + Long.BYTES * i);
    }
    if (length > Long.BYTES * whole) {
      long last = 0;
      if (whole > 0) {
        last = (long) LONGS.get(bytes, from + length - Long.BYTES);
      } else {
        for (int i = 0; i < length; i++) {
          last = last << Byte.SIZE | (bytes[from + i] & 0xFF);
        }
      }
      words[at + whole] = last << (Byte.SIZE * -length);
    }
  }

  /** Whether so many bytes are ASCII. It reads whole words, so the array must be that long. */
  static boolean areAscii(byte[] bytes, int from, int length) {
    long seen = 0;
    for (int at = 0; at < length; at += Long.BYTES) {
      seen |= upTo(bytes, from + at, length - at, 0);
    }
    return beyondAscii(seen) == 0;
  }

  /** Copies the words that hold so many bytes into an array, with the zeros that fill the last. */
  public static void unpack(long[] words, int at, int length, byte[] bytes, int from) {
    for (int i = 0, count = count(length); i < count; i++) {
      LONGS.set(bytes, from + Long.BYTES * i, words[at + i]);
    }
  }
}
