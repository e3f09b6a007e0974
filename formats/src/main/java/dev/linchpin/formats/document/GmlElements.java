package dev.linchpin.formats.document;

import dev.linchpin.formats.document.GmlTokens.Token;
import dev.linchpin.formats.nested.FieldPath;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.nested.JsonFlattener;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.text.TextInput;
import java.io.IOException;
import java.util.regex.Pattern;

/** GML. A node is known by its {@code id}, as its edges know it. */
final class GmlElements extends GraphElements {
  private static final Pattern KEY = Pattern.compile("[A-Za-z_][\\w.-]*");

  private final GmlTokens tokens;
  private final FlatRecord record;
  private final boolean directionCounts;
  private int depth;
  private boolean directed;
  private boolean sawEdge;
  private long elementStart;

  GmlElements(TextInput text, FlatRecord record, boolean directionCounts) {
    tokens = new GmlTokens(text);
    this.record = record;
    this.directionCounts = directionCounts;
  }

  @Override
  Element next() throws IOException, BadRecord {
    try {
      return find();
    } catch (BadRecord bad) {
      if (bad.endsFile()) {
        line = tokens.currentLine();
      } else {
        skipTo(1);
      }
      throw bad;
    }
  }

  private Element find() throws IOException, BadRecord {
    while (true) {
      Token token = take();
      if (token == Token.END) {
        return Element.END;
      }
      if (token == Token.CLOSE) {
        continue;
      }
      line = tokens.currentLine();
      elementStart = tokens.consumed;
      String key = key(token);
      int outside = depth;
      if (value() != Token.OPEN) {
        if (depth == 1 && key.equals("directed")) {
          setDirected(!tokens.excerpt().equals("0"));
        }
      } else if (outside == 0 && key.equals("graph")) {
        directed = false;
        sawEdge = false;
      } else if (outside == 1 && key.equals("node")) {
        readNode();
        return Element.NODE;
      } else if (outside == 1 && key.equals("edge")) {
        sawEdge = true;
        readFields(record.begin());
        return directed ? Element.EDGE : Element.UNDIRECTED_EDGE;
      } else {
        skipTo(outside);
      }
    }
  }

  private void setDirected(boolean now) throws BadRecord {
    if (now != directed && sawEdge && directionCounts) {
      throw BadRecord.ofFile("'directed' comes after edges; move it above them");
    }
    directed = now;
  }

  private void readNode() throws IOException, BadRecord {
    FieldPath top = record.begin();
    String id = "";
    for (Token token; (token = take()) != Token.CLOSE; ) {
      String key = key(token);
      Token value = value();
      if (value == Token.OPEN) {
        skipTo(2);
      } else if (key.equals("id")) {
        id = text(value);
      }
    }
    record.at(record.child(top, "id", false)).addText(id);
  }

  private void readFields(FieldPath parent) throws IOException, BadRecord {
    for (Token token; (token = take()) != Token.CLOSE; ) {
      String key = key(token);
      Token value = value();
      BadRecord.rejectIf(
          tokens.consumed - elementStart > Limits.RECORD_BYTES, Limits.RECORD_TOO_LONG);
      FieldPath field = record.child(parent, key, value == Token.OPEN);
      if (value != Token.OPEN) {
        record.at(field).addText(text(value));
      } else if (depth > Limits.DEPTH) {
        throw new BadRecord(Limits.TOO_DEEP);
      } else {
        record.addContainer(field, false);
        // An edge's drawing may have thousands of points, each with an x and a y.
        if (key.equals("graphics") || field.isTooLong()) {
          skipTo(depth - 1);
        } else {
          readFields(field);
        }
      }
    }
  }

  private String text(Token value) throws BadRecord {
    return value == Token.TEXT
        ? tokens.unescaped()
        : JsonFlattener.withoutZeroFraction(tokens.text());
  }

  private String key(Token token) throws BadRecord {
    String key = tokens.excerpt();
    BadRecord.failFileIf(
        token != Token.WORD || !KEY.matcher(key).matches(), "not valid GML: a key is expected");
    return key;
  }

  private Token value() throws IOException, BadRecord {
    Token value = take();
    BadRecord.failFileIf(
        value == Token.CLOSE || value == Token.END, "not valid GML: a key has no value");
    return value;
  }

  private void skipTo(int outside) throws IOException, BadRecord {
    while (depth > outside) {
      take();
    }
  }

  private Token take() throws IOException, BadRecord {
    Token token = tokens.next() ? tokens.kind : Token.END;
    depth += token == Token.OPEN ? 1 : token == Token.CLOSE ? -1 : 0;
    BadRecord.failFileIf(depth < 0, "not valid GML: a bracket closes that was not opened");
    BadRecord.failFileIf(
        token == Token.END && depth > 0, "the GML is cut off: it has no closing bracket");
    return token;
  }
}
