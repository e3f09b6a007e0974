package dev.linchpin.formats;

import static java.util.Objects.requireNonNull;

import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Deferred;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.schema.SchemaFrame;
import java.util.stream.IntStream;

/**
 * Tells a topic that needs a schema from one of text with a stray record. Until a text has been
 * read, rejections wait for the end of their batch, so that the former gets one message.
 */
final class BinaryWatch {
  private Deferred held = new Deferred();
  private int heldCount;
  private int read;
  private int framed;
  private int binary;

  /** Whether the bytes have a control character that no text has. */
  static boolean looksBinary(byte[] bytes) {
    return IntStream.range(0, bytes.length)
        .map(i -> bytes[i])
        .anyMatch(b -> b >= 0 && b < ' ' && b != '\t' && b != '\n' && b != '\r');
  }

  /** Takes what must come after the rejections that wait. */
  ChangeHandler held() {
    return held;
  }

  /** Counts a record that was read as text, though it looks binary. */
  void countRead() {
    read++;
  }

  /** Counts a rejection that has gone to {@link #held}. */
  void countRejected(TopicRecord record) {
    byte[] value = requireNonNull(record.value());
    heldCount++;
    if (record.valueSchema() != null || SchemaFrame.isPrefixed(value)) {
      framed++;
    } else if (looksBinary(value)) {
      binary++;
    }
  }

  boolean isFull() {
    return heldCount >= Limits.LEADING_REJECTIONS;
  }

  /** Fails if the records so far are binary, and otherwise hands their rejections over. */
  void settle(String input, ChangeHandler handler) throws InputException {
    if ((framed > 0 || binary > 1) && framed + binary > read) {
      throw new InputException(
          input,
          "its records are binary, as Avro and Protobuf are; give --schema-registry URL, or --schema FILE if they have no framing (if they are text, name its --encoding)");
    }
    release(handler);
  }

  void release(ChangeHandler handler) {
    if (!held.isEmpty()) {
      held.handTo(handler);
      held = new Deferred();
      heldCount = 0;
    }
  }
}
