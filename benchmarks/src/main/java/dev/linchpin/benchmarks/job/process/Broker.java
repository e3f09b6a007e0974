package dev.linchpin.benchmarks.job.process;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** The broker of {@code bin/kafka-demo}, which ends with its workspace. */
public record Broker(int port, Process process) {
  public static Broker start(Workspace space) throws IOException, InterruptedException {
    return start(space, FlinkRest.freePort());
  }

  /** Goes on with the topics of an earlier one in this workspace. */
  public static Broker start(Workspace space, int port) throws IOException, InterruptedException {
    Path log = space.file("broker.log");
    List<String> demo = List.of(Workspace.ROOT.resolve("bin/kafka-demo").toString());
    Process process =
        space.start(
            space
                .command(demo, "--rate 0 --data kafka --port " + port)
                .redirectError(log.toFile()));
    while (!Files.readString(log).contains("Kafka is running")) {
      if (!process.isAlive()) {
        throw new IOException(Files.readString(log));
      }
      Thread.sleep(100);
    }
    return new Broker(port, process);
  }

  public String address() {
    return "127.0.0.1:" + port;
  }

  /** One partition, so that the job sees the same stream as the library. */
  public String createTopic(String name) throws ExecutionException, InterruptedException {
    return createTopic(name, 1);
  }

  /** Returns its address, as Linchpin takes it. */
  public String createTopic(String name, int partitions)
      throws ExecutionException, InterruptedException {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", address()))) {
      admin.createTopics(List.of(new NewTopic(name, partitions, (short) 1))).all().get();
    }
    return url(name);
  }

  public String url(String topic) {
    return "kafka://" + address() + "/" + topic;
  }

  public KafkaProducer<String, String> producer() {
    return producer(new StringSerializer());
  }

  /** With large batches, which stay in order. */
  public <T> KafkaProducer<T, T> producer(Serializer<T> serializer) {
    return new KafkaProducer<>(
        Map.of(
            "bootstrap.servers", address(),
            "batch.size", "262144",
            "max.in.flight.requests.per.connection", "1"),
        serializer,
        serializer);
  }

  /** Of the first partition, from its start. */
  public KafkaConsumer<String, String> consumer(String topic, String isolation) {
    KafkaConsumer<String, String> consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                address(),
                "isolation.level",
                isolation,
                "auto.offset.reset",
                "earliest"),
            new StringDeserializer(),
            new StringDeserializer());
    consumer.assign(List.of(new TopicPartition(topic, 0)));
    return consumer;
  }
}
