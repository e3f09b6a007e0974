package dev.linchpin.connectors.kafka.time;

import dev.linchpin.core.internal.change.ChangeColumns;
import dev.linchpin.flink.internal.config.Windowing;
import java.io.Serializable;

/**
 * What the user has said about time.
 *
 * @param maxDelay the watermark's lag, in milliseconds
 * @param idleTimeout how long a partition with nothing to read holds time back, in milliseconds
 */
public record TimeRules(Windowing windowing, long maxDelay, long idleTimeout)
    implements Serializable {
  /** The open slot before any has closed. */
  public static final long NO_SLOT_CLOSED = Long.MIN_VALUE;

  /** The first slot that a partition at this time keeps open. */
  long slotAt(long time) {
    return time == ChangeColumns.NO_TIME ? NO_SLOT_CLOSED : windowing.slotOf(time - maxDelay);
  }
}
