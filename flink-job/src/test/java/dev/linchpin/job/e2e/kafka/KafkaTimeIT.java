package dev.linchpin.job.e2e.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.Kafka;
import dev.linchpin.job.e2e.harness.TestStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Event time on a real broker: no change in order is late, and every window closes. */
@ExtendWith(Kafka.Resolver.class)
@Tag("long")
class KafkaTimeIT {
  private static final long T = Instant.parse("2024-01-01T00:00:00Z").toEpochMilli();
  private static final long IDLE_MILLIS = 1000;
  private static final String FLAGS =
      " --late reject --window 1s --idle-timeout 1s --emit window,input";
  private static final Pattern CHANGES = Pattern.compile("\"changes\":(\\d+)");

  @TempDir Path folder;

  private final Kafka kafka;
  private int sent;

  KafkaTimeIT(Kafka kafka) {
    this.kafka = kafka;
  }

  @Test
  void aClockThatIsHoursAheadMakesNothingLateAfterAPauseOrARestart() throws Exception {
    String command = run("ahead", 1) + " --max-delay 2s --state-dir state";
    long ahead = System.currentTimeMillis() + Duration.ofHours(9).toMillis();
    for (int strays : List.of(1, 3)) {
      try (ChildProcess run = ChildProcess.linchpin(folder, command)) {
        sent = 0;
        sendNow("ahead", 2);
        for (int i = 0; i < strays; i++) {
          kafka.send("ahead", 0, ahead, "stray,clock");
        }
        awaitAll(run);
        sendNow("ahead", 2);
        awaitAll(run);
        assertThat(run.stop(0).err()).contains("is ahead of the clock");
      }
    }
  }

  @Test
  void aTransactionThatOutlastsTheIdleTimeoutHoldsItsWindowsOpen() throws Exception {
    try (ChildProcess run = ChildProcess.linchpin(folder, run("slow", 2) + " --max-delay 0");
        KafkaProducer<String, String> producer = kafka.transactional("slow")) {
      send("slow", 0, T);
      awaitAll(run);
      for (int transaction = 0; transaction < 3; transaction++) {
        producer.beginTransaction();
        for (int i = 0; i < 4; i++) {
          send(producer, "slow", i % 2, T + 1000 + 100L * sent);
        }
        Thread.sleep(transaction == 0 ? 0 : 5 * IDLE_MILLIS / 2);
        producer.commitTransaction();
      }
      awaitAll(run);
      run.stop(0);
    }
  }

  @Test
  void aHistoryInOneTransactionWakesIdlePartitionsTogether() throws Exception {
    try (ChildProcess run = ChildProcess.linchpin(folder, run("history", 3) + " --parallelism 2");
        KafkaProducer<String, String> producer = kafka.transactional("history")) {
      send("history", 0, T);
      awaitAll(run);
      producer.beginTransaction();
      for (int i = 0; i < 6000; i++) {
        send(producer, "history", i % 3, T + 1000 + 100L * i);
      }
      producer.commitTransaction();
      awaitAll(run);
      run.stop(0);
    }
  }

  @Test
  void timeWaitsForAPartitionThatWasAdded() throws Exception {
    configure("partition.discovery.interval.ms: 4000");
    try (ChildProcess run = ChildProcess.linchpin(folder, run("grown", 1) + " --config job.yaml")) {
      send("grown", 0, T);
      awaitAll(run);
      kafka.admin.createPartitions(Map.of("grown", NewPartitions.increaseTo(3))).all().get();
      try (KafkaProducer<String, String> producer = kafka.broker.producer(Map.of())) {
        for (int i = 0; i < 600; i++) {
          send(producer, "grown", 2 - i % 3, T + 1000 + 100L * i);
        }
      }
      awaitAll(run);
      run.stop(0);
    }
  }

