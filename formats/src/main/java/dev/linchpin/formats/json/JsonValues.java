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
  private long currentLine;
  private byte previous;

  JsonValues(TextInput input, boolean ofArray, long linesBefore) {
    super(input);
    this.ofArray = ofArray;
    currentLine = linesBefore + 1;
  }

  @Override
  public boolean next() throws IOException, BadRecord {
    int next = peekToken();
    for (; ofArray && !insideObject && next == (insideArray ? ']' : '['); next = peekToken()) {
      insideArray = !insideArray;
      advance((byte) next);
    }
    if (next >= 0) {
      scanValue();
    } else if (insideArray) {
      throw BadRecord.ofWholeInput(CUT_OFF);
    }
    return next >= 0;
  }

  /** The first byte of the next token, which stays unread; -1 at the end. */
  int peekToken() throws IOException {
    while (true) {
      begin();
      line = currentLine;
      if (buffer.position == buffer.limit && !more()) {
        return -1;
      }
      byte b = buffer.bytes[buffer.position];
      if (!isBetweenValues(b)) {
        return b & 0xff;
      }
      advance(b);
    }
  }

  /** Reads past a bracket or a colon, so that the values inside an object come one by one. */
  void takeToken() {
    insideObject = true;
    advance(buffer.bytes[buffer.position]);
  }

  /** Reads past a token that must come next. */
  void expect(char token) throws IOException, BadRecord {
    if (peekToken() != token) {
      throw BadRecord.ofWholeInput("not valid JSON: " + token + " is expected here");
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
    boolean started = false;
    while (buffer.position < buffer.limit || more()) {
      byte b = buffer.bytes[buffer.position];
      if (started && depth == 0 && !inString && endsValue(b)) {
        break;
      }
      started = true;

      advance(b);
      if (inString) {
        if (b == '\n') {
          throw BadRecord.ofWholeInput("not valid JSON: a string is not closed on its line");
        }
        inString = escaped || b != '"';
        escaped = !escaped && b == '\\';
      } else if (b == '"') {
        inString = true;
      } else if (b == '{' || b == '[') {
        depth++;
      } else if ((b == '}' || b == ']') && --depth <= 0) {
        break;
      }
    }
    end = buffer.position;

    if (depth > 0 || inString) {
      throw BadRecord.ofWholeInput("the JSON is cut off: the value that starts here has no end");
    }
  }

  private void advance(byte b) {
    if (b == '\r' || (b == '\n' && previous != '\r')) {
      currentLine++;
    }
    previous = b;
    buffer.position++;
  }

  private boolean endsValue(byte b) {
    return isBetweenValues(b) || b == ']' || (insideObject && (b == ':' || b == '}'));
  }

  private static boolean isBetweenValues(byte b) {
    return b == ',' || (b >= 0 && b <= ' ');
  }
}
