package dev.linchpin.formats.json;

import dev.linchpin.formats.nested.RecordShape;
import dev.linchpin.formats.row.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A producer's flat records differ only in their values, so a record that has the bytes of a parsed
 * one between plain values needs no parser. Plain values are strings with no escape, and numbers
 * with no sign or exponent. Only ASCII fits a template. Without it, a job takes a tenth longer.
 */
final class JsonTemplate {
  private static final int NOT_PLAIN = -1;

  final RecordShape shape;
  // What comes before each value, and after the last.
  private final byte[][] gaps;

  private JsonTemplate(RecordShape shape, byte[][] gaps) {
    this.shape = shape;
    this.gaps = gaps;
  }

  /** From a valid JSON object of this shape; null unless all its values are plain. */
  static @Nullable JsonTemplate of(RecordShape shape, byte[] bytes) {
    int to = bytes.length;
    List<byte[]> gaps = new ArrayList<>();
    Row unused = new Row();
    int gapStart = 0;
    for (int at = 0; at < to; ) {
      if (bytes[at] == '"') {
        at = readString(bytes, at, to, unused);
      } else if (bytes[at++] == ':') {
        while (bytes[at] <= ' ') {
          at++;
        }
        gaps.add(Arrays.copyOfRange(bytes, gapStart, at));
        at = readValue(bytes, at, to, unused);
        gapStart = at;
      }
      if (at == NOT_PLAIN) {
        return null;
      }
    }
    gaps.add(Arrays.copyOfRange(bytes, gapStart, to));
    return new JsonTemplate(shape, gaps.toArray(new byte[0][]));
  }

  /** Fills the row as the parser would, or returns false if the record does not fit. */
  boolean read(byte[] bytes, int from, int to, Row row) {
    row.clear(bytes);
    int at = from;
    for (int i = 0; at != NOT_PLAIN; i++) {
      int end = at + gaps[i].length;
      if (end > to || !Arrays.equals(gaps[i], 0, gaps[i].length, bytes, at, end)) {
        return false;
      }
      if (i == gaps.length - 1) {
        return end == to;
      }
      at = readValue(bytes, end, to, row);
    }
    return false;
  }

  /** Returns where the value ends, or {@link #NOT_PLAIN}. */
  private static int readValue(byte[] bytes, int start, int to, Row row) {
    return start < to && bytes[start] == '"'
        ? readString(bytes, start, to, row)
        : readNumber(bytes, start, to, row);
  }

  private static int readString(byte[] bytes, int quote, int to, Row row) {
    for (int at = quote + 1; at < to && bytes[at] >= ' ' && bytes[at] != '\\'; at++) {
      if (bytes[at] == '"') {
        row.addBytes(quote + 1, at);
        return at + 1;
      }
    }
    return NOT_PLAIN;
  }

  private static int readNumber(byte[] bytes, int start, int to, Row row) {
    int at = start;
    long number = 0;
    for (; at < to && isDigit(bytes[at]); at++) {
      number = 10 * number + bytes[at] - '0';
    }
    if (at == start || at - start > Row.MAX_DIGITS || (bytes[start] == '0' && at > start + 1)) {
      return NOT_PLAIN;
    }
    if (at == to || bytes[at] != '.') {
      row.addNumber(number);
      return at;
    }
    int point = at++;
    boolean whole = true;
    for (; at < to && isDigit(bytes[at]); at++) {
      whole &= bytes[at] == '0';
    }
    if (at == point + 1 || at - point > Row.MAX_DIGITS) {
      return NOT_PLAIN;
    }
    row.addBytes(start, whole ? point : at);
    return at;
  }

  private static boolean isDigit(byte b) {
    return b >= '0' && b <= '9';
  }
}
