package dev.linchpin.formats.binary;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.InputException;
import java.io.IOException;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** The errors for a file whose bytes are not what its format says. */
public record DamagedFile(String format) {

  /** An error that ends the reading of the file. */
  public BadRecord of(String how) {
    return BadRecord.ofFile("the " + format + " file is cut off or damaged (" + how + ")");
  }

  public void require(boolean holds, String how) throws BadRecord {
    if (!holds) {
      throw of(how);
    }
  }

  /**
   * What a library's failure means. The libraries wrap what passes through them, fail in many ways
   * on wrong bytes, and allocate what a length in the file says.
   *
   * @param how what to say if the library itself has failed
   * @throws IOException if the fault is the store's
   */
  public BadRecord behind(Throwable failure, String how) throws IOException {
    InputException.rethrowIfOfStore(failure);
    BadRecord ours = ExceptionUtils.throwableOfType(failure, BadRecord.class);
    if (ours != null) {
      return ours;
    }
    return ExceptionUtils.indexOfType(failure, OutOfMemoryError.class) >= 0 ? tooLarge() : of(how);
  }

  /** An error for a length that is wrong, or else more than the heap has room for. */
  public BadRecord tooLarge() {
    return BadRecord.ofFile(
        "the %s file is damaged, or a part of it is too large for the heap (%s MiB); raise the heap, or write smaller pages or blocks",
        format, Runtime.getRuntime().maxMemory() >> 20);
  }
}
