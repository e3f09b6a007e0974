package dev.linchpin.connectors.kafka.sink;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Properties;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.connector.kafka.sink.TwoPhaseCommittingStatefulSink;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.streaming.api.connector.sink2.CommittableMessage;
import org.apache.flink.streaming.api.connector.sink2.SupportsPostCommitTopology;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Takes single lines, and writes each as a record, keyed by its graph or as the row that it is, in
 * a transaction for each checkpoint. It has the operators and the state of the connector's sink.
 */
public record TopicSink(TopicOutput output)
    implements TwoPhaseCommittingStatefulSink<
            Tuple2<String, byte[]>, KafkaWriterState, Transaction>,
        SupportsPostCommitTopology<Transaction> {
  static TwoPhaseCommittingStatefulSink<
          ProducerRecord<byte[], byte[]>, KafkaWriterState, KafkaCommittable>
      connector(TopicOutput output, Properties producer) {
    KafkaRecordSerializationSchema<ProducerRecord<byte[], byte[]>> asIs =
        (record, context, timestamp) -> record;
    return KafkaSink.<ProducerRecord<byte[], byte[]>>builder()
        .setKafkaProducerConfig(producer)
        .setRecordSerializer(asIs)
        .setDeliveryGuarantee(DeliveryGuarantee.EXACTLY_ONCE)
        .setTransactionalIdPrefix(output.transactionPrefix())
        .build();
  }

  @Override
  public TopicWriter createWriter(WriterInitContext context) throws IOException {
    return restoreWriter(context, List.of());
  }

  @Override
  public TopicWriter restoreWriter(WriterInitContext context, Collection<KafkaWriterState> saved)
      throws IOException {
    return new TopicWriter(output, context, saved);
  }

  @Override
  public Committer<Transaction> createCommitter(CommitterInitContext context) throws IOException {
    return new TopicCommitter(output, context, connector().createCommitter(context));
  }

  @Override
  public SimpleVersionedSerializer<Transaction> getCommittableSerializer() {
    return new Transaction.Serializer(connector().getCommittableSerializer());
  }

  @Override
  public SimpleVersionedSerializer<KafkaWriterState> getWriterStateSerializer() {
    return connector().getWriterStateSerializer();
  }

  /** The connector adds no operator here: it only puts each committer in its writer's slot. */
  @Override
  @SuppressWarnings("unchecked")
  public void addPostCommitTopology(DataStream<CommittableMessage<Transaction>> committed) {
    ((SupportsPostCommitTopology<Transaction>) connector()).addPostCommitTopology(committed);
  }

  private TwoPhaseCommittingStatefulSink<?, KafkaWriterState, KafkaCommittable> connector() {
    return connector(output, output.producerProperties());
  }

  /** Cuts a chunk into its lines. */
  public static final class SplitLines
      implements FlatMapFunction<Tuple2<String, byte[]>, Tuple2<String, byte[]>> {
    private static final long serialVersionUID = 1;

    @Override
    public void flatMap(Tuple2<String, byte[]> chunk, Collector<Tuple2<String, byte[]>> out) {
      byte[] bytes = chunk.f1;
      // A character for each byte: the JVM searches a string many times as fast as a loop does.
      String text = new String(bytes, StandardCharsets.ISO_8859_1);
      for (int start = 0, end; (end = text.indexOf('\n', start)) >= 0; start = end + 1) {
        out.collect(Tuple2.of(chunk.f0, Arrays.copyOfRange(bytes, start, end)));
      }
    }
  }
}
