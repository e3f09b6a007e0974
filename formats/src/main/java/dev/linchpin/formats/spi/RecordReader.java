package dev.linchpin.formats.spi;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import java.io.IOException;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Reads the records of one plain file whose form is known.
 *
 * @param description one line on how the file is read
 * @param line on which the current record starts, or its number
 * @param excerpt the start of the current record, for its rejection
 */
public record RecordReader(
    String description, Step step, LongSupplier line, Supplier<String> excerpt) {
  /** Reads one record. */
  @FunctionalInterface
  public interface Step {
    /** Hands over its changes; false at the end. After a rejection it can go on. */
    boolean next(ChangeHandler handler) throws IOException, BadRecord;
  }
}
