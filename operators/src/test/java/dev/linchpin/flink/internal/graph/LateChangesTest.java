package dev.linchpin.flink.internal.graph;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.flink.EdgeChange;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.LinchpinEvent.Rejected;
import dev.linchpin.flink.internal.ChunkBuilder;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.LatePolicy;
import dev.linchpin.flink.internal.config.OptionWordings;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.WindowSize;
import dev.linchpin.flink.internal.window.JobCounter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the reorder limit keeps and rejects, and what is counted. */
class LateChangesTest {
  private static final long NOW = 1_000_000;
  private static final EdgeChange ADD = EdgeChange.add("a", "b");
  private static final EdgeChange REMOVE = EdgeChange.remove("a", "b");
  private static final Options SINGLY =
      new Options(OptionWordings.FLAGS)
          .with(Settings.WINDOW, WindowSize.count(1))
          .with(Settings.REORDER_LIMIT, 100L);

  @Test
  void anOldChangeIsRejectedOnlyIfAForgottenOneCouldOverruleIt() throws Exception {
    try (Subtask subtask = new Subtask(new Settings(SINGLY))) {
      subtask.harness.setProcessingTime(NOW);
      send(subtask, REMOVE.withTime(10), EdgeChange.add("c", "d").withTime(20));
      send(subtask, EdgeChange.remove("e", "f").withTime(1000));
      subtask.watermark(1000);
      send(
          subtask,
          ADD.withTime(5),
          EdgeChange.remove("c", "d").withTime(15),
          EdgeChange.add("g", "h").withTime(15),
          EdgeChange.add("e", "f").withTime(500));
      List<LinchpinEvent> events = subtask.events();
      assertThat(rejected(events))
          .containsExactly(
              "{\"op\":\"add\",\"source\":\"a\",\"target\":\"b\","
                  + "\"time\":\"1970-01-01T00:00:00.005Z\",\"graph\":\"default\"}",
              "{\"op\":\"remove\",\"source\":\"c\",\"target\":\"d\","
                  + "\"time\":\"1970-01-01T00:00:00.015Z\",\"graph\":\"default\"}");
      assertThat(edges(events)).isEqualTo(2);
      assertThat(subtask.total(JobCounter.CHANGES)).isEqualTo(5);
      assertThat(subtask.total(JobCounter.LATE)).isEqualTo(4);
      assertThat(subtask.total(JobCounter.OVERRULED)).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theStateStaysFlatOnceTheLimitHasPassed(boolean hasWatermarks) throws Exception {
    Options options = SINGLY.with(Settings.WINDOW, WindowSize.count(200));
    try (Subtask subtask = new Subtask(new Settings(options))) {
      List<Long> sizes = new ArrayList<>();
      for (int time = 0; time < 3000; time += 10) {
        int step = time;
        subtask.harness.setProcessingTime(NOW + time);
        send(
            subtask,
            IntStream.range(0, 100)
                .mapToObj(n -> EdgeChange.remove(step, n + 5000L).withTime(step))
                .toArray(EdgeChange[]::new));
        if (hasWatermarks) {
          subtask.watermark(time);
        }
        if (time % 1000 == 990) {
          sizes.add(subtask.liveStateSize());
        }
      }
      // All 30,000 entries would take a megabyte.
      assertThat(sizes).allMatch(size -> size > 30_000 && size < 200_000);
    }
  }

  @Test
  void aChangeWithNoTimeFollowsAllBeforeItAndIsOlderThanTheFirstWithOne() throws Exception {
    try (Subtask subtask = new Subtask(new Settings(SINGLY))) {
      send(subtask, ADD, REMOVE.withTime(-5));
      assertThat(edges(subtask.events())).isZero();
      send(subtask, REMOVE.withTime(50), ADD, REMOVE.withTime(49));
      assertThat(edges(subtask.events())).isEqualTo(1);
    }
  }

  @Test
  void aRejectedIntervalKeepsItsUntilAndItsEndIsNotApplied() throws Exception {
    Options options =
        new Options(OptionWordings.FLAGS)
            .with(Settings.WINDOW, WindowSize.time(Duration.ofMillis(10)))
            .with(Settings.LATE, LatePolicy.REJECT);
    try (Subtask subtask = new Subtask(new Settings(options))) {
      subtask.watermark(19);
      ChangeColumns interval = new ChangeColumns();
      interval.append(Op.ADD, "a", "b", 1, 5);
      interval.setLastIdAndUntil(null, 45);
      interval.append(Op.REMOVE, "a", "b", 1, 45);
      interval.setLastIdAndUntil(null, 45);
      subtask.send(new Inbound.Changes("default", interval, false, null));
      subtask.end();
      assertThat(subtask.events())
          .singleElement()
          .matches(
              only ->
                  ((Rejected) only).record().contains("\"until\":\"1970-01-01T00:00:00.045Z\""));
    }
  }

  private static void send(Subtask subtask, EdgeChange... changes) throws Exception {
    ChunkBuilder chunks = new ChunkBuilder(false, false);
    for (EdgeChange c : changes) {
      chunks.add(c.graph(), c.op(), c.source(), c.target(), 1, ChangeColumns.NO_TIME);
      chunks.orderLast(c.time().orElse(ChangeColumns.NO_TIME), ChangeColumns.NO_TIME, 0);
    }
    List<Inbound> messages = new ArrayList<>();
    chunks.drain(messages::add);
    subtask.send(messages.get(0));
  }

  private static List<String> rejected(List<LinchpinEvent> events) {
    return events.stream()
        .filter(Rejected.class::isInstance)
        .map(event -> ((Rejected) event).record())
        .toList();
  }

  private static long edges(List<LinchpinEvent> events) {
    return ((LinchpinEvent.WindowClosed) events.get(events.size() - 1)).summary().edges();
  }
}
