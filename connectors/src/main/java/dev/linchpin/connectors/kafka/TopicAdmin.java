package dev.linchpin.connectors.kafka;

import dev.linchpin.flink.internal.Fatal;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Asks the brokers about a topic before the job starts, so that a mistake is reported at once. */
public final class TopicAdmin implements AutoCloseable {
  private static final String PATIENCE_MILLIS = "10000";

  private final Topic topic;
  private final Admin admin;

  public TopicAdmin(Topic topic) {
    this.topic = topic;
    try {
      admin =
          Admin.create(
              topic.properties(
                  Map.of(
                      "request.timeout.ms",
                      PATIENCE_MILLIS,
                      "default.api.timeout.ms",
                      topic.client().getOrDefault("request.timeout.ms", PATIENCE_MILLIS))));
    } catch (KafkaException e) {
      throw failure(e);
    }
  }

  /** Creates the topic, with the brokers' defaults, unless it exists. */
  public void ensureExists() {
    try {
      partitions();
    } catch (Fatal e) {
      if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
        throw e;
      }
      NewTopic wanted = new NewTopic(topic.name(), Optional.empty(), Optional.empty());
      await(admin.createTopics(List.of(wanted)).all());
    }
  }

  /** By partition, the offset after the last record that can be read now. */
  public Map<Integer, Long> endOffsets() {
    return offsets(OffsetSpec.latest());
  }

  /** By partition, where {@code earliest}, {@code latest}, {@code committed} or an instant is. */
  public Map<Integer, Long> startOffsets(String start) {
    Map<Integer, Long> offsets = new HashMap<>();
    partitions()
        .forEach(each -> offsets.put(each.partition(), KafkaPartitionSplit.EARLIEST_OFFSET));
    switch (start) {
      case "earliest" -> {}
      case "latest" -> offsets.putAll(endOffsets());
      case "committed" -> {
        String group = topic.client().get("group.id");
        Map<TopicPartition, OffsetAndMetadata> committed =
            await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
        committed.forEach(
            (partition, offset) -> {
              if (offset != null && partition.topic().equals(topic.name())) {
                offsets.put(partition.partition(), offset.offset());
              }
            });
      }
      default -> {
        offsets.putAll(endOffsets());
        offsets.putAll(offsets(OffsetSpec.forTimestamp(Instant.parse(start).toEpochMilli())));
      }
    }
    return offsets;
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }

  private List<TopicPartition> partitions() {
    return await(admin.describeTopics(List.of(topic.name())).allTopicNames()).values().stream()
        .flatMap(description -> description.partitions().stream())
        .map(info -> new TopicPartition(topic.name(), info.partition()))
        .toList();
  }

  private Map<Integer, Long> offsets(OffsetSpec spec) {
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    partitions().forEach(partition -> request.put(partition, spec));
    String isolation = topic.consumerProperties().getProperty("isolation.level");
    ListOffsetsOptions options =
        new ListOffsetsOptions(IsolationLevel.valueOf(isolation.toUpperCase(Locale.ROOT)));
    Map<Integer, Long> offsets = new HashMap<>();
    await(admin.listOffsets(request, options).all())
        .forEach(
            (partition, info) -> {
              if (info.offset() >= 0) {
                offsets.put(partition.partition(), info.offset());
              }
            });
    return offsets;
  }

  private <T> T await(KafkaFuture<T> future) {
    try {
      return future.get();
    } catch (ExecutionException e) {
      throw failure(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw failure(e);
    }
  }

  private Fatal failure(Throwable thrown) {
    Throwable cause = thrown;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    String problem =
        cause instanceof UnknownTopicOrPartitionException
            ? "no such topic"
            : cause instanceof TimeoutException
                ? "no broker answered; check the address and security.protocol"
                : String.valueOf(cause.getMessage());
    return new Fatal(topic + ": " + problem, cause);
  }
}
