package dev.linchpin.connectors.kafka;

import dev.linchpin.flink.internal.failure.RetryableException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.utils.Time;

/** Reads ranges of offsets with a consumer of its own, which is in no consumer group. */
public final class RangeReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final long STALL_TIMEOUT_MILLIS = 120_000;

  private final Topic topic;
  private final KafkaConsumer<byte[], byte[]> consumer;

  /** The word for {@code auto.offset.reset} says what happens if a range's start is gone. */
  public RangeReader(Topic topic, Properties properties, String offsetReset) {
    this.topic = topic;
    properties.keySet().removeAll(List.of("group.id", "client.id"));
    properties.setProperty("enable.auto.commit", "false");
    properties.setProperty("auto.offset.reset", offsetReset);
    consumer =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** By partition, the offset after the last record that this reader can read now. */
  public Map<Integer, Long> endOffsets() {
    Map<Integer, Long> ends = new TreeMap<>();
    consumer
        .endOffsets(
            consumer.partitionsFor(topic.name()).stream()
                .map(each -> topic.partition(each.partition()))
                .toList())
        .forEach((partition, end) -> ends.put(partition.partition(), end));
    return ends;
  }

  /** The records before {@code to}, fetched as they are used. The next call ends the stream. */
  public Stream<ConsumerRecord<byte[], byte[]>> read(int index, long from, long to) {
    TopicPartition partition = topic.partition(index);
    consumer.assign(List.of(partition));
    consumer.seek(partition, from);
    return Stream.iterate(
            poll(partition, to), batch -> !batch.isEmpty(), last -> poll(partition, to))
        .flatMap(List::stream)
        .filter(record -> record.offset() < to);
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }

  /** Empty only at the end of the range. */
  private List<ConsumerRecord<byte[], byte[]>> poll(TopicPartition partition, long to) {
    List<ConsumerRecord<byte[], byte[]>> records = List.of();
    long movedAt = Time.SYSTEM.hiResClockMs();
    for (long position; records.isEmpty() && (position = consumer.position(partition)) < to; ) {
      records = consumer.poll(POLL).records(partition);
      if (consumer.position(partition) > position) {
        movedAt = Time.SYSTEM.hiResClockMs();
      } else if (Time.SYSTEM.hiResClockMs() - movedAt > STALL_TIMEOUT_MILLIS) {
        throw new RetryableException(
            "%s: cannot read past offset %d of partition %d; is an older transaction open?"
                .formatted(topic, position, partition.partition()),
            null);
      }
    }
    return records;
  }
}
