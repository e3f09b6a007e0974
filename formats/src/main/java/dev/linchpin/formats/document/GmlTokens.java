package dev.linchpin.formats.document;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.text.Frames;
import dev.linchpin.formats.text.TextInput;
import java.io.IOException;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts GML into brackets, bare words and quoted texts. */
final class GmlTokens extends Frames {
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

  Token kind = Token.END;

  /** The bytes of the tokens so far. */
  long consumed;

  private int previous;

  GmlTokens(TextInput text) {
    super(text);
    line = 1;
  }

  @Override
  public boolean next() throws IOException, BadRecord {
    begin();
    for (boolean inComment = false; peek() >= 0; take(), begin()) {
      inComment = peek() == '#' || (inComment && peek() != '\n' && peek() != '\r');
      if (peek() > ' ' && !inComment) {
        scan(take());
        consumed += end - buffer.start;
        return true;
      }
    }
    return false;
  }

  private void scan(int first) throws IOException, BadRecord {
    kind = first == '[' ? Token.OPEN : first == ']' ? Token.CLOSE : Token.WORD;
    while (kind == Token.WORD && first != '"' && peek() > ' ' && "[]\"".indexOf(peek()) < 0) {
      take();
    }
    end = buffer.position;
    if (first == '"') {
      kind = Token.TEXT;
      begin();
      for (int next; (next = take()) != '"'; ) {
        if (next < 0) {
          throw BadRecord.ofWholeInput("the GML is cut off: a text has no closing quote");
        }
      }
      end = buffer.position - 1;
    }
  }

  /** The current text, with its character entities replaced. */
  String unescaped() throws BadRecord {
    return ENTITY.matcher(text()).replaceAll(entity -> Matcher.quoteReplacement(meaningOf(entity)));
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

  private int peek() throws IOException {
    return buffer.position < buffer.limit || more() ? buffer.bytes[buffer.position] & 0xff : -1;
  }

  private int take() throws IOException {
    int next = peek();
    if (next >= 0) {
      buffer.position++;
      line += next == '\r' || (next == '\n' && previous != '\r') ? 1 : 0;
      previous = next;
    }
    return next;
  }
}
