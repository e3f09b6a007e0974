package dev.linchpin.job.e2e.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.Kafka;
import dev.linchpin.job.e2e.harness.TestStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** A start from older state than the output has seen: none, or a state folder from a backup. */
@ExtendWith(Kafka.Resolver.class)
@Tag("long")
class RepeatsIT {
  private static final String RUN = "run --input in --window 50 --state-dir state --output ";

  @TempDir Path folder;

  private final Kafka kafka;
  private final TestStream script = TestStream.of(900, 1, 50);

  RepeatsIT(Kafka kafka) {
    this.kafka = kafka;
  }

  @Test
  void aFolderRefusesItUntilItIsAccepted() throws Exception {
    goBack(RUN + "out", RUN + "out");
    String refusal = ChildProcess.finished(folder, 1, RUN + "out").err();
    assertThat(refusal).contains("out: output was committed there after checkpoint");
    TestStream.assertSameEvents(TestStream.committed(folder.resolve("out")), script.events(50));

    String flag = refusal.replaceFirst("(?s).*( --accept-repeated-output \\d+).*", "$1");
    ChildProcess.finished(folder, 0, RUN + "out" + flag);
    assertThat(TestStream.committed(folder.resolve("out")))
        .hasSize(2 * script.events(50).size() - script.part(0, 450).events(50).size());
  }

  /** Only the graph's subtask has committed, and the first has to look for it. */
  @Test
  void aTopicRefusesItAtALowerParallelismButNotOnceItIsMadeAnew() throws Exception {
    String run = RUN + kafka.broker.createTopic("repeats", 1);
    goBack(run, run + " --parallelism 4");
    assertThat(kafka.transactions("repeats", TransactionState.COMPLETE_COMMIT))
        .anyMatch(id -> !id.contains("-repeats-0-"));
    assertThat(ChildProcess.finished(folder, 1, run).err()).contains("so windows would come twice");
    TestStream.assertSameEvents(kafka.committed("repeats"), script.events(50));

    kafka.admin.deleteTopics(List.of("repeats")).all().get();
    ChildProcess.finished(folder, 0, run);
    TestStream.assertSameEvents(kafka.committed("repeats"), TestStream.after(9, script.events(50)));
  }

  /** The ids that came right after the state are unknown, as they are a week later. */
  @Test
  void aTopicRefusesItWhenOnlyMuchLaterCommitsAreRemembered() throws Exception {
    String run = RUN + kafka.broker.createTopic("long-ago", 1);
    feed(run, 0);
    Files.writeString(folder.resolve("job.yaml"), "kafka.transactional-id-prefix: aged");
    try (var later = kafka.transactional("aged-long-ago-1-70000")) {
      later.beginTransaction();
      later.send(new ProducerRecord<>("long-ago", "an event")).get();
      later.commitTransaction();
    }
    assertThat(ChildProcess.finished(folder, 1, run + " --config job.yaml").err())
        .contains("so windows would come twice");
  }

  @Test
  void aRunWithNoStateRefusesCommittedEventsButNotAbortedOnesNorRejections() throws Exception {
    Files.writeString(folder.resolve("in.csv"), "op,source,target\nadd,a,b\nmend,a,b\n");
    String run =
        "run --input in.csv --emit window --output %s --rejects %s"
            .formatted(kafka.broker.createTopic("used", 2), kafka.broker.createTopic("shared", 1));
    // What runs leave that were killed before their first checkpoint.
    try (var killed = kafka.transactional("killed")) {
      killed.beginTransaction();
      killed.send(new ProducerRecord<>("used", "an event")).get();
      killed.abortTransaction();
    }
    kafka.send("shared", "key", "another job's rejection");
    kafka.flush();
    ChildProcess.finished(folder, 3, run);

    assertThat(ChildProcess.finished(folder, 1, run + " --state-dir new").err())
        .contains("used holds the output of another run", "--accept-repeated-output 0");
    assertThat(kafka.committed("used")).hasSize(1);
    ChildProcess.finished(folder, 3, run + " --accept-repeated-output 0");
    assertThat(kafka.committed("used")).hasSize(2);
  }

  @Test
  void aRunWithNoStateRefusesEventsBehindAnOpenTransactionButNotItsOwnOpenOne() throws Exception {
    Files.writeString(folder.resolve("in.csv"), "source,target\na,b\n");
    Files.writeString(folder.resolve("job.yaml"), "kafka.transactional-id-prefix: own");
    String run = "run --input in.csv --emit window --config job.yaml --output ";
    String hidden = run + kafka.broker.createTopic("hidden", 1);
    String busy = run + kafka.broker.createTopic("busy", 1);
    String free = run + kafka.broker.createTopic("free", 1);
    try (var killed = begin("own-hidden-0-1", "hidden");
        var committed = begin("other-hidden-0-1", "hidden");
        var running = begin("other-busy-0-1", "busy");
        var killedAlone = begin("own-free-0-1", "free");
        var aborted = begin("other-free-0-1", "free")) {
      committed.commitTransaction();
      aborted.abortTransaction();

      assertThat(ChildProcess.finished(folder, 1, hidden).err())
          .contains("hidden holds the output of another run");
      assertThat(ChildProcess.finished(folder, 1, busy).err())
          .contains("an open transaction hides it");
      ChildProcess.finished(folder, 0, free);
      assertThat(kafka.committed("free")).singleElement().asString().contains("window.closed");

      // A refusal aborts nothing, and the start does.
      killed.commitTransaction();
      running.commitTransaction();
      assertThatThrownBy(killedAlone::commitTransaction).isInstanceOf(KafkaException.class);
    }
  }

  private KafkaProducer<String, String> begin(String id, String topic) throws Exception {
    KafkaProducer<String, String> producer = kafka.transactional(id);
    producer.beginTransaction();
    producer.send(new ProducerRecord<>(topic, "an event")).get();
    return producer;
  }

  private void goBack(String first, String second) throws Exception {
    feed(first, 0);
    FileUtils.copyDirectory(folder.resolve("state").toFile(), folder.resolve("backup").toFile());
    feed(second, 450);
    FileUtils.deleteDirectory(folder.resolve("state").toFile());
    Files.move(folder.resolve("backup"), folder.resolve("state"));
  }

  private void feed(String run, int from) throws Exception {
    Path in = Files.createDirectories(folder.resolve("in"));
    script.part(from, from + 450).writeTo(in.resolve(from + ".csv"));
    ChildProcess.finished(folder, 0, run);
  }
}
