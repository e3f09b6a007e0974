package dev.linchpin.formats.reading;

import java.io.IOException;
import java.io.InterruptedIOException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/** An input that cannot be read. The message is one line for the user; a retry will not help. */
public final class InputException extends IOException {
  private static final long serialVersionUID = 1;

  /** The location is a file, with its line if one is known. See {@link Excerpts#format}. */
  public InputException(String location, String problem, Object... values) {
    super(Excerpts.oneLine(location + ": " + Excerpts.format(problem, values)));
  }

  /** Throws the fault of a file or of its store, if a library has wrapped one in this failure. */
  public static void rethrowIfOfStore(@Nullable Throwable failure) throws IOException {
    for (Throwable cause : ExceptionUtils.getThrowableList(failure)) {
      if (cause instanceof InputException
          || cause instanceof UnavailableException
          || cause instanceof InterruptedIOException) {
        throw (IOException) cause;
      }
    }
  }
}
