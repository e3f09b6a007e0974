package dev.linchpin.connectors.kafka.time;

import java.util.List;

/**
 * What the brokers said of a topic's partitions, by index.
 *
 * @param starts the first offsets that retention has left
 * @param ends the high watermarks, which unlike the last stable offsets count open transactions
 * @param skipsToEnd whether a reader whose next offset is gone goes on from the end
 */
public record EndOffsets(List<Long> starts, List<Long> ends, boolean skipsToEnd) {
  int partitions() {
    return ends.size();
  }

  /** Whether all that had been written to the partition has been read. */
  boolean isExhaustedBy(PartitionClock partition) {
    if (partition.index() >= partitions()) {
      return false;
    }
    long next = partition.next();
    long start = starts.get(partition.index());
    boolean skipped = skipsToEnd && 0 <= next && next < start;
    return skipped || Math.max(next, start) >= ends.get(partition.index());
  }

  /** Whether all that has been read of the partition had been written. */
  boolean covers(PartitionClock partition) {
    return partition.index() < partitions() && partition.next() <= ends.get(partition.index());
  }
}
