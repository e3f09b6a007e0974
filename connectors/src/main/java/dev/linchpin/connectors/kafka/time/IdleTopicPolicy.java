package dev.linchpin.connectors.kafka.time;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import java.time.Duration;
import java.util.List;

/**
 * How far the wall clock may take time when every partition is silent: to the window of the latest
 * record that can be believed and no further, so that a producer can still catch up after a pause.
 */
final class IdleTopicPolicy {
  // A single record that leaps further than both of these is not believed.
  private static final long LONGEST_LEAP_MILLIS = Duration.ofDays(30).toMillis();
  private static final long LONGEST_LEAP_WINDOWS = 1000;

  private final TimeRules rules;
  private final List<PartitionClock> partitions;
  private final long confirmed;

  IdleTopicPolicy(TimeRules rules, List<PartitionClock> partitions) {
    this.rules = rules;
    this.partitions = partitions;
    confirmed = partitions.stream().mapToLong(PartitionClock::confirmed).max().orElse(NO_TIME);
  }

  long openSlot(long wallTime, long quietMillis) {
    long latest = latestBelieved(wallTime, quietMillis);
    if (latest == NO_TIME) {
      return TimeRules.NO_SLOT_CLOSED;
    }
    // Only a confirmed time may stand in for the wall clock, as it does for a producer that is
    // fast.
    long now = Math.max(wallTime, confirmed + quietMillis);
    return Math.min(rules.windowing().slotOf(latest) + 1, rules.slotAt(now));
  }

  private long latestBelieved(long wallTime, long quietMillis) {
    long believed = confirmed;
    for (PartitionClock partition : partitions) {
      believed = Math.max(believed, partition.inOrder());
      if (isPlausible(partition.last())) {
        believed = Math.max(believed, partition.last());
      }
      long from = partition.aheadFrom();
      if (from <= wallTime && (isPlausible(from) || partition.aheadTo() > from)) {
        believed = Math.max(believed, partition.aheadTo());
      }
    }
    // A doubted time counts once the topic would have got there, had it gone on.
    long reach = believed + rules.maxDelay() + quietMillis;
    for (PartitionClock partition : partitions) {
      if (partition.doubted() <= reach) {
        believed = Math.max(believed, partition.doubted());
      }
    }
    return believed;
  }

  private boolean isPlausible(long time) {
    if (time <= confirmed || confirmed == NO_TIME) {
      return true;
    }
    long leap = time - confirmed;
    return leap <= LONGEST_LEAP_MILLIS || leap / rules.windowing().size() <= LONGEST_LEAP_WINDOWS;
  }
}
