package dev.linchpin.connectors.kafka.time;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import java.time.Duration;
import java.util.List;

/**
 * How far the wall clock may take time when every partition is idle: to the window of the latest
 * record that can be trusted and no further, so that a producer can still catch up after a pause.
 */
final class IdleTopicPolicy {
  // A single record that jumps further than both of these is not trusted.
  private static final long LONGEST_JUMP_MILLIS = Duration.ofDays(30).toMillis();
  private static final long LONGEST_JUMP_WINDOWS = 1000;

  private final TimeRules rules;
  private final List<PartitionClock> partitions;
  private final long confirmed;

  IdleTopicPolicy(TimeRules rules, List<PartitionClock> partitions) {
    this.rules = rules;
    this.partitions = partitions;
    confirmed = partitions.stream().mapToLong(PartitionClock::confirmed).max().orElse(NO_TIME);
  }

  long openSlot(long wallTime, long quietMillis) {
    long latest = latestTrusted(wallTime, quietMillis);
    if (latest == NO_TIME) {
      return TimeRules.NO_SLOT_CLOSED;
    }
    // Only a confirmed time may stand in for the wall clock, as it does for a producer that is
    // fast.
    long now = Math.max(wallTime, confirmed + quietMillis);
    return Math.min(rules.windowing().indexOf(latest) + 1, rules.slotAt(now));
  }

  private long latestTrusted(long wallTime, long quietMillis) {
    long trusted = confirmed;
    for (PartitionClock partition : partitions) {
      trusted = Math.max(trusted, partition.inOrder);
      if (isPlausible(partition.last())) {
        trusted = Math.max(trusted, partition.last());
      }
      long from = partition.aheadFrom;
      if (from <= wallTime && (isPlausible(from) || partition.aheadTo > from)) {
        trusted = Math.max(trusted, partition.aheadTo);
      }
    }
    // An outlier counts once the topic would have got there, had it gone on.
    long reach = trusted + rules.maxDelay() + quietMillis;
    for (PartitionClock partition : partitions) {
      if (partition.outlier <= reach) {
        trusted = Math.max(trusted, partition.outlier);
      }
    }
    return trusted;
  }

  private boolean isPlausible(long time) {
    if (time <= confirmed || confirmed == NO_TIME) {
      return true;
    }
    long jump = time - confirmed;
    return jump <= LONGEST_JUMP_MILLIS || jump / rules.windowing().size() <= LONGEST_JUMP_WINDOWS;
  }
}
