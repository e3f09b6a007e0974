package dev.linchpin.connectors.kafka;

import dev.linchpin.core.internal.change.ChangeColumns;
import dev.linchpin.flink.internal.Windowing;
import java.time.Duration;
import java.util.Collection;

/** The watermark of a reader's partitions. It moves in whole windows, so chunks stay large. */
final class TopicClock {
  private static final long NO_TIME = ChangeColumns.NO_TIME;

  // On a quiet topic, a last record that leaps further than both of these is not believed.
  private static final long LONGEST_LEAP_MILLIS = Duration.ofDays(30).toMillis();
  private static final long LONGEST_LEAP_WINDOWS = 1000;

  private final Collection<Partition> partitions;
  private final Windowing windowing;
  private final long maxDelay;

  TopicClock(Collection<Partition> partitions, Windowing windowing, long maxDelay) {
    this.partitions = partitions;
    this.windowing = windowing;
    this.maxDelay = maxDelay;
  }

  boolean isQuiet() {
    return partitions.stream().noneMatch(Partition::holdsTimeBack);
  }

  /** The first slot that a partition at this time keeps open. */
  long slotAt(long time) {
    return time == NO_TIME ? Long.MIN_VALUE : windowing.slotOf(time - maxDelay);
  }

  /** The first slot that the slowest partition with records to come keeps open. */
  long openSlot() {
    long slowest = Long.MAX_VALUE;
    for (Partition partition : partitions) {
      if (partition.holdsTimeBack()) {
        slowest = Math.min(slowest, partition.clock.confirmed());
      }
    }
    return slotAt(slowest == Long.MAX_VALUE ? NO_TIME : slowest);
  }

  /**
   * The first open slot when no partition has anything to read. The wall clock takes over, but only
   * as far as the window of the latest record, so that a producer can still catch up after a pause.
   */
  long quietSlot(long now, long quietMillis) {
    long confirmed = NO_TIME;
    for (Partition partition : partitions) {
      confirmed = Math.max(confirmed, partition.clock.confirmed());
    }
    long latest = confirmed;
    for (Partition partition : partitions) {
      long last = partition.clock.last();
      if (last > latest && (confirmed == NO_TIME || isPlausible(last - confirmed))) {
        latest = last;
      }
    }
    return latest == NO_TIME
        ? Long.MIN_VALUE
        : Math.min(windowing.slotOf(latest) + 1, slotAt(Math.max(now, latest + quietMillis)));
  }

  private boolean isPlausible(long leap) {
    return leap <= LONGEST_LEAP_MILLIS || leap / windowing.size() <= LONGEST_LEAP_WINDOWS;
  }
}
