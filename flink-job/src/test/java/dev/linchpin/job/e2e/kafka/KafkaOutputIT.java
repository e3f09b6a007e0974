package dev.linchpin.job.e2e.kafka;

import static org.apache.kafka.clients.admin.TransactionState.ONGOING;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.testkit.Seeds;
import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.Kafka;
import dev.linchpin.job.e2e.harness.TestStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Output to a real broker is committed, once and in order, or the run says that it was not. */
@ExtendWith(Kafka.Resolver.class)
@Tag("long")
class KafkaOutputIT {
  private static final String MORE = ",\"more\":true}";

  @TempDir Path folder;

  private final Kafka kafka;

  KafkaOutputIT(Kafka kafka) {
    this.kafka = kafka;
  }

  @Test
  void refusesSettingsUnderWhichNothingCouldBeCommitted() throws Exception {
    String command = topicToTopic("never", 1) + " --config job.yaml";
    configure(2000);
    assertThat(ChildProcess.finished(folder, 1, command + " --checkpoint-interval 5s").err())
        .contains("--checkpoint-interval is 5s", "transaction.timeout.ms (2000)");
    configure(3_600_000);
    assertThat(ChildProcess.finished(folder, 1, command).err())
        .contains("over the brokers' transaction.max.timeout.ms")
        .doesNotContain("restarting");
  }

