package dev.linchpin.core.internal.spi.batch;

/**
 * What a reader says of one row of a table whose rows change. No reader sees all rows, so the job
 * keeps them, by hash, and stops the run where they show that a change would make the graph wrong.
 *
 * @param other for an insert or a delete, the row of the other direction, or {@link #NONE} if that
 *     does not matter
 * @param fault what to tell the user if the check fails
 */
public record CapturedRow(Kind kind, long hash, long other, String fault) {
  /** Stands for no row. */
  public static final long NONE = 0;

  /** Stands for a dump that has a row for each direction of some link. */
  public static final long BOTH_DIRECTIONS = 1;

  /** Unaligned checkpoints hold their positions. */
  public enum Kind {
    /** The row exists. No delete of the other may have come after it in time. */
    INSERTED,
    /** The row is gone, and its link with it. The other must not exist. */
    DELETED,
    /** The row must exist. */
    EXPECTED,
    /** A plain row passes the conditions. None of its pair may have failed them later in time. */
    PASSED,
    /** A plain row fails them. None of its pair may have passed them before. */
    FAILED,
    /** A plain row removes its pair's link, so that a later one may fail. */
    REMOVED
  }
}
