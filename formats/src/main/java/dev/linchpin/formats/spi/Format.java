package dev.linchpin.formats.spi;

import dev.linchpin.formats.reading.BadRecord;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One way to write changes, in files and in a topic's records.
 *
 * <p>A format is found through {@code META-INF/services}. It needs a public constructor with no
 * arguments, and is shared among threads. It fills a {@link dev.linchpin.formats.row.Row} for each
 * record and leaves the rest to {@link ReadContext#rows}, so that fields, ops and times mean the
 * same in every format.
 */
public interface Format {
  /** When a format is asked. Within a turn, formats must not claim each other's input. */
  enum Turn {
    /** Before anything is decoded as text, which would refuse a binary input. */
    BINARY,
    /** A text that shows what it is. */
    TEXT,
    /** Any text that is left. */
    LAST
  }

  /** When this format is asked. */
  Turn turn();

  /**
   * A reader for the file, or null if it is of another format, and then its content is left unread.
   *
   * @throws BadRecord if the file is of this format and cannot be read
   */
  @Nullable RecordReader open(FileStart file, ReadContext context) throws IOException, BadRecord;

  /**
   * A decoder for the records of one topic; null if the format is for files alone, or needs a
   * schema.
   */
  default @Nullable RecordDecoder decoder(ReadContext context) {
    return null;
  }
}
