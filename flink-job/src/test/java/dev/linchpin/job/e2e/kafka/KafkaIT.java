package dev.linchpin.job.e2e.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.demo.LocalBroker;
import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.Kafka;
import dev.linchpin.job.e2e.harness.SharedJvm;
import dev.linchpin.job.e2e.harness.TestStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The jar against a real broker. */
@ExtendWith({Kafka.Resolver.class, SharedJvm.class})
class KafkaIT {
  private static final long T = Instant.parse("2024-01-01T00:00:00Z").toEpochMilli();
  private static final long MINUTE = 60_000;

  private final Path folder = SharedJvm.FOLDER;

  private final Kafka kafka;

  KafkaIT(Kafka kafka) {
    this.kafka = kafka;
  }

  @Test
  void aReadCommittedConsumerGetsTheEventsOfAnUnbrokenRun() throws Exception {
    TestStream script = TestStream.of(12_000, 6, 150);
    String command =
        "run --input %s --output %s --window 37 --state-dir state"
            .formatted(kafka.broker.createTopic("in", 3), kafka.broker.createTopic("out", 2));
    try (Kafka.Reader out = kafka.read("out")) {
      // Killed just after a commit, with more on the way.
      kafka.send("in", 3, script.part(0, 3000));
      try (ChildProcess run =
          ChildProcess.linchpin(folder, command + " --checkpoint-interval 200ms")) {
        run.await("a commit", () -> !out.lines().isEmpty());
        kafka.send("in", 3, script.part(3000, 5000));
      }
      // Killed with a transaction that holds events and will never be committed.
      kafka.send("in", 3, script.part(5000, 8000));
      long written = kafka.written("out");
      Files.writeString(
          folder.resolve("job.yaml"),
          """
          flink.execution.checkpointing.min-pause: 10 min
          kafka.producer.compression.type: snappy
          """);
      try (ChildProcess run = ChildProcess.linchpin(folder, command + " --config job.yaml")) {
        run.await("uncommitted events", () -> kafka.written("out") > written + 1000);
      }
      ChildProcess resumed =
          ChildProcess.linchpin(folder, command + " --stop-at-end --parallelism 3").awaitExit(0);
      assertThat(resumed.temporary.toFile().list()).as("what the kills left").isEmpty();
      kafka.send("in", 3, script.part(8000, 12_000));
      ChildProcess.finished(folder, 0, command + " --stop-at-end");

      List<String> expected = script.events(37, 8000, 12_000);
      assertThat(kafka.written("out")).isGreaterThan(expected.size() + 1000);
      TestStream.assertSameEvents(out.lines(), expected);
    }
  }

  @Test
  void keepsEventTimeThroughBacklogsIdlenessAndBadRecords() throws Exception {
    String topic = kafka.broker.createTopic("timed", 4);
    int backlog = 60_000;
    for (int i = 0; i < backlog; i++) {
      kafka.send("timed", 0, null, edge(i, T + i * 10L));
      if (i == 100) {
        kafka.send("timed", 0, null, null);
        kafka.send("timed", 0, null, "{\"source\":");
        kafka.send("timed", 0, null, edge(0, T + 400 * 24 * 60 * MINUTE));
        kafka.send("timed", 0, null, edge(0, Instant.parse("2999-01-01T00:00:00Z").toEpochMilli()));
      }
    }
    // A short partition that is far ahead, times from Kafka's stamps, and a marker at its end.
    try (var producer = kafka.transactional("timed")) {
      producer.beginTransaction();
      for (int i = 0; i < 3; i++) {
        var unused =
            producer.send(new ProducerRecord<>("timed", 1, T + 9 * MINUTE + i, "k", "a,b"));
      }
      producer.commitTransaction();
    }
    kafka.flush();

    String flags = "--window 1m --late reject --max-delay 0 --idle-timeout 500ms --parallelism 2";
    try (ChildProcess run =
        ChildProcess.linchpin(
            folder, "run --input %s %s --emit window,input".formatted(topic, flags))) {
      run.await("the last window", () -> only("window.closed", run).size() == 10);
      assertThat(only("window.closed", run).subList(0, 9))
          .allMatch(line -> line.contains("\"changes\":6000,"));
      assertThat(only("window.closed", run).get(9)).contains("\"changes\":6003,");
      assertThat(only("input.rejected", run)).hasSize(2);
      assertThat(only("input.rejected", run).get(0))
          .contains("topic timed, partition 0, offset 102");
      assertThat(only("input.rejected", run).get(1)).contains("in the future", "offset 104");

      kafka.send("timed", 2, null, edge(1, T + 5 * MINUTE));
      kafka.send("timed", 2, null, edge(2, T + 10 * MINUTE));
      kafka.flush();
      run.await("one more window", () -> only("window.closed", run).size() == 11);
      assertThat(only("input.rejected", run).get(2))
          .contains("\"reason\":\"late\"", "partition 2, offset 0");
      assertThat(run.stop(3).err()).contains("1 late", "1 tombstone skipped");
    }
  }

