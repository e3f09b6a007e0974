package dev.linchpin.formats.nested;

import dev.linchpin.formats.reading.BadRecord;
import java.io.IOException;

/** The records of a file, laid out one by one in the {@link FlatRecord} that it was made with. */
@FunctionalInterface
public interface FlatSource {
  /** Lays out the next record; false at the end. After a {@link BadRecord} it can go on. */
  boolean next() throws IOException, BadRecord;
}
