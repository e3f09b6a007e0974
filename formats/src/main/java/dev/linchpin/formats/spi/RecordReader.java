package dev.linchpin.formats.spi;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import java.io.IOException;

/** Reads the records of one plain file whose form is known. */
public interface RecordReader {
  /** One line on how the file is read. */
  String description();

  /** Hands over the changes of the next record; false at the end. */
  boolean next(ChangeHandler handler) throws IOException, BadRecord;

  /** The line on which the current record starts. */
  long line();

  /** The start of the current record, for its rejection. */
  String excerpt();

  /** Whether nothing but the look of its rows says that the file holds edges. */
  default boolean isGuessed() {
    return false;
  }
}
