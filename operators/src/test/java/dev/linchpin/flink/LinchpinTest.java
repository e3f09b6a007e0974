package dev.linchpin.flink;

import static dev.linchpin.flink.LocalJob.only;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.Outage;
import dev.linchpin.flink.LinchpinEvent.Answer;
import dev.linchpin.flink.LinchpinEvent.WindowClosed;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The API as a user's job calls it. */
class LinchpinTest {
  private final LocalJob job = new LocalJob();
  private final StreamExecutionEnvironment env = job.env;

  @ParameterizedTest
  @ValueSource(strings = {"plain", "unaligned", "shards"})
  void appliesTheInitialGraphFirstAndAnswersQuestions(String how) throws Exception {
    if (!how.equals("plain")) {
      env.enableCheckpointing(10)
          .getCheckpointConfig()
          .enableUnalignedCheckpoints(how.equals("unaligned"));
    }
    DataStream<EdgeChange> path =
        env.fromData(IntStream.range(0, 20_000).mapToObj(n -> EdgeChange.add(n, n + 1L)).toList());
    DataStream<EdgeChange> changes =
        env.fromData(EdgeChange.remove(5, 6), EdgeChange.add(5, 6), EdgeChange.remove(0, 1));
    DataStream<Question> questions =
        env.fromData(
            Question.connected("0", "9").withId("q1").atEnd(),
            Question.sameScc("0", "9").withId("q2").atEnd());

    List<LinchpinEvent> events =
        job.run(
            (how.equals("shards") ? Linchpin.builder().setShards(6) : Linchpin.builder())
                .setCountWindow(2)
                .setInitial(path)
                .setEventTypes(EventType.COMPONENT_SPLIT)
                .build()
                .analyze(changes, questions));

    assertThat(only(WindowClosed.class, events))
        .extracting(WindowClosed::window, WindowClosed::changes, w -> w.summary().components())
        .containsExactly(tuple(0L, 20_000L, 1), tuple(1L, 2L, 1), tuple(2L, 1L, 2));
    List<GraphEvent.Part> parts =
        List.of(new GraphEvent.Part(1, 20_000), new GraphEvent.Part(2, 1));
    assertThat(only(LinchpinEvent.Changed.class, events))
        .containsExactly(
            new LinchpinEvent.Changed(
                "default", 2, new GraphEvent.Group(EventType.COMPONENT_SPLIT, 1, 20_001, parts)));
    assertThat(only(Answer.class, events))
        .extracting(a -> a.question().id(), Answer::window, Answer::value, a -> a.error() != null)
        .containsExactly(tuple("q1", 2L, false, false), tuple("q2", 2L, null, true));
  }

  @Test
  void changesTakeTheirPlaceInTimeOrderThoughARebalanceMixesThem() throws Exception {
    List<EdgeChange> newestFirst =
        IntStream.range(0, 600)
            .mapToObj(
                n ->
                    (n < 150 ? EdgeChange.remove(n % 200, -1) : EdgeChange.add(-1, n % 200))
                        .withTime(1000 - n))
            .toList();
    DataStream<EdgeChange> mixed = env.fromData(newestFirst).rebalance().map(change -> change);
    List<LinchpinEvent> events =
        job.run(Linchpin.builder().setCountWindow(7).build().analyze(mixed));
    assertThat(only(WindowClosed.class, events))
        .last()
        .extracting(last -> last.summary().vertices(), last -> last.summary().edges())
        .containsExactly(201, 50L);
  }

  @Test
  void shardsRefuseUnalignedCheckpointsWheneverTheyAreTurnedOn() {
    Linchpin linchpin = Linchpin.builder().setCountWindow(2).setShards(3).build();
    DataStream<EdgeChange> changes = env.fromData(EdgeChange.add(1, 2));
    DataStream<LinchpinEvent> events = linchpin.analyze(changes);
    env.enableCheckpointing(1000).getCheckpointConfig().enableUnalignedCheckpoints();
    String refusal = "setShards cannot be used with unaligned checkpoints";
    assertThatThrownBy(() -> job.run(events)).rootCause().hasMessageContaining(refusal);
    env.enableCheckpointing(1000).getCheckpointConfig().enableUnalignedCheckpoints();
    assertThatThrownBy(() -> linchpin.analyze(changes)).hasMessageStartingWith(refusal);
  }

