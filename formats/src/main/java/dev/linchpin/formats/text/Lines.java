package dev.linchpin.formats.text;

import java.io.IOException;

/** Lines that end in LF, CRLF or a bare CR. */
public final class Lines extends Frames {
  private boolean afterCr;
  private String breakBefore = "";
  private long markedLine;
  private boolean markedAfterCr;

  Lines(TextInput input) {
    super(input);
  }

  @Override
  public boolean next() throws IOException {
    if (!hasMore()) {
      return false;
    }
    line++;
    int bits = 0;
    do {
      byte[] bytes = buffer.bytes;
      int limit = buffer.limit;
      for (int i = buffer.position; i < limit; i++) {
        byte b = bytes[i];
        if (b <= '\r') {
          if (b == '\n' || b == '\r') {
            end = i;
            ascii = bits >= 0;
            afterCr = b == '\r';
            buffer.position = i + 1;
            return true;
          }
          bits |= b == 0 ? -1 : b;
        }
      }
      buffer.position = limit;
    } while (more());
    end = buffer.position;
    ascii = bits >= 0;
    return true;
  }

  /** Moves to the start of the next line and tells whether there is one. */
  boolean hasMore() throws IOException {
    begin();
    if (buffer.position == buffer.limit && !more()) {
      return false;
    }
    breakBefore = afterCr ? "\r" : "\n";
    if (afterCr && buffer.bytes[buffer.position] == '\n') {
      afterCr = false;
      buffer.position++;
      boolean more = hasMore();
      breakBefore = "\r\n";
      return more;
    }
    afterCr = false;
    return true;
  }

  public String breakBefore() {
    return breakBefore;
  }

  public void mark() {
    buffer.mark = buffer.position;
    markedLine = line;
    markedAfterCr = afterCr;
  }

  public void unmark() {
    buffer.mark = -1;
  }

  /** Goes back to the mark, if it is still set. */
  public boolean reset() {
    if (buffer.mark < 0) {
      return false;
    }
    buffer.position = buffer.mark;
    line = markedLine;
    afterCr = markedAfterCr;
    unmark();
    begin();
    return true;
  }
}
