package dev.linchpin.job.e2e.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.testkit.Seeds;
import dev.linchpin.job.demo.FriendStream;
import dev.linchpin.job.demo.PhoneEvents;
import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.Kafka;
import dev.linchpin.job.e2e.harness.SharedJvm;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Changes that come out of order, from every source, with as few flags as can be. */
@ExtendWith({Kafka.Resolver.class, SharedJvm.class})
class TimeOrderIT {
  private static final long T = Instant.parse("2024-01-01T00:00:00Z").toEpochMilli();
  private static final long HOUR = 3_600_000;
  private static final String HEADER = "time,op,source,target\n";

  private final Path folder = SharedJvm.FOLDER;

  private final Kafka kafka;
  private final FriendStream friends = new FriendStream(500, Seeds.of("friends"));
  private final PhoneEvents phones = new PhoneEvents(Seeds.of("phones"));
  private final ChangeBatch inOrder = new ChangeBatch();

  TimeOrderIT(Kafka kafka) {
    this.kafka = kafka;
  }

  @Test
  void aBacklogOfUserKeyedEventsEndsInTheTrueGraph() throws Exception {
    String topic = kafka.broker.createTopic("phones-backlog", 6);
    send("phones-backlog", 20_000, true);
    try (ChildProcess run = ChildProcess.linchpin(folder, "run --input " + topic)) {
      run.await("all changes", () -> changes(run) == 20_000);
      assertThat(lastWindow(run)).contains(trueCounts());
    }
    ChildProcess counted =
        ChildProcess.finished(folder, 0, "run --stop-at-end --window 100 --input " + topic);
    assertThat(lastWindow(counted)).contains(trueCounts());
    assertThat(counted.err()).containsPattern(", \\d+ overruled");
  }

  @Test
  @Tag("long")
  void aLiveTopicEndsInTheTrueGraphThroughAKill() throws Exception {
    String command = "run --state-dir state --input " + kafka.broker.createTopic("phones-live", 6);
    Files.writeString(folder.resolve("job.yaml"), "kafka.consumer.group.id: phones\n");
    int sent = send("phones-live", 7000, false);
    try (ChildProcess run =
        ChildProcess.linchpin(folder, command + " --checkpoint-interval 200ms --config job.yaml")) {
      run.await("the first changes", () -> changes(run) == sent);
      int all = sent + send("phones-live", 6000, false);
      run.await("a checkpoint of all", () -> committedBy("phones") == all);
      send("phones-live", 3000, false);
    }
    try (ChildProcess run = ChildProcess.linchpin(folder, command + " --parallelism 2")) {
      send("phones-live", 4000, true);
      run.await("the true graph", () -> lastWindow(run).contains(trueCounts()));
      run.stop(0);
    }
  }

  @Test
  @Tag("long")
  void aFastClockShieldsNoEdgeAndRecordsWithNoTimeGoByTheirPartitionsAndTimestamps()
      throws Exception {
    String topic = kafka.broker.createTopic("clocks", 2);
    kafka.send("clocks", 0, T, event("friend", "a", "b", T + 5 * HOUR));
    kafka.send("clocks", 1, T + HOUR, event("unfriend", "b", "a", T + HOUR));
    // One partition keeps its order, whatever the timestamps.
    kafka.send("clocks", 0, T + 9, "add,c,d");
    kafka.send("clocks", 0, T + 2, "remove,c,d");
    // Between two, they decide, though a later one came before.
    kafka.send("clocks", 0, T + 3, "add,e,f");
    kafka.send("clocks", 1, T + 4, "remove,e,f");
    kafka.send("clocks", 1, T + 1, "add,g,h");
    kafka.flush();
    for (String flags : List.of("--window 1", "--window 1ms")) {
      ChildProcess run =
          ChildProcess.finished(folder, 0, "run --stop-at-end --input " + topic + " " + flags);
      assertThat(lastWindow(run)).as(flags).contains("\"vertices\":8,\"edges\":1,");
    }
  }

  @Test
  @Tag("long")
  void theLimitIsBehindTheSlowestPartition() throws Exception {
    String topic = kafka.broker.createTopic("limited", 2);
    // The second partition was loaded after the first, so its timestamps do not keep it in step.
    for (int hour = 0; hour < 40; hour++) {
      long time = T + hour * HOUR;
      kafka.send("limited", 0, T + 50 * HOUR, event("unfriend", "a", "b" + hour, time + 1));
      kafka.send("limited", 1, T + 60 * HOUR, event("friend", "a", "b" + hour, time));
    }
    kafka.send("limited", 1, T + 60 * HOUR, event("friend", "a", "b3", T + 3 * HOUR));
    kafka.flush();
    ChildProcess run =
        ChildProcess.finished(
            folder, 3, "run --stop-at-end --window 1 --reorder-limit 2h --input " + topic);
    assertThat(lastWindow(run)).contains("\"window\":80,", "\"edges\":0,");
    assertThat(run.lines().stream().filter(line -> line.contains("input.rejected")))
        .singleElement()
        .asString()
        .contains("\"late\"", "topic limited, partition 1, offset 40");
  }

