package dev.linchpin.formats.json;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.text.Frames;
import dev.linchpin.formats.text.TextInput;
import java.io.IOException;

/**
 * The elements of one JSON array, or top-level values that span lines. Finding a value's end before
 * parsing it lets a bad or oversized one be rejected alone.
 */
final class JsonValues extends Frames {
  static final String CUT_OFF = "the JSON is cut off: it has no closing bracket";

  private final boolean ofArray;
  private boolean insideArray;
  private boolean insideObject;

  JsonValues(TextInput input, boolean ofArray, long linesBefore) {
    super(input);
    this.ofArray = ofArray;
    breaks = linesBefore;
  }

  @Override
  public boolean next() throws IOException, BadRecord {
    int next = peekToken();
    for (; ofArray && !insideObject && next == (insideArray ? ']' : '['); next = peekToken()) {
      insideArray = !insideArray;
      take();
    }
    if (next >= 0) {
      scanValue();
    } else if (insideArray) {
      throw BadRecord.ofFile(CUT_OFF);
    }
    return next >= 0;
  }

  /** The first byte of the next token, which stays unread; -1 at the end. */
  int peekToken() throws IOException {
    for (begin(); isBetweenValues(peek()); begin()) {
      take();
    }
    line = breaks + 1;
    return peek();
  }

  /** Reads past a bracket or a colon, so that the values inside an object come one by one. */
  void takeToken() throws IOException {
    insideObject = true;
    take();
  }

  /** Reads past a token that must come next. */
  void expect(char token) throws IOException, BadRecord {
    if (peekToken() != token) {
      throw BadRecord.ofFile("not valid JSON: " + token + " is expected here");
    }
    takeToken();
  }

  /** Reads the name of an object's next member, and its colon. */
  String nextName() throws IOException, BadRecord {
    if (peekToken() != '"') {
      expect('"');
    }
    insideObject = true;
    next();
    String name = excerpt().replace("\"", "");
    expect(':');
    return name;
  }

  private void scanValue() throws IOException, BadRecord {
    int depth = 0;
    boolean inString = false;
    boolean escaped = false;
    do {
      int b = take();
      if (inString) {
        BadRecord.failFileIf(b == '\n', "not valid JSON: a string is not closed on its line");
        inString = escaped || b != '"';
        escaped = !escaped && b == '\\';
      } else if (b == '"') {
        inString = true;
      } else if (b == '{' || b == '[') {
        depth++;
      } else if ((b == '}' || b == ']') && --depth <= 0) {
        break;
      }
    } while (peek() >= 0 && (depth > 0 || inString || !endsValue(peek())));
    end = buffer.position;
    BadRecord.failFileIf(
        depth > 0 || inString, "the JSON is cut off: the value that starts here has no end");
  }

  private boolean endsValue(int b) {
    return isBetweenValues(b) || b == ']' || (insideObject && (b == ':' || b == '}'));
  }

  private static boolean isBetweenValues(int b) {
    return b == ',' || (b >= 0 && b <= ' ');
  }
}
