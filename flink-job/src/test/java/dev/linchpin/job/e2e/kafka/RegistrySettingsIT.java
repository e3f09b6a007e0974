package dev.linchpin.job.e2e.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.Kafka;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The registry's flags and settings on their way to a task, against a stand-in on loopback. */
@ExtendWith(Kafka.Resolver.class)
@Tag("long")
class RegistrySettingsIT {
  private static final String BASIC =
      Base64.getEncoder().encodeToString("ana:s3cret".getBytes(UTF_8));

  @TempDir Path folder;

  private final Kafka kafka;

  RegistrySettingsIT(Kafka kafka) {
    this.kafka = kafka;
  }

  @Test
  void placeholdersAreFilledAndAnUnknownIdStopsTheRunUntilItIsNamed() throws Exception {
    String topic = kafka.broker.createTopic("guarded", 1);
    kafka.send(List.of(framed(9), framed(1)));
    Files.writeString(folder.resolve("secrets.properties"), "user=ana\n");
    Files.writeString(
        folder.resolve("job.yaml"),
        """
        registry:
          basic.auth.user.info: ${file:secrets.properties:user}:${env:REGISTRY_PASSWORD}
          max.wait.ms: 200
        """);
    HttpServer registry =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    registry.createContext("/", RegistrySettingsIT::answer);
    registry.start();
    try {
      String run =
          "run --input %s --stop-at-end --output out --config job.yaml --schema-registry http://127.0.0.1:%d"
              .formatted(topic, registry.getAddress().getPort());
      assertThat(ChildProcess.finished(folder, 1, run).err())
          .contains("${env:REGISTRY_PASSWORD} has no value here")
          .doesNotContain("restarting");
      assertThat(withPassword(run).awaitExit(1).err())
          .contains("--reject-unknown-schemas 9")
          .doesNotContain("restarting");
      ChildProcess passed = withPassword(run + " --reject-unknown-schemas 9 --log-level debug");
      assertThat(passed.awaitExit(3).err())
          .contains("1 change, ", "1 rejected")
          .doesNotContain("s3cret", BASIC);
    } finally {
      registry.stop(0);
    }
  }

  private ChildProcess withPassword(String run) throws Exception {
    return ChildProcess.linchpin(folder, run, "REGISTRY_PASSWORD", "s3cret");
  }

  private static ProducerRecord<byte[], byte[]> framed(int id) {
    String value = "\0\0\0\0" + (char) id + "{\"source\":1,\"target\":2}";
    return new ProducerRecord<>("guarded", value.getBytes(UTF_8));
  }

  private static void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      boolean allowed =
          ("Basic " + BASIC).equals(exchange.getRequestHeaders().getFirst("Authorization"));
      boolean known =
          exchange.getRequestURI().toString().equals("/schemas/ids/1?subject=guarded-value");
      String body =
          known ? "{\"schemaType\":\"JSON\",\"schema\":\"{}\"}" : "{\"error_code\":40403}";
      exchange.sendResponseHeaders(!allowed ? 401 : known ? 200 : 404, 0);
      exchange.getResponseBody().write(body.getBytes(UTF_8));
    }
  }
}
