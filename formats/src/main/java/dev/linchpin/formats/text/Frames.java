package dev.linchpin.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Limits;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Cuts bytes into records. Of a record over the limit only the start is kept. */
public abstract class Frames {
  public final InputBuffer buffer;
  private final TextInput input;

  /** The current record lies in the buffer from its start up to here. */
  public int end;

  public long line;

  /** Whether the record needs no decoding, and so no check of its bytes. */
  public boolean ascii;

  private @Nullable String overlongStart;
  private int previous;

  /** The line breaks that {@link #take} has read past. */
  protected long breaks;

  public Frames(TextInput input) {
    buffer = input.buffer();
    this.input = input;
  }

  public abstract boolean next() throws IOException, BadRecord;

  public final void begin() {
    buffer.start = buffer.position;
    end = buffer.position;
    overlongStart = null;
  }

  /** Reads more of the current record, dropping what is past the limit. */
  final boolean more() throws IOException {
    if (overlongStart == null && buffer.position - buffer.start > Limits.RECORD_BYTES) {
      end = buffer.position;
      overlongStart = excerpt();
    }
    if (overlongStart != null) {
      buffer.mark = -1;
      buffer.start = buffer.position;
    }
    return buffer.fill();
  }

  /** The next byte, which stays unread; -1 at the end. */
  protected final int peek() throws IOException {
    return buffer.position < buffer.limit || more() ? buffer.bytes[buffer.position] & 0xff : -1;
  }

  /** Reads past it. */
  protected final int take() throws IOException {
    int next = peek();
    buffer.position += next < 0 ? 0 : 1;
    breaks += next == '\r' || (next == '\n' && previous != '\r') ? 1 : 0;
    previous = next;
    return next;
  }

  public final boolean isOverlong() {
    return overlongStart != null || end - buffer.start > Limits.RECORD_BYTES;
  }

  /** The current record; fails if it is too long or badly encoded. */
  public final String text() throws BadRecord {
    BadRecord.rejectIf(isOverlong(), Limits.RECORD_TOO_LONG);
    String text = input.decode(buffer.bytes, buffer.start, end);
    // Joined files have byte-order marks in the middle.
    return text.startsWith("\ufeff") ? text.substring(1) : text;
  }

  /** The start of the current record. It never fails. */
  public final String excerpt() {
    // A character that is cut in two here lies past the end of the excerpt.
    int length = Math.min(end - buffer.start, 4 * Limits.EXCERPT_CHARS);
    return overlongStart != null
        ? overlongStart
        : Excerpts.cut(new String(buffer.bytes, buffer.start, length, UTF_8), Limits.EXCERPT_CHARS);
  }
}