  @Test
  void aTopicThatIsNewToSavedStateGetsItsFirstTransaction() throws Exception {
    TestStream script = TestStream.of(740, 1, 50);
    script.part(0, 370).writeTo(folder.resolve("first.csv"));
    script.part(370, 740).writeTo(folder.resolve("second.csv"));
    String command = "run --window 37 --state-dir state --input ";
    List<String> events =
        new ArrayList<>(ChildProcess.finished(folder, 0, command + "first.csv").lines());
    ChildProcess.finished(
        folder, 0, command + "second.csv --output " + kafka.broker.createTopic("new", 1));
    events.addAll(kafka.committed("new"));
    TestStream.assertSameEvents(events, script.events(37));
    assertThat(kafka.transactions("new")).isNotEmpty().noneMatch(id -> id.endsWith("-0-1"));
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aTransactionThatTimesOutInAStallIsWrittenAgain() throws Exception {
    TestStream script = TestStream.of(370, 1, 50);
    configure(4000);
    String command = topicToTopic("stall", 2) + " --config job.yaml --checkpoint-interval 3s";
    List<String> expected = List.of();
    try (ChildProcess run = ChildProcess.linchpin(folder, command)) {
      // Where a checkpoint comes before the signal, there is another window to try with.
      for (int rows = 0; !run.err().contains("written again"); rows += 37) {
        kafka.send("stall-in", 1, script.part(rows, rows + 37));
        expected = script.part(0, rows + 37).events(37);
        int events = expected.size();
        run.await("a transaction", () -> kafka.written("stall") >= events);
        Thread.sleep(200);
        signal(run, "STOP");
        run.await("its end", () -> kafka.transactions("stall", ONGOING).isEmpty());
        signal(run, "CONT");
        run.await("the events", () -> kafka.committed("stall").size() >= events);
        Thread.sleep(200);
      }
      assertThat(run.stop(0).err()).containsPattern("window \\d+ of graph 'g0' was aborted");
    }
    TestStream.assertSameEvents(kafka.committed("stall"), expected);
  }

  @Test
  void aRunWhoseOnlyTopicTakesItsRejectsOutlivesAnAbort() throws Exception {
    Files.createDirectory(folder.resolve("in"));
    String command =
        "run --input in --watch 100ms --window 1 --output out --state-dir state"
            + " --checkpoint-interval 3s --rejects "
            + kafka.broker.createTopic("bad", 1);
    try (ChildProcess run = ChildProcess.linchpin(folder, command);
        Kafka.Reader bad = kafka.read("bad")) {
      int files = 0;
      // Only a write to an aborted transaction takes a restart, and a checkpoint may come between.
      while (files < 40 && !run.err().contains("restarting")) {
        long before = kafka.written("bad");
        addFileWithABadRow(++files);
        run.await("a transaction", () -> kafka.written("bad") > before);
        kafka.abortTransactions("bad");
        addFileWithABadRow(++files);
        int rejections = files;
        run.await("the rejections", () -> bad.records().size() >= rejections);
      }
      assertThat(run.stop(3).err()).contains("restarting");
      assertThat(bad.records())
          .map(record -> record.value())
          .hasSize(files)
          .doesNotHaveDuplicates();
    }
  }

  @Test
  void abortsAtAnyMomentLoseNoEventAndReopenNoFile() throws Exception {
    TestStream script = TestStream.of(200_000, 6, 150);
    Files.writeString(folder.resolve("start.csv"), "source,target\n");
    Files.writeString(folder.resolve("asked.jsonl"), "\n");
    Files.writeString(
        folder.resolve("job.yaml"),
        """
        flink:
          restart-strategy.type: fixed-delay
          restart-strategy.fixed-delay.attempts: 1000
          restart-strategy.fixed-delay.delay: 10 ms
          execution.checkpointing.max-concurrent-checkpoints: 3
        """);
    String command =
        topicToTopic("chaos", 2)
            + " --config job.yaml --checkpoint-interval 50ms --parallelism 2"
            + " --initial start.csv --queries asked.jsonl";
    Random random = Seeds.random();
    try (ChildProcess run = ChildProcess.linchpin(folder, command);
        Kafka.Reader out = kafka.read("chaos")) {
      kafka.send("chaos-in", 1, script.part(0, 1000));
      run.await("a commit", () -> !out.lines().isEmpty());
      Files.delete(folder.resolve("start.csv"));
      Files.delete(folder.resolve("asked.jsonl"));
      int rows = 1000;
      for (; rows < 8000 || !run.err().contains("must be written again"); rows += 50) {
        kafka.send("chaos-in", 1, script.part(rows, rows + 50));
        Thread.sleep(random.nextInt(80));
        if (random.nextInt(12) == 0) {
          kafka.abortTransactions("chaos");
        }
      }
      List<String> expected = script.part(0, rows).events(37);
      run.await("every event", () -> out.lines().size() >= expected.size());
      assertThat(run.stop(0).err()).contains("has been written again");
      TestStream.assertSameEvents(out.lines(), expected);
    }
  }

  @Test
  void windowsThatOutlastEveryTransactionStopTheJobAndLoseNothing() throws Exception {
    // No checkpoint can come between a file's event-time windows.
    int windows = 150_000;
    Stream<String> rows = IntStream.range(0, windows).mapToObj(i -> i % 9 + "," + i % 7 + "," + i);
    Files.write(
        folder.resolve("in.csv"), Stream.concat(Stream.of("source,target,time"), rows).toList());
    String command =
        "run --input in.csv --window 1s --time-unit s --emit window --state-dir state --output "
            + kafka.broker.createTopic("long", 1);
    configure(300);
    assertThat(
            ChildProcess.finished(
                    folder, 1, command + " --config job.yaml --checkpoint-interval 200ms")
                .err())
        .containsPattern("to commit windows? 1 .*of graph 'default', even after a restart")
        .contains("resume from the last checkpoint");
    ChildProcess.finished(folder, 0, command);
    assertThat(kafka.committed("long")).hasSize(windows).doesNotHaveDuplicates();
  }

  @Test
  void anEventOrAnAnswerThatTheTopicWouldRefuseGoesInSlices() throws Exception {
    int parts = 300_000;
    Files.write(
        folder.resolve("in.csv"),
        Stream.of(
                Stream.of("op,source,target"),
                IntStream.range(0, parts).mapToObj(vertex -> "add_vertex," + vertex + ","),
                IntStream.range(0, parts).mapToObj(vertex -> "add,hub," + vertex))
            .flatMap(rows -> rows)
            .toList());
    Files.writeString(
        folder.resolve("asked.jsonl"),
        """
        {"id":"large","question":"component","vertices":["hub"],"limit":1000000}
        {"id":"packs","question":"component","vertices":["hub"],"limit":140000}
        """);
    String command =
        "run --input in.csv --queries asked.jsonl --emit component.merged,window --window " + parts;
    List<String> whole = ChildProcess.finished(folder, 0, command).lines();
    ChildProcess.finished(
        folder, 0, command + " --output " + kafka.broker.createTopic("sliced", 1));
    List<String> records = kafka.committed("sliced");

    for (String sliced : List.of("component.merged", "\"id\":\"large\"")) {
      assertThat(records).filteredOn(record -> record.contains(sliced)).hasSizeGreaterThan(1);
    }
    assertThat(records.get(records.size() - 1).length()).isGreaterThan(1 << 20);
    assertThat(joined(records).equals(String.join("\n", whole))).isTrue();
  }

  private void addFileWithABadRow(int number) throws Exception {
    Path file = folder.resolve(number + ".csv");
    Files.writeString(file, "op,source,target\nmend,a,b\nadd,a,%d\n".formatted(number));
    Files.move(file, folder.resolve("in").resolve(file.getFileName()));
  }

  /** Joins slices whose list is the last thing in them. */
  private static String joined(List<String> records) {
    StringBuilder text = new StringBuilder();
    boolean continues = false;
    for (String record : records) {
      boolean more = record.endsWith(MORE);
      text.append(continues ? "," : text.isEmpty() ? "" : "\n");
      text.append(
          record,
          continues ? record.lastIndexOf('[') + 1 : 0,
          more ? record.lastIndexOf(']') : record.length());
      continues = more;
    }
    return text.toString();
  }

  private String topicToTopic(String name, int partitions) throws Exception {
    return "run --window 37 --input %s --output %s"
        .formatted(
            kafka.broker.createTopic(name + "-in", 1), kafka.broker.createTopic(name, partitions));
  }

  private void configure(int timeoutMillis) throws IOException {
    Files.writeString(
        folder.resolve("job.yaml"), "kafka.producer.transaction.timeout.ms: " + timeoutMillis);
  }

  private static void signal(ChildProcess child, String name) throws Exception {
    Process kill =
        new ProcessBuilder("sh", "-c", "kill -" + name + " " + child.process.pid()).start();
    assertThat(kill.waitFor()).isZero();
  }
}
