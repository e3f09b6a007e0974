package dev.linchpin.connectors.kafka;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/**
 * Asks the brokers, on a thread of its own, whether a partition has records left. End offsets alone
 * cannot tell, since transaction markers and aborted records take up offsets too.
 */
final class BacklogProbe implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final int MOST_POLLS = 50;

  private final Topic topic;
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread probe = new Thread(task, "linchpin-backlog-probe");
            probe.setDaemon(true);
            return probe;
          });
  private @Nullable KafkaConsumer<byte[], byte[]> consumer;
  private volatile boolean closed;

  BacklogProbe(Topic topic) {
    this.topic = topic;
  }

  /** Completes with false if the brokers cannot say, so that an outage makes nothing late. */
  CompletableFuture<Boolean> hasNothingFrom(TopicPartition partition, long offset) {
    return CompletableFuture.supplyAsync(() -> !closed && isEmptyFrom(partition, offset), thread)
        .exceptionally(failure -> false);
  }

  @Override
  public void close() {
    closed = true;
    thread.execute(
        () -> {
          if (consumer != null) {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
          }
        });
    thread.shutdown();
  }

  private boolean isEmptyFrom(TopicPartition partition, long offset) {
    if (consumer == null) {
      Properties properties = topic.consumerProperties();
      properties.remove("group.id");
      properties.remove("client.id");
      properties.setProperty("enable.auto.commit", "false");
      properties.setProperty("auto.offset.reset", "none");
      properties.setProperty("max.poll.records", "1");
      consumer =
          new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }
    List<TopicPartition> only = List.of(partition);
    long end = Objects.requireNonNull(consumer.endOffsets(only).get(partition));
    consumer.assign(only);
    if (offset < 0) {
      consumer.seekToBeginning(only);
    } else {
      consumer.seek(partition, offset);
    }
    for (int polls = 0; consumer.position(partition) < end; polls++) {
      if (polls == MOST_POLLS || !consumer.poll(POLL).isEmpty()) {
        return false;
      }
    }
    return true;
  }
}
