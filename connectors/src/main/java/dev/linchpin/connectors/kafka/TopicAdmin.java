package dev.linchpin.connectors.kafka;

import static java.util.Objects.requireNonNull;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.connectors.kafka.time.EndOffsets;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.failure.RetryableException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.jspecify.annotations.Nullable;

/** Asks the brokers about a topic. */
public final class TopicAdmin implements AutoCloseable {
  private static final String PATIENCE_MILLIS = "10000";
  private static final long PAUSE_MILLIS = 2000;
  private static final long NEW_TOPIC_PAUSE_MILLIS = 100;
  private static final int NEW_TOPIC_TRIES = 100;
  private static final List<Class<?>> HIDDEN =
      List.of(AuthorizationException.class, UnsupportedVersionException.class);

  private final Topic topic;
  private final boolean inJob;
  private final Admin admin;

  private TopicAdmin(Topic topic, boolean inJob, Map<String, String> defaults) {
    this.topic = topic;
    this.inJob = inJob;
    try {
      admin = Admin.create(topic.properties(defaults));
    } catch (KafkaException e) {
      throw failure(e);
    }
  }

  /**
   * Does some work with one that soon gives up, with {@link FatalException}, so that a mistake is
   * reported at once.
   *
   * @param waits whether to try again, for as long as the brokers may only be down
   */
  public static <T> T beforeJob(Topic topic, boolean waits, Function<TopicAdmin, T> work) {
    String patience = topic.client().getOrDefault("request.timeout.ms", PATIENCE_MILLIS);
    Map<String, String> defaults =
        Map.of("request.timeout.ms", patience, "default.api.timeout.ms", patience);
    while (true) {
      try (TopicAdmin admin = new TopicAdmin(topic, false, defaults)) {
        return work.apply(admin);
      } catch (FatalException e) {
        if (!waits || !(e.getCause() instanceof BrokerDiagnostics.MayPass)) {
          throw e;
        }
        Diagnostics.say("waiting for " + e.getMessage());
        pause(PAUSE_MILLIS, e);
      }
    }
  }

  /** One that has Kafka's usual patience, and fails with a {@link RetryableException}. */
  public static TopicAdmin inJob(Topic topic) {
    return new TopicAdmin(topic, true, Map.of());
  }

  /** What tells this topic from others of its name. Old brokers have an id only for the cluster. */
  public String id() {
    return idFrom(await(describe()).topicId());
  }

  /**
   * Creates the topic, with these settings over the brokers' defaults, unless it exists. Returns
   * its {@link #id}.
   */
  public String createIfAbsent(Map<String, String> settings) {
    NewTopic wanted =
        new NewTopic(topic.name(), Optional.empty(), Optional.empty()).configs(settings);
    return idFrom(
        ask(unused -> describe(), List.of(UnknownTopicOrPartitionException.class))
            .map(TopicDescription::topicId)
            .orElseGet(() -> await(admin.createTopics(List.of(wanted)).topicId(topic.name()))));
  }

  /** Whether the brokers have a topic of this name. */
  public boolean exists() {
    return ask(unused -> describe(), List.of(UnknownTopicOrPartitionException.class)).isPresent();
  }

