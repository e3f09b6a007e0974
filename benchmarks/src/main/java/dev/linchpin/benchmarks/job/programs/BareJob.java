package dev.linchpin.benchmarks.job.programs;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.Map;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.serialization.AbstractDeserializationSchema;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;

/**
 * Flink without Linchpin. With the argument {@code trivial} it prints three numbers; with brokers
 * and a topic it reads the topic to its end, parses each record, and does nothing more.
 */
public final class BareJob {
  private BareJob() {}

  /** Runs the job in a process of its own. */
  public static void main(String[] args) throws Exception {
    StreamExecutionEnvironment env =
        StreamExecutionEnvironment.createLocalEnvironment(
            1,
            Configuration.fromMap(
                Map.of(
                    "pipeline.object-reuse", "true",
                    "jobmanager.bind-host", "127.0.0.1",
                    "taskmanager.bind-host", "127.0.0.1",
                    "rest.bind-address", "127.0.0.1")));
    if (args[0].equals("trivial")) {
      env.fromData(1, 2, 3).print();
    } else {
      env.enableCheckpointing(10_000);
      KafkaSource<Long> source =
          KafkaSource.<Long>builder()
              .setBootstrapServers(args[0])
              .setTopics(args[1])
              .setBounded(OffsetsInitializer.latest())
              // The same as Linchpin's own settings.
              .setProperty("max.poll.records", "8192")
              .setProperty("max.partition.fetch.bytes", "4194304")
              .setProperty("receive.buffer.bytes", "-1")
              .setValueOnlyDeserializer(new Parse())
              .build();
      env.fromSource(source, WatermarkStrategy.noWatermarks(), "changes")
          .sinkTo(new DiscardingSink<>());
    }
    env.execute();
  }

  /** Reads every field with a streaming parser, and folds them into one number. */
  private static final class Parse extends AbstractDeserializationSchema<Long> {
    private static final long serialVersionUID = 1;
    private static final JsonFactory JSON = new JsonFactory();

    @Override
    public Long deserialize(byte[] record) throws IOException {
      long folded = 0;
      try (JsonParser parser = JSON.createParser(record)) {
        parser.nextToken();
        while (parser.nextFieldName() != null) {
          boolean number = parser.nextToken().isNumeric();
          folded = 31 * folded + (number ? parser.getLongValue() : parser.getTextLength());
        }
      }
      return folded;
    }
  }
}
