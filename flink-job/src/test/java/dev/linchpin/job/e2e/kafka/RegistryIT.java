package dev.linchpin.job.e2e.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.linchpin.job.demo.LocalBroker;
import dev.linchpin.job.e2e.harness.BinaryEncodings;
import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.Http;
import dev.linchpin.job.e2e.harness.Kafka;
import dev.linchpin.job.e2e.harness.TestStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** A real registry, Apicurio, and a real broker. */
@ExtendWith(Kafka.Resolver.class)
@Tag("servers")
class RegistryIT {
  private static final String PERSON =
      "{\"type\": \"record\", \"name\": \"Person\", \"fields\": [{\"name\": \"id\", \"type\": \"string\"}]}";

  @TempDir Path folder;

  private final Kafka kafka;
  private final int port = LocalBroker.freePort();
  private final String url = "http://127.0.0.1:" + port + "/apis/ccompat/v6";

  /** Of the two Avro schemas and the Protobuf one. */
  private List<Integer> ids;

  RegistryIT(Kafka kafka) throws IOException {
    this.kafka = kafka;
  }

  @Test
  void aTopicOfChangingSchemasIsExactThroughAKillAndAnOutage() throws Exception {
    TestStream script = TestStream.of(9000, 4, 150);
    String plain =
        "run --input %s --output %s --window 37 --state-dir state --checkpoint-interval 200ms"
            .formatted(
                kafka.broker.createTopic("framed", 2), kafka.broker.createTopic("framed-out", 1));
    String command = plain + " --schema-registry " + url;
    try (Kafka.Reader out = kafka.read("framed-out")) {
      try (ChildProcess registry = startRegistry()) {
        send(script.part(0, 3000), 0);
        assertThat(ChildProcess.finished(folder, 1, plain).err().lines())
            .singleElement()
            .asString()
            .contains("--schema-registry");
        try (ChildProcess run = ChildProcess.linchpin(folder, command)) {
          run.await("a commit", () -> !out.lines().isEmpty());
          send(script.part(3000, 6000), 1);
        }
        registry.kill();
      }
      send(script.part(6000, 9000), 2);
      kafka.send(List.of(new ProducerRecord<>("framed", new byte[] {0, 0, 0, 3, -25, 2})));

      try (ChildProcess run =
          ChildProcess.linchpin(folder, command + " --stop-at-end --rejects rejects")) {
        run.await(
            "it to miss the registry", () -> run.err().contains("waiting for the schema registry"));
        run.kill();
      }
      Files.writeString(
          folder.resolve("job.yaml"),
          "registry.max.wait.ms: 0\nflink.restart-strategy.type: none\n");
      assertThat(
              ChildProcess.finished(
                      folder, 1, command + " --stop-at-end --rejects rejects --config job.yaml")
                  .err())
          .contains("no record was rejected");

      // This registry keeps nothing, and gives the same ids again.
      List<Integer> before = ids;
      String rest = " --stop-at-end --rejects rejects --reject-unknown-schemas 999";
      try (ChildProcess registry = startRegistry();
          ChildProcess run = ChildProcess.linchpin(folder, command + rest)) {
        assertThat(ids).as(registry.err()).isEqualTo(before);
        run.awaitExit(3);
      }
      TestStream.assertSameEvents(out.lines(), script.events(37, 9000));
      assertThat(TestStream.committed(folder.resolve("rejects")))
          .singleElement()
          .asString()
          .contains("does not know the schema 999");
    }
  }

  private ChildProcess startRegistry() throws Exception {
    Path jar = Http.SERVERS.resolve("apicurio/apicurio-registry-app-2.3.1.Final-runner.jar");
    assertThat(jar).as("what .ci/servers installs").exists();
    ChildProcess registry =
        ChildProcess.java(
            folder,
            "-Dquarkus.http.host=127.0.0.1",
            "-Dquarkus.http.port=" + port,
            "-jar",
            jar.toString());
    try {
      registry.await("the registry", () -> Http.get(url + "/subjects") != null);
      register("Person", "AVRO", PERSON);
      register("op.proto", "PROTOBUF", "syntax = \"proto3\"; enum Op { ADD = 0; REMOVE = 1; }");
      String ends =
          "{\"name\": \"source\", \"type\": \"string\"}, {\"name\": \"target\", \"type\": \"string\"}";
      String people =
          "{\"name\": \"user\", \"type\": \"Person\"}, {\"name\": \"friend\", \"type\": \"Person\"}";
      String message =
          "syntax = \"proto3\"; import \"op.proto\"; message Other {}\n"
              + "message Change { Op op = 1; string from = 2; string to = 3; string graph = 4; }";
      ids =
          List.of(
              register("first", "AVRO", BinaryEncodings.AVRO),
              register("second", "AVRO", BinaryEncodings.AVRO.replace(ends, people), "Person"),
              register("third", "PROTOBUF", message, "op.proto"));
      return registry;
    } catch (Exception | AssertionError e) {
      registry.kill();
      throw e;
    }
  }

  private int register(String subject, String type, String schema, String... references)
      throws Exception {
    ObjectMapper json = new ObjectMapper();
    List<?> pointers =
        Stream.of(references)
            .map(name -> Map.of("name", name, "subject", name, "version", 1))
            .toList();
    byte[] body =
        json.writeValueAsBytes(
            Map.of("schemaType", type, "schema", schema, "references", pointers));
    String answer =
        Http.write(
            "POST",
            url + "/subjects/" + subject + "/versions",
            "application/vnd.schemaregistry.v1+json",
            body);
    return json.readTree(answer).get("id").asInt();
  }

  /** Every third record names its schema in a header. */
  private void send(TestStream script, int schema) throws IOException {
    byte[] id = ByteBuffer.allocate(5).putInt(1, ids.get(schema)).array();
    byte[] name = schema < 2 ? id : ArrayUtils.addAll(id, (byte) 2, (byte) 2);
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    for (TestStream.Row row : script.rows()) {
      byte[] payload = schema < 2 ? BinaryEncodings.avro(row) : BinaryEncodings.protobuf(row);
      boolean inHeader = records.size() % 3 == 0;
      var record =
          new ProducerRecord<byte[], byte[]>(
              "framed",
              row.graph() % 2,
              null,
              inHeader ? payload : ArrayUtils.addAll(name, payload));
      if (inHeader) {
        record.headers().add("__value_schema_id", name);
      }
      records.add(record);
    }
    kafka.send(records);
  }
}