  @Test
  void aSecondRunInOneDayGoesOnAsFilesDo() throws Exception {
    String topic = kafka.broker.createTopic("daily", 2);
    List<String> fromTopic = new ArrayList<>();
    List<String> fromFiles = new ArrayList<>();
    for (int day = 0; day < 2; day++) {
      List<String> rows = new ArrayList<>();
      // The second partition's producer is a day behind the first's.
      for (int hour = 0; hour < 30; hour++) {
        long time = T + Duration.ofHours(30L * day + hour - 24L * (hour % 2)).toMillis();
        rows.add("{\"source\":%s,\"target\":%s,\"time\":%s}".formatted(hour, sent++ % 7, time));
        kafka.send("daily", hour % 2, null, rows.get(hour));
      }
      kafka.flush();
      Files.write(folder.resolve("in.jsonl"), rows);
      String run = "run --late reject --window 1d --stop-at-end --input ";
      fromTopic.addAll(ChildProcess.finished(folder, 0, run + topic + " --state-dir a").lines());
      fromFiles.addAll(ChildProcess.finished(folder, 0, run + "in.jsonl --state-dir b").lines());
    }
    TestStream.assertSameEvents(fromTopic, fromFiles);
  }

  @Test
  void tombstonesAndBadRecordsHoldNoWindowOpen() throws Exception {
    try (ChildProcess run = ChildProcess.linchpin(folder, run("noisy", 3))) {
      for (int i = 0; i < 20; i++) {
        send("noisy", 0, T + 1000L * i);
      }
      run.await(
          "every window",
          () -> {
            kafka.send("noisy", 1, null, null);
            kafka.send("noisy", 2, null, "{\"source\":");
            return applied(run) == sent;
          });
      assertThat(run.stop(3).err()).contains("tombstones skipped").doesNotContain("late");
    }
  }

  @Test
  void retentionStopsTheJobOnlyIfItTookAChangeAndTheRemedyWorks() throws Exception {
    String command = run("retained", 3) + " --state-dir state";
    // The second run finds the partition that the first one read emptied, marker and all.
    try (KafkaProducer<String, String> producer = kafka.transactional("retained")) {
      for (int partition = 0; partition < 2; partition++) {
        sent = 0;
        producer.beginTransaction();
        send(producer, "retained", partition, T + 1000L * partition);
        producer.commitTransaction();
        try (ChildProcess run = ChildProcess.linchpin(folder, command)) {
          awaitAll(run);
          run.stop(0);
        }
        kafka.empty("retained", partition);
      }
    }
    send("retained", 2, T + 5000);
    kafka.empty("retained", 2);
    assertThat(ChildProcess.finished(folder, 1, command).err())
        .contains("no longer has the records", "auto.offset.reset: earliest");

    configure("auto.offset.reset: earliest");
    sent = 0;
    send("retained", 1, T + 9000);
    try (ChildProcess run = ChildProcess.linchpin(folder, command + " --config job.yaml")) {
      awaitAll(run);
      run.stop(0);
    }
  }

  private String run(String topic, int partitions) throws Exception {
    return "run --input " + kafka.broker.createTopic(topic, partitions) + FLAGS;
  }

  private void configure(String property) throws Exception {
    Files.writeString(folder.resolve("job.yaml"), "kafka:\n  consumer:\n    " + property + "\n");
  }

  private void sendNow(String topic, int count) {
    for (int i = 0; i < count; i++) {
      send(topic, 0, System.currentTimeMillis());
    }
  }

  private void send(String topic, int partition, long time) {
    kafka.send(topic, partition, time, nextEdge());
    kafka.flush();
  }

  private void send(
      KafkaProducer<String, String> producer, String topic, int partition, long time) {
    var unused = producer.send(new ProducerRecord<>(topic, partition, time, "key", nextEdge()));
  }

  private String nextEdge() {
    sent++;
    return "v" + sent % 97 + ",v" + sent % 89;
  }

  private void awaitAll(ChildProcess run) throws Exception {
    run.await(
        "the windows of all " + sent + " changes",
        () -> {
          assertThat(run.lines()).noneMatch(line -> line.contains("\"late\""));
          return applied(run) == sent;
        });
  }

  private static int applied(ChildProcess run) {
    return CHANGES
        .matcher(String.join("\n", run.lines()))
        .results()
        .mapToInt(match -> Integer.parseInt(match.group(1)))
        .sum();
  }
}
