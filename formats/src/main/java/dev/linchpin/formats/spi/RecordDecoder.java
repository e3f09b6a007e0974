package dev.linchpin.formats.spi;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;

/** Reads one format's records from a topic. No row may change how another is read. */
public interface RecordDecoder {
  /**
   * Hands over the record's changes, which may be none.
   *
   * @return false if the record is of another format
   */
  boolean decode(RecordValue record, ChangeHandler handler) throws BadRecord;

  String description();
}
