package dev.linchpin.job.e2e.harness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.demo.LocalBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.util.FileUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** A broker, mostly the one that all tests share, and ways to write to it and read from it. */
public final class Kafka implements AutoCloseable {
  public LocalBroker broker;
  public final Admin admin;

  private final Path folder = Files.createTempDirectory("linchpin-kafka-");
  private final KafkaProducer<String, String> producer;
  private final Map<String, String> all = new HashMap<>();
  private final int port = LocalBroker.freePort();

  /** Hands the broker to a test's constructor, and stops it after the last test. */
  public static final class Resolver implements ParameterResolver {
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
  public final class Reader implements AutoCloseable {
    private final List<ConsumerRecord<String, String>> records = new ArrayList<>();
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

    public Reader(String topic) {
      partitions = partitions(consumer, topic);
      consumer.assign(partitions);
    }

    /** Every event that has been committed so far. */
    public List<String> lines() {
      for (var record : records().subList(lines.size(), records.size())) {
        assertThat(record.key()).isEqualTo(TestStream.graphOf(record.value()));
        lines.add(record.value());
      }
      return lines;
    }

    public List<ConsumerRecord<String, String>> records() {
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      while (partitions.stream().anyMatch(each -> consumer.position(each) < ends.get(each))) {
        consumer.poll(Duration.ofMillis(50)).forEach(records::add);
      }
      return records;
    }

    @Override
    public void close() {
      consumer.close();
    }
  }

  public Kafka() throws IOException {
    this(Map.of("transaction.abort.timed.out.transaction.cleanup.interval.ms", "100"));
  }

  public Kafka(Map<String, String> settings) throws IOException {
    all.putAll(settings);
    // Retention would take records that are stamped with a time long past.
    all.put("log.retention.ms", "-1");
    broker = new LocalBroker(folder, port, all);
    admin = Admin.create(Map.of("bootstrap.servers", broker.address()));
    producer = broker.producer(Map.of());
  }

  /** Brings the broker back after it was closed. */
  public void restart() throws IOException {
    broker = new LocalBroker(folder, port, all);
  }

  /** Creates a topic with this {@code cleanup.policy}, and returns its address. */
  public String createTopic(String name, int partitions, String policy) throws Exception {
    NewTopic topic =
        new NewTopic(name, partitions, (short) 1).configs(Map.of("cleanup.policy", policy));
    admin.createTopics(List.of(topic)).all().get();
    return "kafka://" + broker.address() + "/" + name;
  }

  /** Keeps each graph in one partition, as count windows need. */
  public void send(String topic, int partitions, TestStream script) {
    for (TestStream.Row row : script.rows()) {
      var unused =
          producer.send(new ProducerRecord<>(topic, row.graph() % partitions, null, row.json()));
    }
    producer.flush();
  }

  public void send(String topic, int partition, Long timestamp, String value) {
    var unused = producer.send(new ProducerRecord<>(topic, partition, timestamp, "key", value));
  }

  public void send(String topic, String key, String value) {
    var unused = producer.send(new ProducerRecord<>(topic, key, value));
  }

  /** Waits until all of them are there. */
  public void send(List<ProducerRecord<byte[], byte[]>> records) {
    Map<String, Object> settings =
        Map.of("bootstrap.servers", broker.address(), "max.in.flight.requests.per.connection", "1");
    try (var binary =
        new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer())) {
      records.forEach(
          record -> {
            var unused = binary.send(record);
          });
    }
  }

  public void flush() {
    producer.flush();
  }

  /** The offsets that a topic has used, those of open and aborted transactions included. */
  public long written(String topic) {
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

  public KafkaProducer<String, String> transactional(String id) {
    KafkaProducer<String, String> transactional = broker.producer(Map.of("transactional.id", id));
    transactional.initTransactions();
    return transactional;
  }

  /** The ids of the transactions of Linchpin's sinks for a topic, in these states or in any. */
  public List<String> transactions(String topic, TransactionState... states) throws Exception {
    ListTransactionsOptions wanted = new ListTransactionsOptions().filterStates(List.of(states));
    return admin.listTransactions(wanted).all().get().stream()
        .map(TransactionListing::transactionalId)
        .filter(id -> id.contains("-" + topic + "-"))
        .toList();
  }

  /** Aborts the open transactions, as their timeout would. */
  public void abortTransactions(String topic) throws Exception {
    admin.fenceProducers(transactions(topic, TransactionState.ONGOING)).all().get();
  }

  /** Stands in for retention. */
  public void empty(String topic, int partition) throws Exception {
    RecordsToDelete all = RecordsToDelete.beforeOffset(-1);
    admin.deleteRecords(Map.of(new TopicPartition(topic, partition), all)).all().get();
  }

  public List<String> committed(String topic) {
    try (Reader reader = read(topic)) {
      return reader.lines();
    }
  }

  public Reader read(String topic) {
    return new Reader(topic);
  }

  @Override
  public void close() {
    producer.close();
    admin.close();
    broker.close();
    FileUtils.deleteDirectoryQuietly(folder.toFile());
  }

  private static List<TopicPartition> partitions(KafkaConsumer<?, ?> consumer, String topic) {
    return consumer.partitionsFor(topic).stream()
        .map(info -> new TopicPartition(topic, info.partition()))
        .toList();
  }
}
