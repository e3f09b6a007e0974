package dev.linchpin.flink.internal.order;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;

/**
 * How far back a look-up must go: to the entries that are later than a time, or past a sequence
 * number.
 */
record LookupDepth(long time, long sequence) {
  static final LookupDepth ALL = new LookupDepth(ChangeColumns.NO_TIME, Long.MIN_VALUE);
  static final LookupDepth NONE = new LookupDepth(Long.MAX_VALUE, Long.MAX_VALUE);

  /** Whether input order can put an entry that was added earlier after the one in question. */
  boolean bySequence() {
    return sequence != Long.MAX_VALUE;
  }

  LookupDepth and(LookupDepth other) {
    return new LookupDepth(Math.min(time, other.time), Math.min(sequence, other.sequence));
  }
}
