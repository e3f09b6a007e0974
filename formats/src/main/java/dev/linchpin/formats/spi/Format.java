package dev.linchpin.formats.spi;

import dev.linchpin.formats.container.Unpacker;
import dev.linchpin.formats.reading.BadRecord;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A format of files that lies in another jar, and is found through {@code META-INF/services}. It
 * needs a public constructor with no arguments, and is shared among threads. It fills a {@link
 * dev.linchpin.formats.row.Row} for each record and leaves the rest to {@link ReadContext#rows}, so
 * that fields, ops and times mean the same in every format.
 */
public interface Format {
  /**
   * A reader for the file, or null if it is of another format, and then its content is left unread.
   *
   * @throws BadRecord if the file is of this format and cannot be read
   */
  @Nullable RecordReader open(Unpacker.Member file, ReadContext context)
      throws IOException, BadRecord;
}
