package dev.linchpin.connectors.kafka;

import dev.linchpin.connectors.feed.EventClock;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** How far a reader has come in one partition. */
final class Partition {
  final TopicPartition id;
  final EventClock clock;

  /** The location of a record, up to its offset. */
  final String locationPrefix;

  /** The offset of the next record; negative for the earliest. */
  long next;

  /** Set once a bounded partition is read to its stop. */
  boolean finished;

  private boolean idle;
  private long nextAtLastLook;
  private long silentSince;
  private @Nullable CompletableFuture<Boolean> caughtUp;

  Partition(KafkaPartitionSplit split, long now) {
    id = split.getTopicPartition();
    clock = TimedSplit.clockOf(split);
    locationPrefix = "topic " + id.topic() + ", partition " + id.partition() + ", offset ";
    next = split.getStartingOffset();
    nextAtLastLook = next;
    silentSince = now;
  }

  boolean holdsTimeBack() {
    return !finished && !(idle && next == nextAtLastLook);
  }

  /** Silence alone is not idleness: a partition also waits its turn while others catch up. */
  void checkIdleness(long now, long timeout, BacklogProbe probe) {
    if (next != nextAtLastLook) {
      nextAtLastLook = next;
      silentSince = now;
      idle = false;
      caughtUp = null;
    } else if (caughtUp != null && caughtUp.isDone()) {
      idle = caughtUp.join();
      silentSince = now;
      caughtUp = null;
    } else if (caughtUp == null && !idle && now - silentSince >= timeout) {
      caughtUp = probe.hasNothingFrom(id, next);
    }
  }
}
