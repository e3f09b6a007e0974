package dev.linchpin.connectors.kafka.time;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import java.io.Serializable;

/**
 * What the user has said about time.
 *
 * @param maxDelay the watermark's lag, in milliseconds
 * @param idleTimeout how long a partition with nothing to read holds time back, in milliseconds
 * @param closesWindows false if the slots are only the steps in which the reorder limit moves
 */
public record TimeRules(Windowing windowing, long maxDelay, long idleTimeout, boolean closesWindows)
    implements Serializable {
  /** The open slot before any has closed. */
  public static final long NO_SLOT_CLOSED = Long.MIN_VALUE;

  private static final int STEPS_IN_A_LIMIT = 16;
  private static final long SHORTEST_STEP_MILLIS = 1000;

  /** Whatever the windows follow, the watermark says how far the slowest partition has come. */
  public static TimeRules of(Settings settings, long maxDelay, long idleTimeout) {
    if (settings.windowing().clock() == Windowing.Clock.EVENT) {
      return new TimeRules(settings.windowing(), maxDelay, idleTimeout, true);
    }
    long step =
        Math.max(SHORTEST_STEP_MILLIS, settings.get(Settings.REORDER_LIMIT) / STEPS_IN_A_LIMIT);
    return new TimeRules(new Windowing(Windowing.Clock.EVENT, step, 0), 0, idleTimeout, false);
  }

  /** The first slot that a partition at this time keeps open. */
  long slotAt(long time) {
    return time == ChangeColumns.NO_TIME ? NO_SLOT_CLOSED : windowing.indexOf(time - maxDelay);
  }
}
