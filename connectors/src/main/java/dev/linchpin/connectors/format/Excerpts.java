package dev.linchpin.connectors.format;

import java.util.List;
import java.util.Locale;

/** Users' text made fit for messages. */
final class Excerpts {
  private static final int VALUE_LENGTH = 60;
  private static final int LIST_LENGTH = 12;

  private Excerpts() {}

  static String quote(String value) {
    return "'" + oneLine(cut(value, VALUE_LENGTH)) + "'";
  }

  static String list(List<String> values) {
    List<String> first = values.stream().limit(LIST_LENGTH).map(Excerpts::quote).toList();
    return String.join(", ", first) + (values.size() > LIST_LENGTH ? ", ..." : "");
  }

  /** A record's bytes as text, cut short if it is long. */
  static String record(TextDecoder decoder, byte[] bytes, int from, int to) {
    int end = Math.min(to, from + 4 * Limits.EXCERPT_CHARS);
    while (end > from && end < to && (bytes[end] & 0xc0) == 0x80) {
      end--;
    }
    return cut(decoder.lenient(bytes, from, end), Limits.EXCERPT_CHARS);
  }

  static String cut(String text, int length) {
    if (text.length() <= length) {
      return text;
    }
    boolean insidePair = Character.isHighSurrogate(text.charAt(length - 1));
    return text.substring(0, insidePair ? length - 1 : length) + "...";
  }

  /** Spells out control characters, which would break the line or steer a terminal. */
  static String oneLine(String text) {
    StringBuilder line = new StringBuilder();
    text.codePoints()
        .forEach(
            c -> {
              if (Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE) {
                line.append(String.format(Locale.ROOT, "\\u%04x", c));
              } else {
                line.appendCodePoint(c);
              }
            });
    return line.toString();
  }
}
