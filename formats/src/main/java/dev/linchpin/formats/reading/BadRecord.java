package dev.linchpin.formats.reading;

/**
 * Why a record cannot be used. It has no stack trace, since bad input may throw millions. Its
 * reason is given as for {@link Excerpts#format}.
 */
public final class BadRecord extends Exception {
  private static final long serialVersionUID = 1;

  /** What a fault makes of the input. */
  public enum Scope {
    /** The record is rejected. */
    RECORD,
    /** Among a file's first records it stops the run. Later, or on a topic, it is a rejection. */
    AMBIGUOUS,
    /** The file lacks the ends of {@code --fields}. An archive may have another that has them. */
    OTHER_TABLE,
    /** A file is not read any further. */
    FILE,
    /** Nor is a topic, since the graph may be wrong past this record. */
    RUN
  }

  public final Scope scope;

  public BadRecord(String reason, Object... values) {
    this(Scope.RECORD, reason, values);
  }

  public BadRecord(Scope scope, String reason, Object... values) {
    super(Excerpts.format(reason, values), null, false, false);
    this.scope = scope;
  }

  /** The record may mean something else. The reason has the remedy, and the flag for "as it is". */
  public static BadRecord ambiguous(String reason, Object... values) {
    return new BadRecord(Scope.AMBIGUOUS, reason, values);
  }

  /** The same for the values of one column. */
  public static BadRecord ambiguousColumn(String column, String reason, Object... values) {
    String cause = Excerpts.format(reason, values);
    return ambiguous("%s; or, to read it as it is, give --ignore-columns %w", cause, column);
  }

  public static BadRecord ofFile(String reason, Object... values) {
    return new BadRecord(Scope.FILE, reason, values);
  }

  public static BadRecord stop(String reason, Object... values) {
    return new BadRecord(Scope.RUN, reason, values);
  }

  /** Rejects the record if it has this fault. */
  public static void rejectIf(boolean faulty, String reason) throws BadRecord {
    if (faulty) {
      throw new BadRecord(reason);
    }
  }

  /** Ends the reading of the file if it has this fault. */
  public static void failFileIf(boolean faulty, String reason) throws BadRecord {
    if (faulty) {
      throw ofFile(reason);
    }
  }

  public String reason() {
    return String.valueOf(getMessage());
  }

  /** Whether no later record of the file can be trusted either. */
  public boolean endsFile() {
    return scope == Scope.FILE || scope == Scope.RUN;
  }
}
