package dev.linchpin.job.e2e.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.connectors.kafka.Topic;
import dev.linchpin.connectors.kafka.TopicAdmin;
import dev.linchpin.job.demo.LocalBroker;
import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.Kafka;
import dev.linchpin.job.e2e.harness.TestStream;
import dev.linchpin.job.plan.ConfigFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The manual's settings for SASL and TLS against a real broker, and the usual mistakes in them. */
@Tag("long")
class TlsIT {
  private static final String STORE_PASSWORD = "pw-of-the-stores";

  @TempDir static Path folder;
  private static Kafka kafka;

  @BeforeAll
  static void start() throws Exception {
    keytool("-genkeypair -keystore broker.p12 -keyalg EC -dname CN=broker -ext san=ip:127.0.0.1");
    keytool("-exportcert -keystore broker.p12 -file broker.crt");
    keytool("-importcert -keystore truststore.p12 -file broker.crt -noprompt");
    Files.writeString(folder.resolve("secrets.properties"), "truststore=" + STORE_PASSWORD);
    Files.writeString(
        folder.resolve("job.yaml"),
        Files.readString(Path.of("../docs/kafka.md"))
            .replaceFirst("(?s).*?```yaml\n(kafka:.*?)```.*", "$1")
            .replace("/etc/linchpin", folder.toString()));

    kafka = new Kafka(secured());
    ScramCredentialInfo kind = new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096);
    kafka
        .admin
        .alterUserScramCredentials(
            List.of(
                new UserScramCredentialUpsertion(LocalBroker.USER, kind, kafka.broker.password())))
        .all()
        .get();
    kafka.broker.createTopic("in", 1);
  }

  @AfterAll
  static void stop() {
    kafka.close();
  }

  @Test
  void theManualsFileTakesItsSecretsFromAFileAndTheEnvironment() throws Exception {
    TestStream script = TestStream.of(300, 2, 50);
    kafka.send("in", 1, script);
    String command =
        "run --input kafka://%1$s/in --output kafka://%1$s/out --window 50 --stop-at-end --config job.yaml --log-level debug"
            .formatted(kafka.broker.securedAddress());
    String password = kafka.broker.password();
    assertThat(
            ChildProcess.linchpin(folder, command, "KAFKA_PASSWORD", password).awaitExit(0).err())
        .doesNotContain(password, STORE_PASSWORD);
    TestStream.assertSameEvents(kafka.committed("out"), script.events(50, 300));

    // The client quotes what it cannot parse.
    assertThat(
            ChildProcess.linchpin(folder, command, "KAFKA_PASSWORD", "a\" zebra" + password)
                .awaitExit(1)
                .err())
        .contains("[hidden]")
        .doesNotContain(password);
  }

  /** None of these may be waited for, as brokers that are down are. */
  @ParameterizedTest
  @Timeout(60)
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          127.0.0.1 | ssl.truststore.password |            | needs ssl.truststore.password
          127.0.0.1 | ssl.truststore.password | wrong      | password was incorrect
          127.0.0.1 | ssl.truststore.location | /no/such   | /no/such of type JKS: no such file
          127.0.0.1 | ssl.truststore..*       |            | certificate is not trusted
          localhost | none                    |            | TLS: No name matching localhost
          127.0.0.1 | ssl.cipher.suites       | TLS_RSA_WITH_AES_128_CBC_SHA | TLS:
          127.0.0.1 | security.protocol       |            | the broker speaks TLS
          127.0.0.1 | none                    |            | ${env:KAFKA_PASSWORD} has no value here
          """)
  void aMistakeIsNamed(String host, String setting, String value, String message) {
    Map<String, String> client = manuals();
    client.keySet().removeIf(key -> key.matches(setting));
    if (value != null) {
      client.put(setting, value);
    }
    String server = kafka.broker.securedAddress().replace("127.0.0.1", host);
    assertThatThrownBy(() -> ask(server, client, /* waits= */ true))
        .hasMessageContaining(message)
        .hasMessageNotContaining("no broker answered");
  }

  @Test
  void aBrokerThatWantsACertificateIsNamed() throws Exception {
    Map<String, String> strict = new HashMap<>(secured());
    strict.put("listener.name.secured.ssl.client.auth", "required");
    try (Kafka other = new Kafka(strict)) {
      assertThatThrownBy(() -> ask(other.broker.securedAddress(), manuals(), /* waits= */ false))
          .hasMessageContaining("the broker wants a client certificate");
    }
  }

  @Test
  void aSilenceIsExplained() throws Exception {
    assertThatThrownBy(() -> ask(kafka.broker.address(), manuals(), /* waits= */ false))
        .hasMessageContaining("makes no TLS handshake");
    String closed = "127.0.0.1:" + LocalBroker.freePort();
    assertThatThrownBy(() -> ask(closed, manuals(), /* waits= */ false))
        .hasMessageContaining("no broker answered: " + closed + ": Connection refused");
  }

  private static Map<String, String> secured() {
    return Map.of(
        "listener.security.protocol.map",
            "PLAINTEXT:PLAINTEXT,SECURED:SASL_SSL,CONTROLLER:PLAINTEXT",
        "sasl.enabled.mechanisms", "SCRAM-SHA-512",
        "listener.name.secured.scram-sha-512.sasl.jaas.config",
            "org.apache.kafka.common.security.scram.ScramLoginModule required;",
        "ssl.keystore.location", folder.resolve("broker.p12").toString(),
        "ssl.keystore.password", STORE_PASSWORD);
  }

  private static Map<String, String> manuals() {
    Map<String, String> client =
        new HashMap<>(ConfigFile.load(folder.resolve("job.yaml")).consumer());
    client.put("request.timeout.ms", "1500");
    return client;
  }

  private static String ask(String server, Map<String, String> client, boolean waits) {
    return TopicAdmin.beforeJob(new Topic(server, "in", client), waits, TopicAdmin::id);
  }

  private static void keytool(String words) throws Exception {
    List<String> command =
        new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/keytool"));
    command.addAll(List.of((words + " -alias broker -storepass " + STORE_PASSWORD).split(" ", -1)));
    ChildProcess.program(folder, command).awaitExit(0);
  }
}
