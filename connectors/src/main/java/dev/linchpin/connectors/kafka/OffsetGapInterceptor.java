package dev.linchpin.connectors.kafka;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Transaction markers, aborted records and compaction use offsets that a consumer steps over, and
 * Flink's connector does not show its position. So this ends each such gap with a stand-in record.
 * The reader then knows when it has read all, and saves no offset that retention may take unread.
 */
public final class OffsetGapInterceptor implements ConsumerInterceptor<byte[], byte[]> {
  private static final byte[] GAP = new byte[0];

  /** Whether the record only marks offsets that hold nothing to read. */
  @SuppressWarnings("ReferenceEquality") // No fetched record has this very array.
  public static boolean isGap(ConsumerRecord<byte[], byte[]> record) {
    return record.value() == GAP;
  }

  @Override
  public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> fetched) {
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> marked = new HashMap<>();
    fetched.partitions().forEach(partition -> marked.put(partition, fetched.records(partition)));
    for (var next : fetched.nextOffsets().entrySet()) {
      TopicPartition partition = next.getKey();
      List<ConsumerRecord<byte[], byte[]>> records = fetched.records(partition);
      long last = next.getValue().offset() - 1;
      if (last > (records.isEmpty() ? -1 : records.get(records.size() - 1).offset())) {
        List<ConsumerRecord<byte[], byte[]>> ended = new ArrayList<>(records);
        ended.add(new ConsumerRecord<>(partition.topic(), partition.partition(), last, GAP, GAP));
        marked.put(partition, ended);
      }
    }
    return new ConsumerRecords<>(marked, fetched.nextOffsets());
  }

  @Override
  public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

  @Override
  public void configure(Map<String, ?> settings) {}

  @Override
  public void close() {}
}
