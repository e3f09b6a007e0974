package dev.linchpin.job.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.Kafka;
import dev.linchpin.job.e2e.harness.SharedJvm;
import dev.linchpin.job.e2e.harness.TestStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.flink.util.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * State folders, each with its savepoint, as the release of format 1 wrote them. They must open in
 * every later release, so never write them again: a new format gets folders of its own.
 */
@ExtendWith({Kafka.Resolver.class, SharedJvm.class})
class UpgradeIT {
  private static final Path FORMAT_1 = Path.of("src/test/resources/format-1");

  private final Path folder = SharedJvm.FOLDER;

  private final Kafka kafka;

  UpgradeIT(Kafka kafka) {
    this.kafka = kafka;
  }

  @BeforeEach
  void copyTheState() throws IOException {
    FileUtils.copy(
        new org.apache.flink.core.fs.Path(FORMAT_1.toAbsolutePath().toUri()),
        new org.apache.flink.core.fs.Path(folder.resolve("old").toUri()),
        /* executable= */ false);
  }

  /** Saved by a run on Monday's file and then one on Tuesday's, so it has a snapshot and a log. */
  @Test
  void goesOnFromFilesWithEveryAnalysis() throws Exception {
    String command =
        "run --input old/days --window 1d --edge-ttl 2d --directed --parallel-edges --drop-isolated"
            + " --analyses components,biconnectivity,scc,forest --assume latest-weight";
    List<String> unbroken = ChildProcess.finished(folder, 0, command).lines();
    ChildProcess resumed =
        ChildProcess.finished(
            folder, 0, command + " --state-dir old/files --output out --parallelism 2");
    assertThat(resumed.err()).contains("1-monday.csv: skipped", "2-tuesday.csv: skipped");
    TestStream.assertSameEvents(
        TestStream.committed(folder.resolve("out")), TestStream.after(2, unbroken));
  }

  /** Saved by Ctrl-C after all of Monday's rows, with each graph's second window open. */
  @Test
  void goesOnFromATopicInMidWindow() throws Exception {
    String topic = kafka.broker.createTopic("format-1", 1);
    for (String day : List.of("1-monday", "2-tuesday", "3-wednesday")) {
      List<String> rows = Files.readAllLines(FORMAT_1.resolve("days/" + day + ".csv"));
      rows.stream().skip(1).forEach(row -> kafka.send("format-1", 0, null, row));
    }
    kafka.flush();
    String flags = " --window 25 --columns op,source,target,time,weight,graph";
    List<String> unbroken =
        ChildProcess.finished(folder, 0, "run --input old/days" + flags).lines();
    String command = "run --stop-at-end --state-dir old/topic --input " + topic + flags;
    TestStream.assertSameEvents(
        ChildProcess.finished(folder, 0, command).lines(), TestStream.after(1, unbroken));
  }

  /** Saved at the end of a topic, in mid-day, with a transaction that this broker never knew. */
  @Test
  void goesOnFromATopicsEndThoughTheBrokerHasForgottenItsOutput() throws Exception {
    String command =
        "run --window 1d --stop-at-end --state-dir old/topic-to-topic --input %s --output %s"
            .formatted(
                kafka.broker.createTopic("format-1-in", 1),
                kafka.broker.createTopic("format-1-out", 1));
    for (String edge : List.of("a,b", "b,c", "c,a")) {
      kafka.send("format-1-in", 0, 1_700_000_000_000L, edge);
    }
    kafka.flush();
    ChildProcess.finished(folder, 0, command + " --emit window");
    assertThat(kafka.committed("format-1-out"))
        .singleElement()
        .asString()
        .contains("\"window\":2,\"start\":\"2023-11-14", "\"changes\":1,", "\"blocks\":1,");
  }
}
