package dev.linchpin.connectors.format;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Cuts bytes into records. Of a record over the limit only the start is kept. */
abstract class Frames {
  final InputBuffer buffer;
  private final TextDecoder decoder;

  /** The current record lies in the buffer from its start up to here. */
  int end;

  long line;
  boolean ascii;
  private @Nullable String overlongStart;

  Frames(TextInput input) {
    buffer = input.buffer();
    decoder = input.decoder();
  }

  /** Moves to the next record; false at the end. */
  abstract boolean next() throws IOException, BadRecord;

  final void begin() {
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

  final boolean isOverlong() {
    return overlongStart != null || end - buffer.start > Limits.RECORD_BYTES;
  }

  final String text() throws BadRecord {
    if (isOverlong()) {
      throw new BadRecord(Limits.RECORD_TOO_LONG);
    }
    String text = decoder.decode(buffer.bytes, buffer.start, end);
    // Joined files have byte-order marks in the middle.
    return text.startsWith("\ufeff") ? text.substring(1) : text;
  }

  final String excerpt() {
    return overlongStart != null
        ? overlongStart
        : Excerpts.record(decoder, buffer.bytes, buffer.start, end);
  }
}
