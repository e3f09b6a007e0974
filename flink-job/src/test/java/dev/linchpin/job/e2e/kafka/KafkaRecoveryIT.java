package dev.linchpin.job.e2e.kafka;

import static org.apache.kafka.clients.admin.TransactionState.ONGOING;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.demo.LocalBroker;
import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.Kafka;
import dev.linchpin.job.e2e.harness.TestStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Saved transactions, on a broker that has access rules and forgets an id within seconds. */
@Tag("long")
class KafkaRecoveryIT {
  private static final TestStream SCRIPT = TestStream.of(740, 1, 50);
  private static final List<String> FIRST_HALF = SCRIPT.part(0, 370).events(37);

  private static Kafka kafka;

  @TempDir Path folder;

  @BeforeAll
  static void startTheBroker() throws IOException {
    kafka =
        new Kafka(
            Map.of(
                "transactional.id.expiration.ms", "5000",
                "transaction.remove.expired.transaction.cleanup.interval.ms", "100",
                "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "allow.everyone.if.no.acl.found", "true",
                "super.users", "User:ANONYMOUS"));
  }

  @AfterAll
  static void stopTheBroker() {
    kafka.close();
  }

  @Test
  void aCleanStopResumesOnceTheBrokerHasForgottenItsTransactionAndItsRecords() throws Exception {
    String command = command("week") + " --stop-at-end";
    ChildProcess.finished(folder, 0, command);
    kafka.empty("week", 0);
    awaitOblivion("week");

    kafka.send("week-in", 1, SCRIPT.part(370, 740));
    ChildProcess.finished(folder, 0, command);
    List<String> all = SCRIPT.events(37);
    TestStream.assertSameEvents(
        kafka.committed("week"), all.subList(FIRST_HALF.size(), all.size()));
  }

  @Test
  void anAbortedTransactionInSavedStateIsWrittenAgainExactlyOnce() throws Exception {
    String command = command("later");
    allow("later", AclOperation.WRITE);
    assertThat(stopWithAnAbort(command, "later", () -> {}).err())
        .contains("windows 1 to 10 of graph 'g0'", "may not read the topic");

    allow("later", AclOperation.READ);
    assertThat(ChildProcess.finished(folder, 1, command + " --parallelism 2").err())
        .contains("resume once with --parallelism 1");
    // Killed after the copy and before a checkpoint, so the next run meets the same transaction.
    try (ChildProcess run = ChildProcess.linchpin(folder, command)) {
      run.await("the copy", () -> run.err().contains("has been written again"));
    }
    awaitOblivion("later");

    kafka.send("later-in", 1, SCRIPT.part(370, 740));
    ChildProcess.finished(folder, 0, command + " --stop-at-end --parallelism 2");
    TestStream.assertSameEvents(kafka.committed("later"), SCRIPT.events(37));
  }

  @Test
  void aTransactionThatIsLostStopsEveryRunUntilTheUserAcceptsIt() throws Exception {
    String command = command("lost");
    String said = stopWithAnAbort(command, "lost", () -> kafka.empty("lost", 0)).err();
    assertThat(said).contains("windows 1 to 10 of graph 'g0'", "no longer has its records");
    String remedy = said.substring(said.indexOf(" --accept-lost-output")).stripTrailing();

    kafka.send("lost-in", 1, SCRIPT.part(370, 740));
    assertThat(ChildProcess.finished(folder, 1, command + " --stop-at-end").err()).contains(remedy);
    assertThat(ChildProcess.finished(folder, 0, command + " --stop-at-end" + remedy).err())
        .contains("windows 1 to 10 of graph 'g0'");
    assertThat(kafka.committed("lost").get(0)).contains("\"window\":11,");
  }

  @Test
  void whatTheBrokersHideIsNotTakenToBeSafe() throws Exception {
    String command = command("hidden") + " --stop-at-end";
    allow("hidden-in", AclOperation.READ);
    allow("hidden", AclOperation.WRITE);
    kafka.empty("hidden-in", 0);
    kafka.send("hidden", "key", "an event");
    kafka.flush();
    assertThat(ChildProcess.finished(folder, 1, command).err())
        .contains("do not show whether it is compacted", "--start earliest");

    command += " --start earliest";
    assertThat(ChildProcess.finished(folder, 1, command).err())
        .contains("may not read it", "--accept-repeated-output 0");

    kafka.createTopic("hidden-rows", 1, "compact");
    allow("hidden-rows", AclOperation.WRITE);
    command += " --table components=kafka://" + kafka.broker.securedAddress() + "/hidden-rows";
    assertThat(ChildProcess.finished(folder, 1, command).err()).contains("DescribeConfigs");
  }

  private interface Step {
    void run() throws Exception;
  }

  /** Aborts the transaction that holds the first half, and then has the job try to commit it. */
  private ChildProcess stopWithAnAbort(String command, String topic, Step then) throws Exception {
    try (ChildProcess run = ChildProcess.linchpin(folder, command)) {
      run.await("the events", () -> kafka.written(topic) >= FIRST_HALF.size());
      kafka.abortTransactions(topic);
      run.await("the abort", () -> kafka.transactions(topic, ONGOING).isEmpty());
      then.run();
      return run.stop(1);
    }
  }

  private String command(String topic) throws Exception {
    kafka.broker.createTopic(topic + "-in", 1);
    kafka.broker.createTopic(topic, 1);
    kafka.send(topic + "-in", 1, SCRIPT.part(0, 370));
    Files.writeString(
        folder.resolve("job.yaml"),
        """
        # The only checkpoint is the savepoint at the stop.
        flink.execution.checkpointing.min-pause: 10 min
        kafka:
          security.protocol: SASL_PLAINTEXT
          sasl.mechanism: PLAIN
          sasl.jaas.config: >-
            org.apache.kafka.common.security.plain.PlainLoginModule required username="%s" password="%s";
        """
            .formatted(LocalBroker.USER, kafka.broker.password()));
    String address = "kafka://" + kafka.broker.securedAddress() + "/" + topic;
    return "run --window 37 --state-dir state --config job.yaml --input %s-in --output %s"
        .formatted(address, address);
  }

  /** Once a topic has one rule, all that no rule allows is denied. */
  private static void allow(String topic, AclOperation operation) throws Exception {
    AclBinding rule =
        new AclBinding(
            new ResourcePattern(ResourceType.TOPIC, topic, PatternType.LITERAL),
            new AccessControlEntry(
                "User:" + LocalBroker.USER, "*", operation, AclPermissionType.ALLOW));
    kafka.admin.createAcls(List.of(rule)).all().get();
  }

  private static void awaitOblivion(String topic) throws Exception {
    for (int polls = 0; !kafka.transactions(topic).isEmpty(); polls++) {
      assertThat(polls).as("polls until the broker forgets").isLessThan(600);
      Thread.sleep(100);
    }
  }
}
