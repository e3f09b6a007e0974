package dev.linchpin.connectors.kafka;

import dev.linchpin.connectors.feed.Ending;
import dev.linchpin.connectors.format.ReadOptions;
import dev.linchpin.flink.internal.Windowing;
import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a Kafka source reads, and how.
 *
 * @param options how to read changes; null for a topic of questions
 * @param start by partition, where to start if there is no saved offset
 * @param stop by partition, where to stop; null to go on for ever
 * @param maxDelay the watermark's lag, in milliseconds
 * @param idleTimeout how long a partition with nothing to read holds time back, in milliseconds
 * @param keyGroups of the keyed operator
 */
public record TopicInput(
    Topic topic,
    @Nullable ReadOptions options,
    Map<Integer, Long> start,
    @Nullable Map<Integer, Long> stop,
    Windowing windowing,
    long maxDelay,
    long idleTimeout,
    int keyGroups,
    Ending ending)
    implements Serializable {

  boolean keepsEventTime() {
    return options != null && windowing.clock() == Windowing.Clock.EVENT;
  }
}
