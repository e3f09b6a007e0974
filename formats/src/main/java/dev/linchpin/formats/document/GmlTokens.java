package dev.linchpin.formats.document;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.text.Frames;
import dev.linchpin.formats.text.TextInput;
import java.io.IOException;
import org.apache.commons.text.StringEscapeUtils;

/** Cuts GML into brackets, bare words and quoted texts. */
final class GmlTokens extends Frames {
  enum Token {
    OPEN,
    CLOSE,
    WORD,
    TEXT,
    END
  }

  Token kind = Token.END;
  // The bytes of the tokens so far.
  long consumed;

  GmlTokens(TextInput text) {
    super(text);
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
        BadRecord.failFileIf(next < 0, "the GML is cut off: a text has no closing quote");
      }
      end = buffer.position - 1;
    }
  }

  long currentLine() {
    return breaks + 1;
  }

  /** The current text, with its character entities replaced. */
  String unescaped() throws BadRecord {
    try {
      return StringEscapeUtils.unescapeXml(text());
    } catch (IllegalArgumentException e) {
      throw new BadRecord("an entity has a number that no character has");
    }
  }
}
