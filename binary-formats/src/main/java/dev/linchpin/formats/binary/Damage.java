package dev.linchpin.formats.binary;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.Unavailable;
import java.io.IOException;
import java.io.InterruptedIOException;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** The errors for a file whose bytes are not what its format says. */
public final class Damage {
  private Damage() {}

  /** An error that ends the reading of the file. */
  public static BadRecord of(String format, String how) {
    return BadRecord.ofWholeInput("the " + format + " file is cut off or damaged (" + how + ")");
  }

  /**
   * What a library's failure means. The libraries wrap what passes through them, fail in many ways
   * on wrong bytes, and allocate what a length in the file says.
   *
   * @param how what to say if the library itself has failed
   * @throws IOException if the fault is the store's
   */
  public static BadRecord behind(Throwable failure, String format, String how) throws IOException {
    for (Throwable cause : ExceptionUtils.getThrowableList(failure)) {
      if (cause instanceof BadRecord ours) {
        return ours;
      } else if (cause instanceof InputException
          || cause instanceof Unavailable
          || cause instanceof InterruptedIOException) {
        throw (IOException) cause;
      } else if (cause instanceof OutOfMemoryError) {
        return tooLarge(format);
      }
    }
    return of(format, how);
  }

  /** An error for a length that is wrong, or else more than the heap has room for. */
  public static BadRecord tooLarge(String format) {
    return BadRecord.ofWholeInput(
        "the %s file is damaged, or a part of it is too large for the heap (%d MiB); raise the heap, or write smaller pages or blocks"
            .formatted(format, Runtime.getRuntime().maxMemory() >> 20));
  }
}
