package dev.linchpin.formats.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.text.TextDecoder;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts GML into brackets, bare words and quoted texts. Of a long one only the start is kept. */
final class GmlTokens {
  /** What a token is. */
  enum Token {
    OPEN,
    CLOSE,
    WORD,
    TEXT,
    END
  }

  private static final Pattern ENTITY =
      Pattern.compile("&(?:#(\\d{1,7})|#[xX](\\p{XDigit}{1,6})|(amp|quot|apos|lt|gt));");
  private static final Map<String, String> NAMED =
      Map.of("amp", "&", "quot", "\"", "apos", "'", "lt", "<", "gt", ">");

  private final InputStream in;
  private final TextDecoder decoder;
  private final byte[] buffer = new byte[Limits.SAMPLE_BYTES];
  private byte[] token = new byte[256];
  private int length;
  private int position;
  private int limit;
  private long consumed;
  private long line = 1;
  private int previous;

  GmlTokens(InputStream in, TextDecoder decoder) {
    this.in = in;
    this.decoder = decoder;
  }

  Token next() throws IOException, BadRecord {
    length = 0;
    for (boolean inComment = false; ; take()) {
      int next = peek();
      inComment = next == '#' || (inComment && next != '\n' && next != '\r');
      if (next < 0) {
        return Token.END;
      }
      if (next > ' ' && !inComment) {
        break;
      }
    }
    int first = take();
    if (first == '[' || first == ']') {
      return first == '[' ? Token.OPEN : Token.CLOSE;
    }
    if (first == '"') {
      for (int next; (next = take()) != '"'; keep(next)) {
        if (next < 0) {
          throw BadRecord.ofWholeInput("the GML is cut off: a text has no closing quote");
        }
      }
      return Token.TEXT;
    }
    keep(first);
    for (int next; (next = peek()) > ' ' && next != '[' && next != ']' && next != '"'; ) {
      keep(take());
    }
    return Token.WORD;
  }

  /** The current word. */
  String word() {
    return new String(token, 0, Math.min(length, Limits.ID_BYTES + 1), UTF_8);
  }

  /** The current text, with its character entities replaced. */
  String text() throws BadRecord {
    String text = decoder.decode(token, 0, length);
    return text.indexOf('&') < 0
        ? text
        : ENTITY.matcher(text).replaceAll(entity -> Matcher.quoteReplacement(meaningOf(entity)));
  }

  long line() {
    return line;
  }

  /** The number of bytes read. */
  long consumed() {
    return consumed;
  }

  private static String meaningOf(MatchResult entity) {
    if (entity.group(3) != null) {
      return NAMED.getOrDefault(entity.group(3), "");
    }
    int code =
        entity.group(1) != null
            ? Integer.parseInt(entity.group(1))
            : Integer.parseInt(entity.group(2), 16);
    return Character.isValidCodePoint(code) ? Character.toString(code) : entity.group();
  }

  private void keep(int next) {
    if (length == token.length && length <= Limits.RECORD_BYTES) {
      token = Arrays.copyOf(token, 2 * length);
    }
    if (length < token.length) {
      token[length++] = (byte) next;
    }
  }

  private int peek() throws IOException {
    if (position == limit) {
      position = 0;
      limit = Math.max(0, in.read(buffer));
    }
    return position == limit ? -1 : buffer[position] & 0xff;
  }

  private int take() throws IOException {
    int next = peek();
    if (next >= 0) {
      position++;
      consumed++;
      line += next == '\r' || (next == '\n' && previous != '\r') ? 1 : 0;
      previous = next;
    }
    return next;
  }
}