  @Test
  @Tag("long")
  void filesMayBeInAnyOrderWithinARunAndWithinTheLimitOfAnEarlierOne() throws Exception {
    Files.writeString(
        folder.resolve("newest-first.csv"),
        HEADER + "2024-06-01,remove,a,b\n2024-01-02,remove,c,d\n2020-01-01,add,a,b\n");
    String command = "run --window 1 --state-dir state --input ";
    ChildProcess first = ChildProcess.finished(folder, 0, command + "newest-first.csv");
    assertThat(lastWindow(first)).contains("\"vertices\":2,\"edges\":0,");

    // Only the last row is older than a removal that is past the limit.
    Files.writeString(
        folder.resolve("more.csv"),
        HEADER + "2024-05-20,add,a,b\n2024-02-01,add,e,f\n2024-01-01,add,c,d\n");
    ChildProcess second = ChildProcess.finished(folder, 3, command + "more.csv");
    assertThat(lastWindow(second)).contains("\"vertices\":4,\"edges\":1,");
    assertThat(second.lines().stream().filter(line -> line.contains("input.rejected")))
        .singleElement()
        .asString()
        .contains("more.csv:4");

    ChildProcess asItIs =
        ChildProcess.finished(folder, 0, "run --fields time=_ --input newest-first.csv");
    assertThat(lastWindow(asItIs)).contains("\"edges\":1,");
  }

  @Test
  @Tag("long")
  void standardInputAndWatchedFoldersGoByTheTimesToo() throws Exception {
    String removal = HEADER + "2024-01-02,remove,a,b\n";
    String adds = "2024-01-01,add,a,b\n2024-01-01,add,c,d\n";
    try (ChildProcess run = ChildProcess.linchpin(folder, "run --input -")) {
      run.process.getOutputStream().write(removal.getBytes(StandardCharsets.UTF_8));
      run.process.getOutputStream().flush();
      run.await("the removal", () -> changes(run) == 1);
      run.process.getOutputStream().write(adds.getBytes(StandardCharsets.UTF_8));
      run.process.getOutputStream().close();
      assertThat(lastWindow(run.awaitExit(0))).contains("\"vertices\":4,\"edges\":1,");
    }
    Path watched = Files.createDirectory(folder.resolve("in"));
    Files.writeString(watched.resolve("1.csv"), removal);
    try (ChildProcess run = ChildProcess.linchpin(folder, "run --input in --watch 100ms")) {
      run.await("the removal", () -> changes(run) == 1);
      Files.writeString(watched.resolve("2.csv"), HEADER + adds);
      run.await("the adds", () -> changes(run) == 3);
      assertThat(lastWindow(run)).contains("\"vertices\":4,\"edges\":1,");
    }
  }

  @Test
  @Tag("long")
  void aDeleteFollowsTheSnapshotRowBeforeItThoughItWasCommittedEarlier() throws Exception {
    String row = "{\"id\":1,\"user_id\":\"ann\",\"friend_id\":\"bob\"}";
    String record =
        "{\"before\":%s,\"after\":%s,\"source\":{\"connector\":\"postgresql\",\"ts_ms\":%d},\"op\":\"%s\"}\n";
    Files.writeString(
        folder.resolve("incremental.jsonl"),
        record.formatted(null, row, T + 1000, "r") + record.formatted(row, null, T - 1000, "d"));
    ChildProcess run =
        ChildProcess.finished(
            folder, 0, "run --input incremental.jsonl --fields edge=id --window 1m");
    assertThat(lastWindow(run)).contains("\"vertices\":2,\"edges\":0,");
  }

  /** Ten events happen each second. Returns how many were sent. */
  private int send(String topic, int count, boolean toTheLast) {
    for (int i = 0; i < count; i++) {
      FriendStream.Change change = friends.next();
      phones.happen(change, T + 100L * inOrder.size());
      var unused =
          change.add()
              ? inOrder.add(change.first(), change.second())
              : inOrder.remove(change.first(), change.second());
    }
    List<PhoneEvents.Event> sent =
        phones.sentBy(toTheLast ? Long.MAX_VALUE : T + 100L * inOrder.size());
    sent.forEach(event -> kafka.send(topic, event.key(), event.json()));
    kafka.flush();
    return sent.size();
  }

  private String trueCounts() {
    try (DynamicGraph graph = DynamicGraph.builder().build()) {
      graph.apply(inOrder);
      return graph.counts().entrySet().stream()
          .map(count -> "\"" + count.getKey() + "\":" + count.getValue())
          .collect(Collectors.joining(","));
    }
  }

  private long committedBy(String group) throws Exception {
    return kafka
        .admin
        .listConsumerGroupOffsets(group)
        .partitionsToOffsetAndMetadata()
        .get()
        .values()
        .stream()
        .mapToLong(offset -> offset.offset())
        .sum();
  }

  private static String event(String action, String user, String friend, long time) {
    return "{\"action\":\"%s\",\"user_id\":\"%s\",\"friend_id\":\"%s\",\"ts\":%d}"
        .formatted(action, user, friend, time);
  }

  private static List<String> windows(ChildProcess run) {
    return run.lines().stream()
        .filter(line -> line.contains("window.closed") && line.endsWith("}"))
        .toList();
  }

  private static String lastWindow(ChildProcess run) {
    List<String> windows = windows(run);
    return windows.isEmpty() ? "" : windows.get(windows.size() - 1);
  }

  private static long changes(ChildProcess run) {
    return windows(run).stream()
        .mapToLong(line -> Long.parseLong(line.replaceFirst(".*\"changes\":(\\d+).*", "$1")))
        .sum();
  }
}
