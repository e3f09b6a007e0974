package dev.linchpin.connectors.kafka.source;

import dev.linchpin.connectors.kafka.OffsetGapInterceptor;
import dev.linchpin.connectors.kafka.QuietClose;
import dev.linchpin.connectors.kafka.Ticker;
import dev.linchpin.connectors.kafka.Topic;
import dev.linchpin.formats.RecordParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Fetches a few rows of a topic, which tell a reader what a first record with no text means. */
final class TopicSample {
  private static final int ROWS = 16;
  private static final long LOOK_BACK = 1000;
  private static final long PATIENCE_MILLIS = 60_000;

  private TopicSample() {}

  /** The last rows before this record, or else the topic's first; none only if it has none. */
  static List<ConsumerRecord<byte[], byte[]>> near(Topic topic, int index, long offset) {
    Properties properties = topic.consumerProperties();
    properties.keySet().removeAll(List.of("group.id", "client.id"));
    properties.setProperty("enable.auto.commit", "false");
    properties.setProperty("auto.offset.reset", "earliest");
    Consumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    try {
      TopicPartition own = new TopicPartition(topic.name(), index);
      List<ConsumerRecord<byte[], byte[]>> rows =
          read(consumer, own, Math.max(0, offset - LOOK_BACK), offset, LOOK_BACK);
      if (!rows.isEmpty()) {
        return rows.subList(Math.max(0, rows.size() - ROWS), rows.size());
      }
      List<TopicPartition> all =
          consumer.partitionsFor(topic.name()).stream()
              .map(partition -> new TopicPartition(topic.name(), partition.partition()))
              .toList();
      for (Map.Entry<TopicPartition, Long> end : consumer.endOffsets(all).entrySet()) {
        rows = read(consumer, end.getKey(), 0, end.getValue(), ROWS);
        if (!rows.isEmpty()) {
          break;
        }
      }
      return rows;
    } catch (KafkaException e) {
      throw new UncheckedIOException(
          new IOException(topic + ": cannot read a sample of its rows: " + e, e));
    } finally {
      QuietClose.quietly(consumer);
    }
  }

  private static List<ConsumerRecord<byte[], byte[]>> read(
      Consumer<byte[], byte[]> consumer, TopicPartition partition, long from, long to, long most) {
    consumer.assign(List.of(partition));
    consumer.seek(partition, from);
    List<ConsumerRecord<byte[], byte[]>> rows = new ArrayList<>();
    long deadline = Ticker.millis() + PATIENCE_MILLIS;
    while (rows.size() < most && consumer.position(partition) < to) {
      if (Ticker.millis() > deadline) {
        throw new TimeoutException("no answer within a minute");
      }
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
        if (record.offset() < to
            && rows.size() < most
            && !OffsetGapInterceptor.isGap(record)
            && !RecordParser.isNull(record.value())) {
          rows.add(record);
        }
      }
    }
    return rows;
  }
}
