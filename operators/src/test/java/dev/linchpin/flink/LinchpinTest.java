package dev.linchpin.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.flink.LinchpinEvent.Answer;
import dev.linchpin.flink.LinchpinEvent.WindowClosed;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The API as a user's job calls it, on a local cluster with RocksDB and without Kryo. */
class LinchpinTest {
  private static final Queue<LinchpinEvent> EMITTED = new ConcurrentLinkedQueue<>();

  private final StreamExecutionEnvironment env =
      StreamExecutionEnvironment.createLocalEnvironment(
          3,
          Configuration.fromMap(
              Map.of(
                  "pipeline.generic-types", "false",
                  "state.backend.type", "rocksdb",
                  "jobmanager.bind-host", "127.0.0.1",
                  "taskmanager.bind-host", "127.0.0.1",
                  "rest.bind-address", "127.0.0.1")));

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void appliesTheInitialGraphFirstAndAnswersQuestions(boolean unaligned) throws Exception {
    if (unaligned) {
      env.enableCheckpointing(10).getCheckpointConfig().enableUnalignedCheckpoints();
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
        run(
            Linchpin.builder()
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
        run(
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

  @Test
  void buildNamesWhatIsMissing() {
    assertThatThrownBy(() -> Linchpin.builder().build()).hasMessageContaining("setCountWindow");
    assertThatThrownBy(() -> Linchpin.builder().setCountWindow(1).setAnalyses(Analysis.SCC).build())
        .hasMessageContaining("setDirected");
    assertThatThrownBy(
            () -> Linchpin.builder().setCountWindow(1).setEdgeTtl(Duration.ofDays(1)).build())
        .hasMessageContaining("time window");
  }

  private List<LinchpinEvent> run(DataStream<LinchpinEvent> events) throws Exception {
    EMITTED.clear();
    events
        .keyBy(LinchpinEvent::graph)
        .filter(event -> EMITTED.add(event))
        .sinkTo(new DiscardingSink<>());
    env.execute();
    return List.copyOf(EMITTED);
  }

  private static <T> List<T> only(Class<T> type, List<LinchpinEvent> events) {
    return events.stream().filter(type::isInstance).map(type::cast).toList();
  }
}