  @Test
  void hidesAHubAndAnswersTrialOutagesAndPaths() throws Exception {
    List<EdgeChange> changes =
        new ArrayList<>(
            List.of(
                EdgeChange.add("a", "b"),
                EdgeChange.add("b", "c"),
                EdgeChange.add("c", "a"),
                EdgeChange.add("c", "d")));
    List.of("a", "d", "x", "y").forEach(vertex -> changes.add(EdgeChange.add("hub", vertex)));
    DataStream<Question> questions =
        env.fromData(
            Question.whatIfVertices(List.of("c"), 9).atEnd(),
            Question.whatIfEdges(List.of("c", "d"), 2).withRoot("d").atEnd(),
            Question.path("a", "d").atEnd(),
            Question.twoEdgeConnected("a", "d").atEnd());

    List<LinchpinEvent> events =
        job.run(
            Linchpin.builder()
                .setCountWindow(8)
                .setAnalyses(Analysis.TWO_EDGE)
                .setMaxDegree(3)
                .setEventTypes(EventType.HUB_ADDED)
                .build()
                .analyze(env.fromData(changes), questions));

    assertThat(only(LinchpinEvent.Changed.class, events))
        .extracting(LinchpinEvent.Changed::event)
        .containsExactly(new GraphEvent.Hub(EventType.HUB_ADDED, "hub"));
    assertThat(only(LinchpinEvent.WindowClosed.class, events).get(0).summary().counts())
        .containsEntry("edges", 4L)
        .containsEntry("two_edge_components", 5)
        .containsEntry("largest_two_edge_component", 3);
    assertThat(only(Answer.class, events))
        .extracting(Answer::value)
        .containsExactly(
            new Outage(1, List.of("d")),
            new Outage(3, List.of("a", "b")),
            List.of("a", "c", "d"),
            false);
  }

  @Test
  void followsEdgesByTheirIdsAndRejectsOneWithNone() throws Exception {
    DataStream<EdgeChange> changes =
        env.fromData(
            EdgeChange.add("north", "south").withEdgeId("c1"),
            EdgeChange.add("north", "south").withEdgeId("c2"),
            EdgeChange.removeEdge("c1"),
            EdgeChange.remove("north", "south"),
            EdgeChange.removeEdge("c1"),
            EdgeChange.removeEdge("c2"));

    List<LinchpinEvent> events =
        job.run(Linchpin.builder().setCountWindow(2).setEdgeIds(true).build().analyze(changes));

    assertThat(only(WindowClosed.class, events))
        .extracting(window -> window.summary().edges())
        .containsExactly(1L, 1L, 0L);
    assertThat(only(LinchpinEvent.Rejected.class, events))
        .extracting(LinchpinEvent.Rejected::reason)
        .containsExactly("with setEdgeIds, an edge needs an id");
  }

  @Test
  void takesTimesFromTheRecordsAndExpiresEveryGraphUpToTheLastChange() throws Exception {
    List<EdgeChange> input = new ArrayList<>();
    for (int graph = 0; graph < 9; graph++) {
      input.add(EdgeChange.add(1, 2).withGraph("g" + graph).withWeight(0));
    }
    input.add(EdgeChange.add(1, 2).withWeight(60_000));
    DataStream<EdgeChange> changes =
        env.fromData(input)
            .assignTimestampsAndWatermarks(
                WatermarkStrategy.<EdgeChange>noWatermarks()
                    .withTimestampAssigner((change, previous) -> (long) change.weight()));

    List<LinchpinEvent> events =
        job.run(
            Linchpin.builder()
                .setEventTimeWindow(Duration.ofSeconds(1))
                .setEdgeTtl(Duration.ofSeconds(30))
                .build()
                .analyze(changes));

    List<WindowClosed> windows = only(WindowClosed.class, events);
    assertThat(windows).hasSize(19);
    assertThat(windows)
        .filteredOn(window -> window.window() == 2)
        .hasSize(9)
        .allMatch(window -> window.end().toEpochMilli() == 31_000 && window.summary().edges() == 0);
  }
}
