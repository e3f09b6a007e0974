package dev.linchpin.core.internal.spi.batch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.linchpin.core.internal.spi.util.Words;

/**
 * Text as CESU-8: each UTF-16 code unit on its own, in the form of UTF-8. Unlike UTF-8, it keeps
 * every Java string distinct, half a surrogate pair too, and its bytes sort as the strings do.
 */
final class TextBytes {
  private TextBytes() {}

  /** Writes a text as {@link Words}, and tells whether it was ASCII; if not, they are void. */
  static boolean packAscii(String text, long[] words, int at) {
    byte[] latin = text.getBytes(ISO_8859_1);
    Words.pack(latin, 0, latin.length, words, at);
    long beyondAscii = 0;
    long questionMarks = 0;
    for (int i = Words.count(latin.length) - 1; i >= 0; i--) {
      beyondAscii |= Words.beyondAscii(words[at + i]);
      questionMarks |= Words.equalTo(words[at + i], '?');
    }
    // What Latin-1 lacks has become a question mark.
    return beyondAscii == 0 && (questionMarks == 0 || length(text) == text.length());
  }

  static int length(String text) {
    int length = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      length += c < 0x80 ? 1 : c < 0x800 ? 2 : 3;
    }
    return length;
  }

  /** The bytes of a text of this {@link #length}. */
  static byte[] encode(String text, int length) {
    byte[] bytes = new byte[length];
    for (int i = 0, at = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < 0x80) {
        bytes[at++] = (byte) c;
        continue;
      }
      if (c < 0x800) {
        bytes[at++] = (byte) (0xC0 | c >> 6);
      } else {
        bytes[at++] = (byte) (0xE0 | c >> 12);
        bytes[at++] = (byte) (0x80 | (c >> 6 & 0x3F));
      }
      bytes[at++] = (byte) (0x80 | (c & 0x3F));
    }
    return bytes;
  }

  static String decode(byte[] bytes, int length) {
    char[] text = new char[length];
    int count = 0;
    for (int at = 0; at < length; ) {
      int unit = bytes[at++] & 0xFF;
      if (unit >= 0xE0) {
        unit = (unit & 0x0F) << 12 | (bytes[at] & 0x3F) << 6 | (bytes[at + 1] & 0x3F);
        at += 2;
      } else if (unit >= 0x80) {
        unit = (unit & 0x1F) << 6 | (bytes[at++] & 0x3F);
      }
      text[count++] = (char) unit;
    }
    return new String(text, 0, count);
  }
}
