package dev.linchpin.job.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.demo.LocalBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.flink.util.FileUtils;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** The one broker that all tests share, and ways to write to it and read from it. */
final class Kafka implements AutoCloseable {
  final LocalBroker broker;

  private final Path folder = Files.createTempDirectory("linchpin-kafka-");
  private final KafkaProducer<String, String> producer;

  /** Hands the broker to a test's constructor, and stops it after the last test. */
  static final class Resolver implements ParameterResolver {
    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      return parameter.getParameter().getType() == Kafka.class;
    }

    @Override
    public Kafka resolveParameter(ParameterContext parameter, ExtensionContext context) {
      return context
          .getRoot()
          .getStore(ExtensionContext.Namespace.GLOBAL)
          .getOrComputeIfAbsent(Kafka.class);
    }
  }

  /** A read_committed consumer of a whole topic. */
  final class Reader implements AutoCloseable {
    private final List<String> lines = new ArrayList<>();
    private final List<TopicPartition> partitions;
    private final KafkaConsumer<String, String> consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers", broker.address(),
                "isolation.level", "read_committed",
                "auto.offset.reset", "earliest",
                "max.poll.records", "100000",
                "fetch.max.wait.ms", "20"),
            new StringDeserializer(),
            new StringDeserializer());

    Reader(String topic) {
      partitions = partitions(consumer, topic);
      consumer.assign(partitions);
    }

    /** Every record that has been committed so far. */
    List<String> lines() {
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      while (partitions.stream().anyMatch(each -> consumer.position(each) < ends.get(each))) {
        for (var record : consumer.poll(Duration.ofMillis(50))) {
          assertThat(record.key()).isEqualTo(Script.graphOf(record.value()));
          lines.add(record.value());
        }
      }
      return lines;
    }

    @Override
    public void close() {
      consumer.close();
    }
  }

  Kafka() throws IOException {
    broker = new LocalBroker(folder, LocalBroker.freePort());
    producer = broker.producer(Map.of());
  }

  /** Keeps each graph in one partition, as count windows need. */
  void send(String topic, int partitions, Script script) {
    for (Script.Row row : script.rows()) {
      var unused =
          producer.send(new ProducerRecord<>(topic, row.graph() % partitions, null, row.json()));
    }
    producer.flush();
  }

  void send(String topic, int partition, Long timestamp, String value) {
    var unused = producer.send(new ProducerRecord<>(topic, partition, timestamp, "key", value));
  }

  void flush() {
    producer.flush();
  }

  /** The offsets that a topic has used, those of open and aborted transactions included. */
  long written(String topic) {
    try (KafkaConsumer<String, String> consumer =
        new KafkaConsumer<>(
            Map.of("bootstrap.servers", broker.address()),
            new StringDeserializer(),
            new StringDeserializer())) {
      return consumer.endOffsets(partitions(consumer, topic)).values().stream()
          .mapToLong(Long::longValue)
          .sum();
    }
  }

  Reader read(String topic) {
    return new Reader(topic);
  }

  @Override
  public void close() {
    producer.close();
    broker.close();
    FileUtils.deleteDirectoryQuietly(folder.toFile());
  }

  private static List<TopicPartition> partitions(KafkaConsumer<?, ?> consumer, String topic) {
    return consumer.partitionsFor(topic).stream()
        .map(info -> new TopicPartition(topic, info.partition()))
        .toList();
  }
}
