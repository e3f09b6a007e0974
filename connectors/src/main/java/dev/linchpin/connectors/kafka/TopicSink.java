package dev.linchpin.connectors.kafka;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Writes each event as a record keyed by its graph, in a transaction for each checkpoint. */
public final class TopicSink {
  // The connector's default of an hour is over the limit that brokers have unless it is raised.
  private static final String TRANSACTION_TIMEOUT_MILLIS = "900000";

  private TopicSink() {}

  /** Takes single lines. The prefix must differ from those of all other jobs on the brokers. */
  public static Sink<Tuple2<String, byte[]>> of(Topic topic, String transactionPrefix) {
    String name = topic.name();
    KafkaRecordSerializationSchema<Tuple2<String, byte[]>> records =
        (line, context, timestamp) ->
            new ProducerRecord<>(name, line.f0.getBytes(StandardCharsets.UTF_8), line.f1);
    return KafkaSink.<Tuple2<String, byte[]>>builder()
        .setKafkaProducerConfig(
            topic.properties(
                Map.of(
                    "transaction.timeout.ms", TRANSACTION_TIMEOUT_MILLIS,
                    "batch.size", "262144",
                    // The default of 5 ms makes so many requests that sending takes twice the time.
                    "linger.ms", "20",
                    // A merge lists every part in one record, and brokers limit its packed size.
                    "compression.type", "lz4",
                    "max.request.size", "33554432")))
        .setRecordSerializer(records)
        .setDeliveryGuarantee(DeliveryGuarantee.EXACTLY_ONCE)
        .setTransactionalIdPrefix(transactionPrefix)
        .build();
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
