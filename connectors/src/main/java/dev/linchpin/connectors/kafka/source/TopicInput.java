package dev.linchpin.connectors.kafka.source;

import dev.linchpin.connectors.common.EndOfInputAction;
import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.connectors.kafka.Topic;
import dev.linchpin.connectors.kafka.TopicAdmin;
import dev.linchpin.connectors.kafka.time.PartitionClock;
import dev.linchpin.connectors.kafka.time.TimeRules;
import dev.linchpin.flink.internal.failure.FatalException;
import java.io.Serializable;
import java.util.Map;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.jspecify.annotations.Nullable;

/**
 * What a Kafka source reads, and how.
 *
 * @param topicId the topic's {@link TopicAdmin#id} when the job was submitted
 * @param start where to start if there is no saved offset
 * @param stop by partition, where to stop; null to go on for ever
 * @param keyGroups of the keyed operator
 */
public record TopicInput(
    Topic topic,
    String topicId,
    ReplacedTopicPolicy replaced,
    TopicContents contents,
    TopicStart start,
    @Nullable Map<Integer, Long> stop,
    TimeRules time,
    int keyGroups,
    EndOfInputAction ending)
    implements Serializable {

  /** What to do with saved offsets when the topic is another one of the same name. */
  public enum ReplacedTopicPolicy {
    REFUSE,
    /** Read it as if no offsets had been saved. */
    START,
    /** Go on from them, in a copy that kept its offsets. */
    RESUME
  }

  /** False for a topic of questions. */
  public boolean holdsChanges() {
    return contents instanceof TopicContents.Changes;
  }

  boolean keepsEventTime() {
    return holdsChanges() && time.closesWindows();
  }

  /** Fails if the topic has been replaced under the running job. */
  void requireId(String id) {
    if (!id.equals(topicId)) {
      throw new FatalException(
          topic
              + ": the topic was replaced while the job ran; to read the new one, resume with"
              + " --replaced-topic start");
    }
  }

  /** Where to go on in a split, which may have been saved with another topic. */
  PartitionClock positionOf(KafkaPartitionSplit split) {
    if (!split.getTopic().equals(topic.name())) {
      throw new FatalException(
          "%s: the state was saved with the topic %s".formatted(topic, split.getTopic()));
    }
    String savedId = TimedSplit.topicIdOf(split);
    if (savedId.equals(TimedSplit.ANY_TOPIC) && split.getStartingOffset() < 0) {
      return start.clockAt(split.getPartition(), split.getStartingOffset());
    }
    if (savedId.equals(TimedSplit.ANY_TOPIC) || savedId.equals(topicId)) {
      return TimedSplit.clockOf(split);
    }
    if (replaced == ReplacedTopicPolicy.REFUSE) {
      throw new FatalException(
          topic
              + ": the saved offsets are of another topic of this name, on another cluster or since"
              + " deleted; give --replaced-topic start to read this one from --start, or"
              + " --replaced-topic resume if it is a copy with the same offsets");
    }
    int index = split.getPartition();
    Long first = start.offsets().get(index);
    if (first == null) {
      // The connector would take the partition for assigned, and never read it once it was added.
      throw new FatalException(
          "%s: the topic that it replaces had a partition %d; add partitions to match"
              .formatted(topic, index));
    }
    boolean resumes = replaced == ReplacedTopicPolicy.RESUME;
    Diagnostics.say(
        "%s: partition %d is of a new topic, and is read from %s"
            .formatted(topic, index, resumes ? "the saved offset" : "--start"));
    return resumes ? TimedSplit.clockOf(split) : start.clockAt(index, first);
  }
}
