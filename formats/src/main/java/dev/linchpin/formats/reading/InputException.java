package dev.linchpin.formats.reading;

import java.io.IOException;

/** An input that cannot be read. The message is one line for the user; a retry will not help. */
public final class InputException extends IOException {
  private static final long serialVersionUID = 1;

  /** The location is a file, with its line if one is known. */
  public InputException(String location, String problem) {
    super(Excerpts.oneLine(location + ": " + problem));
  }
}
