package dev.linchpin.flink.internal.failure;

import org.jspecify.annotations.Nullable;

/** A failure that a restart from the last checkpoint may get past. Its message is one line. */
public final class RetryableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The message is shown, and the cause is only logged. */
  public RetryableException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
