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
  /** Binary formats are asked first. No format may claim the input of another of its kind. */
  default boolean isBinary() {
    return false;
  }

  /**
   * A reader for the file, or null if it is of another format, and then its content is left unread.
   *
   * @throws BadRecord if the file is of this format and cannot be read
   */
  @Nullable RecordReader open(FileStart file, ReadContext context) throws IOException, BadRecord;

  /** For one topic's records; null if the format is for files alone, or needs a schema. */
  default @Nullable RecordDecoder decoder(ReadContext context) {
    return null;
  }
}