  @Test
  void readsAnInitialFileThenArrivalsAndAnswersATopicOfQuestions() throws Exception {
    Files.writeString(folder.resolve("start.csv"), "source,target\na,b\nc,d\n");
    String command =
        "run --initial start.csv --input %s --queries %s --emit window"
            .formatted(kafka.broker.createTopic("live", 1), kafka.broker.createTopic("asked", 1));
    kafka.send("live", 0, null, "{\"source\":\"b\",\"target\":\"c\"}");
    kafka.flush();
    try (ChildProcess run = ChildProcess.linchpin(folder, command)) {
      run.await("two windows", () -> run.lines().size() == 2);
      kafka.send(
          "asked", 0, null, "{\"id\":7,\"question\":\"connected\",\"vertices\":[\"a\",\"d\"]}");
      kafka.flush();
      run.await("the answer", () -> run.lines().size() == 3);
      assertThat(run.lines().get(0)).contains("\"window\":0", "\"components\":2");
      assertThat(run.lines().get(2)).contains("\"window\":1,\"id\":\"7\"", "\"answer\":true");
      run.stop(0);
    }
  }

  @Test
  @Tag("long")
  void refusesOffsetsOfAnotherTopicOfTheSameNameUntilToldWhatToDo() throws Exception {
    String command =
        "run --window 5 --emit window --state-dir state --input "
            + kafka.broker.createTopic("anew", 1);
    replaceTopic("anew", 1);
    ChildProcess.finished(folder, 0, command + " --stop-at-end");

    replaceTopic("anew", 3);
    assertThat(ChildProcess.finished(folder, 1, command).err())
        .contains("another topic of this name", "--replaced-topic");
    ChildProcess copy =
        ChildProcess.finished(folder, 0, command + " --stop-at-end --replaced-topic resume");
    assertThat(copy.lines()).singleElement().asString().contains("\"changes\":2,");

    replaceTopic("anew", 5);
    try (ChildProcess run = ChildProcess.linchpin(folder, command + " --replaced-topic start")) {
      run.await("all of the new topic", () -> !run.lines().isEmpty());
      assertThat(run.lines().get(0)).contains("\"window\":3,\"changes\":5,");
      replaceTopic("anew", 9);
      assertThat(run.awaitExit(1).err()).contains("replaced while the job ran");
    }
  }

  @Test
  @Tag("long")
  void logsInWithThePasswordOfTheConfigFileAndNeverShowsIt() throws Exception {
    kafka.broker.createTopic("secured", 1);
    kafka.send("secured", 0, T, "before,start");
    kafka.send("secured", 0, T + MINUTE, "a,b");
    kafka.flush();
    String password = kafka.broker.password();
    String command =
        "run --input kafka://%s/secured --stop-at-end --config secret.yaml --window 5 --emit window"
            .formatted(kafka.broker.securedAddress());

    login("password=\"" + password + "\"");
    ChildProcess run =
        ChildProcess.linchpin(folder, command + " --log-level debug --start 2024-01-01T00:00:01Z")
            .awaitExit(0);
    assertThat(run.lines()).singleElement().asString().contains("\"changes\":1");
    assertThat(run.err()).contains("sasl.jaas.config").doesNotContain(password);

    login("password=\"wrong\"");
    assertThat(ChildProcess.finished(folder, 1, command).err()).contains("Authentication failed");
    login("secret" + password);
    assertThat(ChildProcess.finished(folder, 1, command).err())
        .contains("[hidden]")
        .doesNotContain(password);
    String missing = "run --input kafka://" + kafka.broker.address() + "/missing";
    assertThat(ChildProcess.finished(folder, 1, missing).err()).contains("missing: no such topic");
  }

  private void replaceTopic(String name, int records) throws Exception {
    kafka.admin.deleteTopics(List.of(name)).all().get();
    kafka.broker.createTopic(name, 1);
    try (var producer = kafka.broker.producer(Map.of())) {
      for (int i = 0; i < records; i++) {
        producer.send(new ProducerRecord<>(name, edge(i, T))).get();
      }
    }
  }

  private void login(String credentials) throws Exception {
    Files.writeString(
        folder.resolve("secret.yaml"),
        """
        kafka:
          security.protocol: SASL_PLAINTEXT
          sasl.mechanism: PLAIN
          sasl.jaas.config: >-
            org.apache.kafka.common.security.plain.PlainLoginModule required username="%s" %s;
        """
            .formatted(LocalBroker.USER, credentials));
  }

  private static String edge(int number, long time) {
    return "{\"source\":%s,\"target\":%s,\"time\":%s}".formatted(number % 97, number % 89, time);
  }

  private static List<String> only(String type, ChildProcess run) {
    return run.lines().stream().filter(line -> line.startsWith("{\"type\":\"" + type)).toList();
  }
}
