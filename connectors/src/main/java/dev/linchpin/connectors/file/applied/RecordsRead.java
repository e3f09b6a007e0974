package dev.linchpin.connectors.file.applied;

import java.util.List;

/**
 * What the first records of a file gave, as a {@link RecordDigest} sums them up. It holds no id.
 *
 * @param steps the count of records
 * @param changes the hash of their changes
 * @param times the hash of those changes' places in time order
 * @param beforeLast the {@link #hash} without the last record
 * @param traits the bits below
 * @param rejected the first and the last number of each run of rejected records, up to a limit
 */
public record RecordsRead(
    long steps, long changes, long times, long beforeLast, int traits, List<Long> rejected) {
  static final int ANY_CHANGE = 1;

  /** A change whose effect depends on its order, as that of a plain add does not. */
  static final int ORDERED = 2;

  static final int UNTIMED = 4;

  /** A time that is finer than a minute. */
  static final int FINE_TIME = 8;

  static final int NAMED_GRAPH = 16;

  /** Only the steps and the hash of the changes are known. */
  static final int OF_OLD_FORMAT = 32;

  static final RecordsRead NONE = new RecordsRead(0, 0, 0, 0, 0, List.of());

  /** What formats 1 and 2 kept. It may have had any change. */
  public static RecordsRead ofOldFormat(long steps, long changes) {
    int traits = (changes == 0 ? 0 : ANY_CHANGE) | ORDERED | UNTIMED | NAMED_GRAPH | OF_OLD_FORMAT;
    return new RecordsRead(steps, changes, 0, 0, traits, List.of());
  }

  static long hash(long changes, long times) {
    return changes + Long.rotateLeft(times, 17);
  }

  long hash() {
    return hash(changes, times);
  }

  boolean has(int trait) {
    return (traits & trait) != 0;
  }

  /** Whether its times are so exact that an equal file tells of the very same changes. */
  boolean isTimed() {
    return has(FINE_TIME) && !has(UNTIMED);
  }

  /** A snapshot removes what it lacks, even if it is empty. */
  RecordsRead ofSnapshot() {
    int more = ANY_CHANGE | ORDERED;
    return new RecordsRead(steps, changes, times, beforeLast, traits | more, rejected);
  }

  boolean hasChangesOf(RecordsRead other) {
    return changes == other.changes
        && (times == other.times || has(OF_OLD_FORMAT) || other.has(OF_OLD_FORMAT));
  }
}
