package dev.linchpin.flink.internal.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.testkit.Seeds;
import dev.linchpin.flink.EdgeChange;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.LatePolicy;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.config.Windowing.Clock;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.window.JobCounter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.util.AbstractStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Checkpoints, restores, evictions and rescaling must not show in the events. */
class RecoveryTest {
  private static final Settings BY_COUNT =
      Subtask.settings(new Windowing(Clock.COUNT, 7, 0), LatePolicy.REJECT, 0);

  static IntStream seeds() {
    return Seeds.consecutive(6);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void givesTheLibrarysEventsThroughRestoresAndEvictions(int seed) throws Exception {
    Random random = new Random(seed);
    Windowing windowing =
        seed % 3 == 0
            ? new Windowing(Clock.COUNT, 1 + random.nextInt(30), 0)
            : new Windowing(Clock.EVENT, 5 + random.nextInt(60), seed % 2 * 170L);
    boolean shuffled = seed % 3 == 2;
    boolean edgeIds = seed % 5 < 2;
    Settings settings =
        Subtask.settings(
            windowing,
            shuffled ? LatePolicy.REOPEN : LatePolicy.REJECT,
            seed % 4 < 2 ? 0 : 150_000,
            edgeIds,
            seed % 7 < 3 ? 4 : Integer.MAX_VALUE);
    List<EdgeChange> changes = Streams.random(random, 3000, 1 + seed % 8, 10 + random.nextInt(60));
    changes = edgeIds ? Streams.withEdgeIds(changes, random) : changes;
    if (shuffled) {
      Collections.shuffle(changes, random);
    }

    List<LinchpinEvent> events = new ArrayList<>();
    Subtask subtask = new Subtask(settings);
    for (int from = 0; from < changes.size(); ) {
      int to = Math.min(changes.size(), from + 1 + random.nextInt(80));
      subtask.send(changes.subList(from, to));
      if (!shuffled) {
        subtask.watermark(changes.get(to - 1).time().orElseThrow() - 1);
      }
      if (random.nextInt(4) == 0) {
        OperatorSubtaskState state = subtask.checkpoint();
        if (random.nextInt(4) == 0) {
          events.addAll(subtask.events());
          subtask.close();
          subtask = new Subtask(settings, state);
        }
      }
      from = to;
    }
    subtask.end();
    events.addAll(subtask.events());
    subtask.close();

    assertThat(Streams.byGraph(events)).isEqualTo(Streams.expected(settings, changes));
  }

  @Test
  void intervalsOutliveARestoreBetweenTheirStartsAndTheirEnds() throws Exception {
    Settings settings = Subtask.settings(new Windowing(Clock.EVENT, 10, 0), LatePolicy.REJECT, 0);
    ChangeColumns spans = new ChangeColumns();
    for (long[] span : new long[][] {{0, 50}, {10, 30}}) {
      spans.append(Op.ADD, 1, 2, 1, span[0]);
      spans.setLastIdAndUntil(null, span[1]);
      spans.append(Op.REMOVE, 1, 2, 1, span[1]);
      spans.setLastIdAndUntil(null, span[1]);
    }
    OperatorSubtaskState saved;
    try (Subtask first = new Subtask(settings)) {
      first.send(new Inbound.Changes("g", spans, false, null));
      first.watermark(19);
      saved = first.checkpoint();
    }
    try (Subtask second = new Subtask(settings, saved)) {
      second.end();
      assertThat(second.windows())
          .extracting(window -> window.start().toEpochMilli() + ": " + window.summary().edges())
          .containsExactly("30: 1", "50: 0");
    }
  }

  @Test
  void sortsAnInputThatIsLargerThanTheBudget() throws Exception {
    Settings settings =
        Subtask.settings(new Windowing(Clock.EVENT, 500, 0), LatePolicy.REOPEN, 3_000_000);
    List<EdgeChange> changes = Streams.random(Seeds.random(), 80_000, 1, 40);
    Collections.shuffle(changes, Seeds.random());
    try (Subtask subtask = new Subtask(settings)) {
      for (int from = 0; from < changes.size(); from += 20_000) {
        subtask.send(changes.subList(from, from + 20_000));
      }
      subtask.end();
      assertThat(Streams.byGraph(subtask.events())).isEqualTo(Streams.expected(settings, changes));
    }
  }

  @Test
  void evictedGraphsAreLoadedAgain() throws Exception {
    Settings settings = Subtask.settings(BY_COUNT.windowing(), LatePolicy.REJECT, 200_000);
    List<EdgeChange> changes = Streams.random(Seeds.random(), 12_000, 300, 12);
    try (Subtask subtask = new Subtask(settings)) {
      for (int from = 0; from < changes.size(); from += 1000) {
        subtask.send(changes.subList(from, from + 1000));
      }
      subtask.end();
      assertThat(subtask.total(JobCounter.EVICTIONS)).isGreaterThan(1000);
      assertThat(Streams.byGraph(subtask.events())).isEqualTo(Streams.expected(settings, changes));
    }
  }

  @Test
  void rescalesFromOneToThreeInMidWindow() throws Exception {
    Settings settings = Subtask.settings(new Windowing(Clock.EVENT, 40, 90), LatePolicy.REJECT, 0);
    List<EdgeChange> changes = Streams.random(Seeds.random(), 2000, 12, 15);
    long last = changes.get(changes.size() - 1).time().orElseThrow();
    List<LinchpinEvent> events = new ArrayList<>();
    OperatorSubtaskState saved;
    try (Subtask only = new Subtask(settings)) {
      only.send(changes.subList(0, 1001));
      only.watermark(changes.get(1000).time().orElseThrow() - 1);
      saved = only.checkpoint();
      events.addAll(only.events());
    }
    for (int index = 0; index < 3; index++) {
      OperatorSubtaskState part =
          AbstractStreamOperatorTestHarness.repartitionOperatorState(
              saved, Subtask.KEY_GROUPS, 1, 3, index);
      try (Subtask subtask = new Subtask(settings, part, 3, index)) {
        subtask.send(changes.subList(1001, changes.size()));
        for (int key = 0; key < 50; key++) {
          subtask.send(new Inbound.LastTime("key" + key, last));
        }
        subtask.end();
        events.addAll(subtask.events());
      }
    }
    assertThat(Streams.byGraph(events)).isEqualTo(Streams.expected(settings, changes));
  }

  @Test
  void stateFollowsTheLiveGraphUnderChurn() throws Exception {
    Settings settings = Subtask.settings(new Windowing(Clock.COUNT, 100, 0), LatePolicy.REJECT, 0);
    int live = 5000;
    List<Long> sizes = new ArrayList<>();
    try (Subtask subtask = new Subtask(settings)) {
      for (int round = 0; round < 100; round++) {
        List<EdgeChange> changes = new ArrayList<>();
        for (int n = 1000 * round; n < 1000 * (round + 1); n++) {
          changes.add(EdgeChange.add(2L * n, 2L * n + 1));
          changes.add(EdgeChange.remove(2L * (n - live), 2L * (n - live) + 1));
        }
        subtask.send(changes);
        subtask.events();
        sizes.add(subtask.liveStateSize());
      }
      long early = Collections.max(sizes.subList(10, 30));
      assertThat(Collections.max(sizes.subList(80, 100))).isLessThan(early * 3 / 2);

      subtask.send(
          IntStream.range(100_000 - live, 100_000)
              .mapToObj(n -> EdgeChange.removeVertex(Long.toString(2L * n)))
              .toList());
      assertThat(subtask.liveStateSize()).isLessThan(early / 10);
    }
  }

  @Test
  void aCheckpointCostsWhatChanged() throws Exception {
    Settings settings = Subtask.settings(new Windowing(Clock.COUNT, 1000, 0), LatePolicy.REJECT, 0);
    Random random = Seeds.random();
    Supplier<EdgeChange> edge =
        () -> EdgeChange.add(random.nextInt(20_000), random.nextInt(20_000));
    try (Subtask subtask = Subtask.incremental(settings)) {
      subtask.send(Stream.generate(edge).limit(400_000).toList());
      long whole = subtask.checkpointCost();
      subtask.send(Stream.generate(edge).limit(1500).toList());
      assertThat(subtask.checkpointCost()).isLessThan(whole / 10);
    }
  }

  @Test
  void namesAGraphThatCannotFit() throws Exception {
    Settings settings =
        Subtask.settings(new Windowing(Clock.COUNT, 100, 0), LatePolicy.REJECT, 500_000);
    List<EdgeChange> path =
        IntStream.range(0, 50_000)
            .mapToObj(n -> EdgeChange.add(n, n + 1L).withGraph("big"))
            .toList();
    try (Subtask subtask = new Subtask(settings)) {
      assertThatThrownBy(() -> subtask.send(path))
          .isInstanceOf(FatalException.class)
          .hasMessageContainingAll("graph 'big'", "--memory-budget");
    }
  }

  @Test
  void refusesOptionsThatContradictTheState() throws Exception {
    OperatorSubtaskState saved;
    try (Subtask subtask = new Subtask(BY_COUNT)) {
      saved = subtask.checkpoint();
    }
    Settings other = Subtask.settings(new Windowing(Clock.COUNT, 8, 0), LatePolicy.REJECT, 0);
    assertThatThrownBy(() -> new Subtask(other, saved))
        .isInstanceOf(FatalException.class)
        .hasMessage("--window is 8 in this run, but the state was saved with 7");
  }
}