  /** One of the topic's settings, unless the brokers will not show them. */
  public Optional<String> setting(String name) {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic.name());
    for (int tries = 1; ; tries++) {
      try {
        return ask(brokers -> brokers.describeConfigs(List.of(resource)).all(), HIDDEN)
            .map(all -> all.get(resource))
            .map(settings -> settings.get(name))
            .map(ConfigEntry::value);
      } catch (FatalException e) {
        // Not every broker knows at once of a topic that was just created.
        if (tries == NEW_TOPIC_TRIES
            || !(e.getCause() instanceof UnknownTopicOrPartitionException)) {
          throw e;
        }
        pause(NEW_TOPIC_PAUSE_MILLIS, e);
      }
    }
  }

  /** By partition, the offset after the last record that can be read now. */
  public Map<Integer, Long> endOffsets() {
    return offsets(OffsetSpec.latest());
  }

  /** The partitions that have an open transaction, at which a reader of committed records stops. */
  public List<TopicPartition> withOpenTransactions() {
    List<TopicPartition> all = partitions();
    var stable = await(list(all, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED));
    var written = await(list(all, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED));
    return all.stream()
        .filter(
            each ->
                requireNonNull(stable.get(each)).offset()
                    < requireNonNull(written.get(each)).offset())
        .toList();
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

  /** Makes a request, whose answers {@link #ask} can wait for one by one. */
  public <T> T send(Function<Admin, T> request) {
    return request.apply(admin);
  }

  /** Asks one question, and waits for the answer. */
  public <T> T ask(Function<Admin, KafkaFuture<T>> question) {
    return await(question.apply(admin));
  }

  /** The same, with no answer if the brokers refuse it with one of these errors. */
  public <T> Optional<T> ask(Function<Admin, KafkaFuture<T>> question, List<Class<?>> refusals) {
    try {
      return Optional.of(ask(question));
    } catch (FatalException | RetryableException e) {
      if (refusals.stream().anyMatch(refusal -> refusal.isInstance(e.getCause()))) {
        return Optional.empty();
      }
      throw e;
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }

  /** By partition, the first offset that retention has left. */
  public Map<Integer, Long> firstOffsets() {
    return offsets(OffsetSpec.earliest());
  }

  /** Asks where each partition starts and ends, without waiting for the answer. */
  public CompletableFuture<EndOffsets> survey() {
    boolean skipsToEnd = topic.offsetReset().equals("latest");
    return describe()
        .toCompletionStage()
        .toCompletableFuture()
        .thenApply(this::partitionsOf)
        .thenCompose(
            all ->
                bounds(all, OffsetSpec.earliest())
                    .thenCombine(
                        bounds(all, OffsetSpec.latest()),
                        (starts, ends) -> new EndOffsets(starts, ends, skipsToEnd)));
  }

  private String idFrom(@Nullable Uuid topicId) {
    return topicId == null || topicId.equals(Uuid.ZERO_UUID)
        ? "cluster " + await(admin.describeCluster().clusterId())
        : topicId.toString();
  }

  private KafkaFuture<TopicDescription> describe() {
    return admin
        .describeTopics(List.of(topic.name()))
        .allTopicNames()
        .thenApply(topics -> topics.values().iterator().next());
  }

  private List<TopicPartition> partitions() {
    return partitionsOf(await(describe()));
  }

  private List<TopicPartition> partitionsOf(TopicDescription description) {
    return IntStream.range(0, description.partitions().size())
        .mapToObj(index -> new TopicPartition(topic.name(), index))
        .toList();
  }

  private CompletionStage<List<Long>> bounds(List<TopicPartition> partitions, OffsetSpec spec) {
    return list(partitions, spec, IsolationLevel.READ_UNCOMMITTED)
        .toCompletionStage()
        .thenApply(
            found ->
                partitions.stream().map(each -> requireNonNull(found.get(each)).offset()).toList());
  }

  private KafkaFuture<Map<TopicPartition, ListOffsetsResultInfo>> list(
      List<TopicPartition> partitions, OffsetSpec spec, IsolationLevel isolation) {
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    partitions.forEach(partition -> request.put(partition, spec));
    return admin.listOffsets(request, new ListOffsetsOptions(isolation)).all();
  }

  private Map<Integer, Long> offsets(OffsetSpec spec) {
    String isolation = topic.consumerProperties().getProperty("isolation.level");
    Map<Integer, Long> offsets = new HashMap<>();
    await(list(partitions(), spec, IsolationLevel.valueOf(isolation.toUpperCase(Locale.ROOT))))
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

  private RuntimeException failure(Throwable thrown) {
    Throwable cause = thrown;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    if (cause instanceof TimeoutException || BrokerDiagnostics.isUnresolved(cause)) {
      cause = BrokerDiagnostics.explain(topic, cause);
    }
    String problem =
        cause instanceof UnknownTopicOrPartitionException
            ? "no such topic"
            : TlsDiagnostics.describe(thrown).orElse(String.valueOf(cause.getMessage()));
    String hint =
        ConfigPlaceholders.unfilled(topic.client())
            .map(each -> "; " + each + " has no value here")
            .orElse("");
    String message = topic + ": " + problem + hint;
    return inJob ? new RetryableException(message, cause) : new FatalException(message, cause);
  }

  private static void pause(long millis, FatalException ifInterrupted) {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw ifInterrupted;
    }
  }
}
