package dev.linchpin.flink.internal.failure;

import org.apache.flink.runtime.throwable.ThrowableAnnotation;
import org.apache.flink.runtime.throwable.ThrowableType;
import org.jspecify.annotations.Nullable;

/** A failure that a restart would only repeat. Its message is one line for the user. */
@ThrowableAnnotation(ThrowableType.NonRecoverableError)
public final class FatalException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** With no cause beyond what the message says. */
  public FatalException(String message) {
    super(message);
  }

  /** The message is shown, and the cause is only logged. */
  public FatalException(@Nullable String message, Throwable cause) {
    super(message, cause);
  }
}
