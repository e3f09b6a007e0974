package dev.linchpin.connectors.kafka.source;

import dev.linchpin.connectors.kafka.Topic;
import dev.linchpin.connectors.kafka.TopicAdmin;
import dev.linchpin.connectors.kafka.time.EndOffsets;
import dev.linchpin.connectors.kafka.time.PartitionClock;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Time;
import org.jspecify.annotations.Nullable;

/**
 * What a reader asks and tells the brokers about offsets. No record waits long for it, and a
 * failure is ignored.
 */
final class ReaderOffsets {
  private static final long REFRESH_MILLIS = 1000;
  private static final long TIMEOUT_MILLIS = 2000;
  private static final long BACKOFF_MILLIS = 30_000;

  private final Topic topic;
  private final @Nullable Map<Integer, Long> stop;
  private final TopicAdmin admin;
  private final boolean isOnlyReader;
  private final @Nullable String group;
  private final Map<Long, Map<TopicPartition, OffsetAndMetadata>> uncommitted = new TreeMap<>();
  private @Nullable CompletableFuture<Map<Integer, Long>> refreshing;
  private Future<?> committing = CompletableFuture.completedFuture(true);
  private long nextRefresh = Time.SYSTEM.hiResClockMs() + REFRESH_MILLIS;
  private long backOffUntil = Time.SYSTEM.hiResClockMs();

  ReaderOffsets(TopicInput input, TopicAdmin admin, boolean isOnlyReader) {
    this.admin = admin;
    this.isOnlyReader = isOnlyReader;
    topic = input.topic();
    stop = input.stop();
    boolean commits =
        Boolean.parseBoolean(topic.client().getOrDefault("commit.offsets.on.checkpoint", "true"));
    group = commits ? topic.client().get("group.id") : null;
  }

  /** How much of the topic there is; empty if it has other readers, or the brokers are slow. */
  Optional<EndOffsets> endOffsets() {
    if (stop != null) {
      List<Long> ends = List.copyOf(new TreeMap<>(stop).values());
      return Optional.of(new EndOffsets(Collections.nCopies(ends.size(), 0L), ends, false));
    }
    if (!isOnlyReader || Time.SYSTEM.hiResClockMs() < backOffUntil) {
      return Optional.empty();
    }
    Optional<EndOffsets> ends = awaitBriefly(admin.fetchEndOffsets());
    backOffUntil = Time.SYSTEM.hiResClockMs() + (ends.isEmpty() ? BACKOFF_MILLIS : 0);
    return ends;
  }

  /** Keeps the merger told where the partitions end; or, if that is fixed, where they start. */
  void refresh(Collection<PartitionClock> partitions, PartitionMerger merger) {
    var answer = refreshing;
    if (answer == null) {
      boolean matters = stop == null ? partitions.size() > 1 : !topic.offsetReset().equals("none");
      if (matters && Time.SYSTEM.hiResClockMs() >= nextRefresh) {
        List<Integer> indexes = partitions.stream().map(PartitionClock::index).toList();
        OffsetSpec spec = stop == null ? OffsetSpec.latest() : OffsetSpec.earliest();
        refreshing = admin.listOffsets(indexes, spec, topic.isolation());
      }
    } else if (answer.isDone()) {
      refreshing = null;
      nextRefresh = Time.SYSTEM.hiResClockMs() + REFRESH_MILLIS;
      Map<Integer, Long> offsets = answer.exceptionally(failure -> Map.of()).join();
      boolean skipsToEnd = topic.offsetReset().equals("latest");
      offsets.forEach(
          stop == null ? merger::setEnd : (index, at) -> merger.setStart(index, at, skipsToEnd));
    }
  }

  /** The connector would commit the records that it has handed over, which may still be waiting. */
  void snapshot(long checkpoint, Collection<PartitionClock> partitions) {
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    for (PartitionClock each : partitions) {
      if (each.next() >= 0) {
        offsets.put(topic.partition(each.index()), new OffsetAndMetadata(each.next()));
      }
    }
    if (group != null && !offsets.isEmpty()) {
      uncommitted.put(checkpoint, offsets);
    }
  }

  /** Shows the consumer group how far a checkpoint has come. Saved state does not depend on it. */
  void commit(long checkpoint) {
    Map<TopicPartition, OffsetAndMetadata> offsets = uncommitted.get(checkpoint);
    uncommitted.keySet().removeIf(each -> each <= checkpoint);
    if (offsets != null) {
      committing = admin.client().alterConsumerGroupOffsets(group, offsets).all();
    }
  }

  /** Gives the last commit a moment to arrive. */
  void close() {
    var unused = awaitBriefly(committing);
  }

  private static <T> Optional<T> awaitBriefly(Future<T> answer) {
    try {
      return Optional.ofNullable(answer.get(TIMEOUT_MILLIS, TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    } catch (ExecutionException | TimeoutException e) {
      return Optional.empty();
    }
  }
}
