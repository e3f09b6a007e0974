package dev.linchpin.connectors.kafka.source;

import dev.linchpin.connectors.kafka.OffsetGapInterceptor;
import dev.linchpin.connectors.kafka.RangeReader;
import dev.linchpin.connectors.kafka.Topic;
import dev.linchpin.flink.internal.failure.RetryableException;
import dev.linchpin.formats.RecordParser;
import dev.linchpin.formats.TopicRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.header.Header;

/** Fetches a few rows of a topic, which tell a reader what a first record with no text means. */
final class TopicSample {
  private static final int ROWS = 16;
  private static final long LOOK_BACK = 1000;

  private TopicSample() {}

  /** The last rows before this record, or else the topic's first; none only if it has none. */
  static List<TopicRecord> near(Topic topic, int index, long offset) {
    try (RangeReader reader = new RangeReader(topic, topic.consumerProperties(), "earliest")) {
      var rows = rows(reader, index, Math.max(0, offset - LOOK_BACK), offset).toList();
      if (!rows.isEmpty()) {
        return rows.subList(Math.max(0, rows.size() - ROWS), rows.size());
      }
      return reader.endOffsets().entrySet().stream()
          .map(end -> rows(reader, end.getKey(), 0, end.getValue()).limit(ROWS).toList())
          .filter(first -> !first.isEmpty())
          .findFirst()
          .orElse(List.of());
    } catch (KafkaException | RetryableException e) {
      throw new UncheckedIOException(
          new IOException(topic + ": cannot read a sample of its rows: " + e, e));
    }
  }

  private static Stream<TopicRecord> rows(RangeReader reader, int index, long from, long to) {
    return reader
        .read(index, from, to)
        .filter(each -> !OffsetGapInterceptor.isGap(each) && !RecordParser.isNull(each.value()))
        .map(TopicSample::bytesOf);
  }

  /** A record as the parser takes it. */
  static TopicRecord bytesOf(ConsumerRecord<byte[], byte[]> record) {
    Header keySchema = record.headers().lastHeader("__key_schema_id");
    Header valueSchema = record.headers().lastHeader("__value_schema_id");
    return new TopicRecord(
        record.key(),
        record.value(),
        keySchema == null ? null : keySchema.value(),
        valueSchema == null ? null : valueSchema.value());
  }
}
