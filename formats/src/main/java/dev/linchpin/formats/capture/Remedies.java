package dev.linchpin.formats.capture;

/** The advice that several stops share. */
public final class Remedies {
  /** How PostgreSQL is made to tell what a row was. */
  public static final String FULL_IDENTITY =
      "set the table's replica identity to full (ALTER TABLE ... REPLICA IDENTITY FULL)";

  private Remedies() {}

  /** How each row is made an edge of its own. */
  public static String edgeIds(RecordKey key) {
    return key.isPresent()
        ? "give --fields edge=@key"
        : "name the table's key with --fields edge=NAME";
  }
}
