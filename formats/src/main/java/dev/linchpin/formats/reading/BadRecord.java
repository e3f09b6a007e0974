package dev.linchpin.formats.reading;

/** Why a record cannot be used. It has no stack trace, since bad input may throw millions. */
public final class BadRecord extends Exception {
  private static final long serialVersionUID = 1;

  private final String reason;
  private final boolean wholeInput;

  /** A fault of this record alone. */
  public BadRecord(String reason) {
    this(reason, false);
  }

  private BadRecord(String reason, boolean wholeInput) {
    super(reason, null, false, false);
    this.reason = reason;
    this.wholeInput = wholeInput;
  }

  /** A doubt that touches other records too, so that a file is not read any further. */
  public static BadRecord ofWholeInput(String reason) {
    return new BadRecord(reason, true);
  }

  /** A sentence for the user. */
  public String reason() {
    return reason;
  }

  /** Whether no later record of the file can be trusted either. */
  public boolean concernsWholeInput() {
    return wholeInput;
  }
}
