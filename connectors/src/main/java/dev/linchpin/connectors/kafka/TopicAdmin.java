package dev.linchpin.connectors.kafka;

import static java.util.Objects.requireNonNull;

import dev.failsafe.Failsafe;
import dev.failsafe.RetryPolicy;
import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.connectors.kafka.time.EndOffsets;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.failure.RetryableException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TransactionalIdNotFoundException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.jspecify.annotations.Nullable;

/** Asks the brokers about a topic. Offsets are by partition. */
public final class TopicAdmin implements AutoCloseable {
  private static final String SHORT_TIMEOUT_MILLIS = "10000";

  /** The errors with which the brokers say that they cannot or will not tell. */
  private static final List<Class<?>> NOT_SHOWN =
      List.of(
          AuthorizationException.class,
          UnsupportedVersionException.class,
          TransactionalIdNotFoundException.class);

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
    String timeout = topic.client().getOrDefault("request.timeout.ms", SHORT_TIMEOUT_MILLIS);
    Map<String, String> defaults =
        Map.of("request.timeout.ms", timeout, "default.api.timeout.ms", timeout);
    RetryPolicy<T> whileDown =
        RetryPolicy.<T>builder()
            .handleIf(e -> e.getCause() instanceof BrokerDiagnostics.BrokersMayBeDown)
            .withMaxRetries(waits ? -1 : 0)
            .withDelay(Duration.ofSeconds(2))
            .onRetryScheduled(
                retry -> Diagnostics.say("waiting for " + retry.getLastException().getMessage()))
            .build();
    return Failsafe.with(whileDown)
        .get(
            () -> {
              try (TopicAdmin admin = new TopicAdmin(topic, false, defaults)) {
                return work.apply(admin);
              }
            });
  }

  /** One that has Kafka's usual timeouts, and fails with a {@link RetryableException}. */
  public static TopicAdmin inJob(Topic topic) {
    return new TopicAdmin(topic, true, Map.of());
  }

  /** For the requests that have no method here. Wait for their answers with {@link #await}. */
  public Admin client() {
    return admin;
  }

  /** What tells this topic from others of its name. Old brokers have an id only for the cluster. */
  public String id() {
    return idFrom(await(describe()).topicId());
  }

  /** Whether the brokers have a topic of this name. */
  public boolean exists() {
    return awaitUnless(describe(), List.of(UnknownTopicOrPartitionException.class)).isPresent();
  }

  /** Creates the topic with these settings, unless it exists. Returns its {@link #id}. */
  public String createIfAbsent(Map<String, String> settings) {
    NewTopic wanted =
        new NewTopic(topic.name(), Optional.empty(), Optional.empty()).configs(settings);
    return exists()
        ? id()
        : idFrom(await(admin.createTopics(List.of(wanted)).topicId(topic.name())));
  }

  /** One of the topic's settings, unless the brokers will not show them. */
  public Optional<String> setting(String name) {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic.name());
    // Not every broker knows at once of a topic that was just created.
    RetryPolicy<Object> whileUnknown =
        RetryPolicy.builder()
            .handleIf(e -> !inJob && e.getCause() instanceof UnknownTopicOrPartitionException)
            .withMaxAttempts(100)
            .withDelay(Duration.ofMillis(100))
            .build();
    return Failsafe.with(whileUnknown)
        .get(() -> awaitIfShown(admin.describeConfigs(List.of(resource)).all()))
        .map(all -> all.get(resource))
        .map(settings -> settings.get(name))
        .map(ConfigEntry::value);
  }

  /** The first offsets that retention has left. */
  public Map<Integer, Long> firstOffsets() {
    return offsets(OffsetSpec.earliest(), topic.isolation());
  }

  /** The offsets after the last records that can be read now. */
  public Map<Integer, Long> endOffsets() {
    return offsets(OffsetSpec.latest(), topic.isolation());
  }

  /** Of every partition that has such an offset. */
  public Map<Integer, Long> offsets(OffsetSpec spec, IsolationLevel isolation) {
    return await(listOffsets(partitionsOf(await(describe())), spec, isolation));
  }

  /** The same for some partitions, in their order, without waiting for the answer. */
  public CompletableFuture<Map<Integer, Long>> listOffsets(
      Collection<Integer> partitions, OffsetSpec spec, IsolationLevel isolation) {
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    partitions.forEach(index -> request.put(topic.partition(index), spec));
    return admin
        .listOffsets(request, new ListOffsetsOptions(isolation))
        .all()
        .toCompletionStage()
        .toCompletableFuture()
        .thenApply(
            found -> {
              Map<Integer, Long> offsets = new TreeMap<>();
              found.forEach((partition, info) -> offsets.put(partition.partition(), info.offset()));
              offsets.values().removeIf(offset -> offset < 0);
              return offsets;
            });
  }

  /** Asks where each partition starts and ends, without waiting for the answer. */
  public CompletableFuture<EndOffsets> fetchEndOffsets() {
    return describe()
        .toCompletionStage()
        .toCompletableFuture()
        .thenApply(TopicAdmin::partitionsOf)
        .thenCompose(
            all ->
                listOffsets(all, OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED)
                    .thenCombine(
                        listOffsets(all, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED),
                        (starts, ends) ->
                            new EndOffsets(
                                all.stream().map(starts::get).toList(),
                                all.stream().map(ends::get).toList(),
                                topic.offsetReset().equals("latest"))));
  }

  /** Waits for an answer. A failure names the topic, and the setting to check if one is known. */
  public <T> T await(Future<T> answer) {
    try {
      return answer.get();
    } catch (ExecutionException e) {
      throw failure(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw failure(e);
    }
  }

  /** The same, but empty if the brokers are too old, deny it, or have forgotten the transaction. */
  public <T> Optional<T> awaitIfShown(Future<T> answer) {
    return awaitUnless(answer, NOT_SHOWN);
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }

  private <T> Optional<T> awaitUnless(Future<T> answer, List<Class<?>> errors) {
    try {
      return Optional.of(await(answer));
    } catch (FatalException | RetryableException e) {
      if (errors.stream().anyMatch(error -> error.isInstance(e.getCause()))) {
        return Optional.empty();
      }
      throw e;
    }
  }

  private String idFrom(@Nullable Uuid topicId) {
    return topicId == null || topicId.equals(Uuid.ZERO_UUID)
        ? "cluster " + await(admin.describeCluster().clusterId())
        : topicId.toString();
  }

  private KafkaFuture<TopicDescription> describe() {
    return requireNonNull(
        admin.describeTopics(List.of(topic.name())).topicNameValues().get(topic.name()));
  }

  private static List<Integer> partitionsOf(TopicDescription description) {
    return IntStream.range(0, description.partitions().size()).boxed().toList();
  }

  private RuntimeException failure(Throwable thrown) {
    Throwable cause = ExceptionUtils.getRootCause(thrown);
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
}
