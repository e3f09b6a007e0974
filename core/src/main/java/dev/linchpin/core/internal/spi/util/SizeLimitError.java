package dev.linchpin.core.internal.spi.util;

/**
 * A graph has outgrown what Java's arrays can hold, which no larger heap cures. It is the kind of
 * error that the JDK's own collections throw then, and the graph is as unusable after it.
 */
public final class SizeLimitError extends OutOfMemoryError {
  private static final long serialVersionUID = 1;

  /** The message names the limit, and can follow a colon. */
  public SizeLimitError(String message) {
    super(message);
  }
}
