package dev.linchpin.formats;

import dev.linchpin.formats.reading.ChangeHandler;
import java.io.Closeable;
import java.io.IOException;

/**
 * Reads one input a step at a time. The same file and options always give the same steps, so a
 * count of steps is a position to resume from. Not safe for several threads.
 */
public interface ChangeReader extends Closeable {
  /**
   * Reads one record and hands over its changes, which may be none or several, or its rejection.
   *
   * @return false at the end of the input
   * @throws InputException if the input cannot be read any further
   */
  boolean next(ChangeHandler handler) throws IOException;

  /** Where the current record starts, such as {@code edges.csv:12}. */
  String location();

  /** The first part of that: the file, or the member of an archive. */
  String name();

  /** The second part. */
  long line();
}
