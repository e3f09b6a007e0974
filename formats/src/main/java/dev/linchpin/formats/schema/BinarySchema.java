package dev.linchpin.formats.schema;

import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.reading.BadRecord;

/** Reads the records of one schema. Not safe for several threads. */
public interface BinarySchema {
  String format();

  /**
   * Lays out the frame's record.
   *
   * @return the name of its type, without the namespace
   */
  String layOut(SchemaFrame frame, FlatRecord record) throws BadRecord;
}
