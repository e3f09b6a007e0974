package dev.linchpin.capture;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** The broker of {@code bin/kafka-demo}. */
final class DemoBroker implements AutoCloseable {
  final String address;

  private final Process process;
  private final KafkaProducer<String, String> producer;

  DemoBroker(Path log) throws IOException, InterruptedException {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    address = "127.0.0.1:" + port;
    process =
        new ProcessBuilder("../bin/kafka-demo", "--rate=0", "--port=" + port)
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    while (!Files.readString(log).contains("Kafka is running")) {
      assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
      Thread.sleep(100);
    }
    producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", address, "max.in.flight.requests.per.connection", "1"),
            new StringSerializer(),
            new StringSerializer());
  }

  void send(String topic, String key, String value) {
    var unused = producer.send(new ProducerRecord<>(topic, key, value));
  }

  void flush() {
    producer.flush();
  }

  @Override
  public void close() {
    producer.close();
    process.destroy();
    process.onExit().join();
  }
}
