package dev.linchpin.formats.binary;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.InputException;
import java.io.IOException;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** The errors for a file whose bytes are not what its format says. */
public final class DamagedFile {
  private DamagedFile() {}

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
    InputException.rethrowIfOfStore(failure);
    BadRecord ours = ExceptionUtils.throwableOfType(failure, BadRecord.class);
    if (ours != null) {
      return ours;
    }
    return ExceptionUtils.indexOfType(failure, OutOfMemoryError.class) >= 0
        ? tooLarge(format)
        : of(format, how);
  }

  /** An error for a length that is wrong, or else more than the heap has room for. */
  public static BadRecord tooLarge(String format) {
    return BadRecord.ofWholeInput(
        "the %s file is damaged, or a part of it is too large for the heap (%s MiB); raise the heap, or write smaller pages or blocks",
        format, Runtime.getRuntime().maxMemory() >> 20);
  }
}
