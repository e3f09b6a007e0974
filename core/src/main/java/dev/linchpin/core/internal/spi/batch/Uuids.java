package dev.linchpin.core.internal.spi.batch;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** UUIDs in lower case, between their text and their 16 bytes. */
final class Uuids {
  static final int TEXT_LENGTH = 36;
  static final int BYTES = 16;

  private static final byte[] DIGITS = "0123456789abcdef".getBytes(StandardCharsets.US_ASCII);
  // Where each byte's two digits begin.
  private static final int[] PLACES = {0, 2, 4, 6, 9, 11, 14, 16, 19, 21, 24, 26, 28, 30, 32, 34};
  private static final int[] HYPHENS = {8, 13, 18, 23};
  private static final byte[] VALUES = new byte[128];

  static {
    Arrays.fill(VALUES, (byte) -1);
    for (int value = 0; value < DIGITS.length; value++) {
      VALUES[DIGITS[value]] = (byte) value;
    }
  }

  private Uuids() {}

  /** False if so long an ASCII text is no such UUID. */
  static boolean toBytes(byte[] text, byte[] bytes) {
    int faults = 0;
    for (int i = 0; i < BYTES; i++) {
      int value = VALUES[text[PLACES[i]]] << 4 | VALUES[text[PLACES[i] + 1]];
      faults |= value >>> 8;
      bytes[i] = (byte) value;
    }
    for (int hyphen : HYPHENS) {
      faults |= text[hyphen] ^ '-';
    }
    return faults == 0;
  }

  static void toText(byte[] bytes, byte[] text) {
    for (int i = 0; i < BYTES; i++) {
      text[PLACES[i]] = DIGITS[bytes[i] >> 4 & 15];
      text[PLACES[i] + 1] = DIGITS[bytes[i] & 15];
    }
    for (int hyphen : HYPHENS) {
      text[hyphen] = '-';
    }
  }
}
