package dev.linchpin.formats.reading;

/** Why a record cannot be used. It has no stack trace, since bad input may throw millions. */
public final class BadRecord extends Exception {
  private static final long serialVersionUID = 1;

  private enum Scope {
    RECORD,
    DOUBT,
    OTHER_TABLE,
    FILE,
    RUN
  }

  private final String reason;
  private final Scope scope;

  /** A fault of this record alone. */
  public BadRecord(String reason) {
    this(reason, Scope.RECORD);
  }

  private BadRecord(String reason, Scope scope) {
    super(reason, null, false, false);
    this.reason = reason;
    this.scope = scope;
  }

  /**
   * A record that may mean something else. Among a file's first records it stops the run, and later
   * or on a topic it is rejected. The reason has the flag that mends it, and the one for "as it
   * is".
   */
  public static BadRecord doubt(String reason) {
    return new BadRecord(reason, Scope.DOUBT);
  }

  /** A doubt that the values of one column raise. */
  public static BadRecord doubt(String reason, String column) {
    return doubt(
        reason + "; or, to read it as it is, give --ignore-columns " + Excerpts.forShell(column));
  }

  /**
   * A file that lacks the ends that {@code --fields} names, and so is no part of an archive's
   * graph.
   */
  public static BadRecord ofOtherTable(String reason) {
    return new BadRecord(reason, Scope.OTHER_TABLE);
  }

  /** A fault that touches other records too, so that a file is not read any further. */
  public static BadRecord ofWholeInput(String reason) {
    return new BadRecord(reason, Scope.FILE);
  }

  /** A record past which the graph may be wrong, so that a topic is not read any further either. */
  public static BadRecord stop(String reason) {
    return new BadRecord(reason, Scope.RUN);
  }

  /** The same fault, with more words at its end. */
  public BadRecord adding(String words) {
    return new BadRecord(reason + words, scope);
  }

  /** See {@link #doubt}. */
  public boolean isDoubt() {
    return scope == Scope.DOUBT;
  }

  /** See {@link #ofOtherTable}. */
  public boolean isOtherTable() {
    return scope == Scope.OTHER_TABLE;
  }

  /** A sentence for the user. */
  public String reason() {
    return reason;
  }

  /** Whether no later record of the file can be trusted either. */
  public boolean concernsWholeInput() {
    return scope == Scope.FILE || scope == Scope.RUN;
  }

  /** Whether it ends the reading of a topic too. */
  public boolean stopsTopic() {
    return scope == Scope.RUN;
  }
}
