package dev.linchpin.connectors.kafka.source;

import dev.linchpin.flink.internal.Inbound;
import java.io.IOException;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.flink.api.common.typeinfo.TypeHint;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Flink's Kafka source, with a reader and an enumerator around its own. A source with stop offsets
 * must run at parallelism 1: a restored enumerator never says that there are no more splits, so the
 * one reader has to count them.
 */
public final class TopicSource
    implements Source<Inbound, KafkaPartitionSplit, KafkaSourceEnumState> {
  private static final long serialVersionUID = 1;

  private final TopicInput input;
  private final KafkaSource<ConsumerRecord<byte[], byte[]>> kafka;

  /** Connects to nothing until the job runs. */
  public TopicSource(TopicInput input) {
    this.input = input;
    this.kafka =
        KafkaSource.<ConsumerRecord<byte[], byte[]>>builder()
            .setProperties(input.topic().consumerProperties())
            .setTopics(input.topic().name())
            .setStartingOffsets(new Start(input))
            .setDeserializer(new Raw())
            .build();
  }

  @Override
  public Boundedness getBoundedness() {
    return input.ending().boundedness();
  }

  @Override
  public SourceReader<Inbound, KafkaPartitionSplit> createReader(SourceReaderContext context)
      throws Exception {
    return new TopicReader(input, context, kafka.createReader(context));
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> createEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context) {
    return new TopicEnumerator(input, context, kafka.createEnumerator(context));
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> restoreEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context, KafkaSourceEnumState checkpoint)
      throws IOException {
    return new TopicEnumerator(input, context, kafka.restoreEnumerator(context, checkpoint));
  }

  @Override
  public SimpleVersionedSerializer<KafkaPartitionSplit> getSplitSerializer() {
    return new TimedSplit.Serializer();
  }

  @Override
  public SimpleVersionedSerializer<KafkaSourceEnumState> getEnumeratorCheckpointSerializer() {
    return kafka.getEnumeratorCheckpointSerializer();
  }

  /** A partition that was added after the job was submitted is read from its first record. */
  private record Start(TopicInput input) implements OffsetsInitializer {
    @Override
    public Map<TopicPartition, Long> getPartitionOffsets(
        Collection<TopicPartition> partitions, PartitionOffsetsRetriever unused) {
      // The connector asks only if it has saved nothing of its first partition discovery.
      input.start().requireRecords();
      Map<Integer, Long> known = input.start().offsets();
      long earliest = KafkaPartitionSplit.EARLIEST_OFFSET;
      return partitions.stream()
          .collect(
              Collectors.toMap(
                  each -> each, each -> known.getOrDefault(each.partition(), earliest)));
    }

    @Override
    @SuppressWarnings("deprecation") // The connector takes no other type.
    public org.apache.kafka.clients.consumer.OffsetResetStrategy getAutoOffsetResetStrategy() {
      return org.apache.kafka.clients.consumer.OffsetResetStrategy.valueOf(
          input.topic().offsetReset().toUpperCase(Locale.ROOT));
    }
  }

  /** Passes records through. They go no further than the reader, so they are never serialized. */
  private static final class Raw
      implements KafkaRecordDeserializationSchema<ConsumerRecord<byte[], byte[]>> {
    private static final long serialVersionUID = 1;

    @Override
    public void deserialize(
        ConsumerRecord<byte[], byte[]> record, Collector<ConsumerRecord<byte[], byte[]>> out) {
      out.collect(record);
    }

    @Override
    public TypeInformation<ConsumerRecord<byte[], byte[]>> getProducedType() {
      return TypeInformation.of(new TypeHint<ConsumerRecord<byte[], byte[]>>() {});
    }
  }
}
