package dev.linchpin.formats.reading;

import java.io.IOException;

/** A service that an input depends on does not answer. Unlike a bad input, that may pass. */
public final class UnavailableException extends IOException {
  private static final long serialVersionUID = 1;

  /** The message is one line for the user. */
  public UnavailableException(String place, String problem) {
    super(Excerpts.oneLine(place + ": " + problem));
  }
}
