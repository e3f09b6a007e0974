package dev.linchpin.connectors.kafka.source;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_COMPACT;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;

import dev.linchpin.connectors.kafka.Topic;
import dev.linchpin.connectors.kafka.TopicAdmin;
import dev.linchpin.connectors.kafka.time.PartitionClock;
import dev.linchpin.flink.internal.failure.FatalException;
import java.io.Serializable;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.jspecify.annotations.Nullable;

/**
 * Where a topic's partitions are read from if they have no saved offset.
 *
 * @param offsets by partition, as they were when the job was submitted
 * @param whole whether the graph needs every record that the topic ever had
 * @param refusal why a job with no saved offsets must not start, or null
 */
public record TopicStart(Map<Integer, Long> offsets, boolean whole, @Nullable String refusal)
    implements Serializable {

  /**
   * Asks the brokers.
   *
   * @param given the word of {@code --start}, or null
   * @param soleSource whether this topic alone makes the graph
   */
  public static TopicStart find(
      Topic topic, TopicAdmin admin, @Nullable String given, boolean soleSource) {
    Map<Integer, Long> offsets = offsetsOf(given == null ? "earliest" : given, topic, admin);
    boolean needsAll = given == null && soleSource;
    Optional<String> policy = needsAll ? admin.setting(CLEANUP_POLICY_CONFIG) : Optional.empty();
    // With compact,delete, retention also takes the last record of a key.
    if (!needsAll || policy.equals(Optional.of(CLEANUP_POLICY_COMPACT))) {
      return new TopicStart(offsets, false, null);
    }
    String why =
        policy
            .map(each -> "its %s is %s".formatted(CLEANUP_POLICY_CONFIG, each))
            .orElse("the brokers do not show whether it is compacted, which takes DescribeConfigs");
    String refusal =
        admin.firstOffsets().entrySet().stream()
            .filter(first -> first.getValue() > 0)
            .min(Map.Entry.comparingByKey())
            .map(
                first ->
                    "%s: the records before offset %d of partition %d are deleted (%s), so the graph would lack their edges. Load those with --initial, or give --start earliest to read what is left"
                        .formatted(topic, first.getValue(), first.getKey(), why))
            .orElse(null);
    return new TopicStart(offsets, true, refusal);
  }

  /** For a job with no saved offsets. Fails if retention has taken records that it needs. */
  public void requireRecords() {
    if (refusal != null) {
      throw new FatalException(refusal);
    }
  }

  /**
   * From offset 0, a consumer fails if retention gets there first. From "earliest" it would not.
   */
  PartitionClock clockAt(int partition, long offset) {
    boolean fromZero = whole && offset == KafkaPartitionSplit.EARLIEST_OFFSET;
    return new PartitionClock(partition, fromZero ? 0 : offset);
  }

  private static Map<Integer, Long> offsetsOf(String start, Topic topic, TopicAdmin admin) {
    Map<Integer, Long> offsets = new HashMap<>(admin.endOffsets());
    if (start.equals("earliest") || start.equals("committed")) {
      offsets.replaceAll((index, end) -> KafkaPartitionSplit.EARLIEST_OFFSET);
    } else if (!start.equals("latest")) {
      OffsetSpec at = OffsetSpec.forTimestamp(Instant.parse(start).toEpochMilli());
      offsets.putAll(admin.offsets(at, topic.isolation()));
    }
    if (start.equals("committed")) {
      var committed = admin.client().listConsumerGroupOffsets(topic.client().get("group.id"));
      for (var each : admin.await(committed.partitionsToOffsetAndMetadata()).entrySet()) {
        if (each.getValue() != null && each.getKey().topic().equals(topic.name())) {
          offsets.put(each.getKey().partition(), each.getValue().offset());
        }
      }
    }
    return offsets;
  }
}
