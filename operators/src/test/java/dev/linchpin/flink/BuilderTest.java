package dev.linchpin.flink;

import static dev.linchpin.flink.LocalJob.only;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.BlockEngine;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.Engine;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.core.testkit.MapStore;
import dev.linchpin.flink.LinchpinEvent.Rejected;
import dev.linchpin.flink.LinchpinEvent.WindowClosed;
import dev.linchpin.flink.internal.config.OptionWordings;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.graph.GraphTopology;
import java.lang.reflect.Method;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.common.eventtime.WatermarkGenerator;
import org.apache.flink.api.common.eventtime.WatermarkOutput;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every setter does what it says, and every failure names a setter. */
class BuilderTest {
  private static final Duration SECOND = Duration.ofSeconds(1);

  private final LocalJob job = new LocalJob();

  @Test
  void theGraphIsDirectedCountsCopiesAndDropsLoneVertices() throws Exception {
    EdgeChange[] changes = {
      EdgeChange.add(1, 2),
      EdgeChange.add(2, 1),
      EdgeChange.add(3, 4),
      EdgeChange.add(3, 4),
      EdgeChange.remove(3, 4),
      EdgeChange.addVertex("5")
    };
    List<UnaryOperator<Linchpin.Builder>> variants =
        List.of(
            builder -> builder,
            builder -> builder.setDirected(true).setAnalyses(Analysis.SCC),
            builder -> builder.setParallelEdges(true),
            builder -> builder.setDropIsolated(true));
    DataStream<LinchpinEvent> all = null;
    for (int i = 0; i < variants.size(); i++) {
      String name = "variant-" + i;
      DataStream<EdgeChange> input =
          job.env.fromData(Stream.of(changes).map(change -> change.withGraph(name)).toList());
      DataStream<LinchpinEvent> events =
          variants.get(i).apply(counted()).setUid(name).build().analyze(input);
      all = all == null ? events : all.union(events);
    }

    assertThat(only(WindowClosed.class, job.run(all)))
        .extracting(
            WindowClosed::graph,
            w -> w.summary().vertices(),
            w -> w.summary().edges(),
            w -> w.summary().sccs())
        .containsExactlyInAnyOrder(
            tuple("variant-0", 5, 1L, 0),
            tuple("variant-1", 5, 2L, 4),
            tuple("variant-2", 5, 2L, 0),
            tuple("variant-3", 2, 1L, 0));
  }

  @Test
  void theUidIsThePrefixOfEveryOperators() {
    counted().setUid("mine").build().analyze(job.env.fromData(EdgeChange.add(1, 2)));

    assertThat(
            job.env.getStreamGraph().getStreamNodes().stream()
                .map(StreamNode::getTransformationUID)
                .filter(Objects::nonNull))
        .containsExactlyInAnyOrder("mine-chunk", "mine-graphs");
  }

  @Test
  void anArrivalWindowIgnoresTheChangesTimes() throws Exception {
    Instant before = Instant.now();
    Linchpin linchpin = Linchpin.builder().setArrivalWindow(Duration.ofHours(1)).build();

    List<WindowClosed> windows =
        only(
            WindowClosed.class,
            job.run(linchpin.analyze(job.env.fromData(EdgeChange.add(1, 2).withTime(5)))));

    assertThat(windows).hasSize(1);
    assertThat(windows.get(0).end())
        .isAfter(before)
        .isEqualTo(windows.get(0).start().plusSeconds(3600));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLateChangeIsRejectedOrApplied(boolean apply) throws Exception {
    job.env.setParallelism(1);
    DataStream<EdgeChange> changes =
        job.env
            .fromData(EdgeChange.add(1, 2).withTime(5000), EdgeChange.add(2, 3).withTime(10))
            .assignTimestampsAndWatermarks(
                WatermarkStrategy.forGenerator(context -> new AfterEachChange()));

    List<LinchpinEvent> events =
        job.run(
            Linchpin.builder()
                .setEventTimeWindow(SECOND)
                .setApplyLateChanges(apply)
                .build()
                .analyze(changes));

    assertThat(only(WindowClosed.class, events))
        .extracting(WindowClosed::changes)
        .containsExactly(apply ? 2L : 1L);
    assertThat(only(Rejected.class, events))
        .hasSize(apply ? 0 : 1)
        .allMatch(late -> late.reason().equals("late"));
  }

  @Test
  void aGraphOverTheMemoryBudgetFailsAndNamesTheSetter() {
    DataStream<LinchpinEvent> events =
        counted()
            .setMemoryBudget(new MemorySize(1000))
            .build()
            .analyze(job.env.fromData(EdgeChange.add(1, 2)));

    assertThatThrownBy(() -> job.run(events))
        .rootCause()
        .hasMessageContainingAll("memory budget", "setMemoryBudget")
        .hasMessageNotContaining("--");
  }

  /** Engines and threads change no event, so they show only in how the graphs are built. */
  @Test
  void enginesAndThreadsReachTheGraphs() throws Exception {
    Linchpin linchpin =
        counted()
            .setEngine(Engine.CLUSTER_FOREST)
            .setBlockEngine(BlockEngine.CYCLE_WALKS)
            .setThreads(3)
            .build();

    assertThat(linchpin.settings().threads(1)).isEqualTo(3);
    assertThat(counted().build().settings().threads(1))
        .isEqualTo(Runtime.getRuntime().availableProcessors());
    assertThat(heapOfAPath(linchpin))
        .isEqualTo(
            heapOfAPath(
                DynamicGraph.builder()
                    .engine(Engine.CLUSTER_FOREST)
                    .blockEngine(BlockEngine.CYCLE_WALKS)))
        .isNotEqualTo(heapOfAPath(counted().setEngine(Engine.CLUSTER_FOREST).build()))
        .isNotEqualTo(heapOfAPath(counted().setBlockEngine(BlockEngine.CYCLE_WALKS).build()));
    assertThat(
            only(
                WindowClosed.class,
                job.run(linchpin.analyze(job.env.fromData(EdgeChange.add(1, 2))))))
        .extracting(window -> window.summary().bridges())
        .containsExactly(1);
  }

  static List<Arguments> mistakes() {
    String window = "the window of setCountWindow, setEventTimeWindow or setArrivalWindow";
    return List.of(
        conflict(() -> Linchpin.builder().build(), window + " is not set"),
        conflict(
            () -> counted().setAnalyses(Analysis.SCC).build(),
            "setAnalyses(SCC) needs setDirected(true)"),
        conflict(
            () -> counted().setEdgeTtl(SECOND).build(),
            "setEdgeTtl needs a time window, such as setEventTimeWindow or setArrivalWindow"),
        wrongValue(() -> counted().setCountWindow(0), window + " must be from 1 to 2147483647"),
        wrongValue(
            () -> counted().setArrivalWindow(Duration.ofNanos(5)),
            window + " must be at least 1ms"),
        wrongValue(() -> counted().setEdgeTtl(Duration.ZERO), "setEdgeTtl must be at least 1ms"),
        wrongValue(
            () -> counted().setEdgeTtl(Duration.ofMillis(Long.MAX_VALUE)),
            "setEdgeTtl is too long"),
        wrongValue(() -> counted().setThreads(0), "setThreads must be at least 1, not 0"),
        arguments(
            (ThrowingCallable)
                () ->
                    counted()
                        .setDirected(true)
                        .build()
                        .settings()
                        .requireSameAs(counted().build().settings().fixed()),
            FatalException.class,
            "setDirected is true in this run, but the state was saved with false"));
  }

  @ParameterizedTest(name = "{2}")
  @MethodSource("mistakes")
  void aMistakeNamesTheMethod(ThrowingCallable call, Class<?> type, String message) {
    assertThatThrownBy(call).isInstanceOf(type).hasMessage(message);
  }

  @Test
  void everyOptionOfTheCommandLineHasTheMethodThatMessagesName() {
    List<String> methods =
        Stream.of(Linchpin.Builder.class.getMethods()).map(Method::getName).toList();

    // A job of one's own gets rejections as events, and can fail by itself.
    assertThat(Settings.FLAGS)
        .filteredOn(option -> !option.equals(Settings.STRICT))
        .allSatisfy(
            option ->
                assertThat(OptionWordings.SETTERS.name(option).split("[ ,]+", -1))
                    .containsAnyElementsOf(methods));
  }

  @Test
  void theLastWindowThatIsSetCounts() {
    assertThat(
            Linchpin.builder()
                .setArrivalWindow(SECOND)
                .setCountWindow(4)
                .build()
                .settings()
                .fixed())
        .containsEntry("window", "4")
        .containsEntry("clock", "count");
  }

  private static Arguments conflict(ThrowingCallable call, String message) {
    return arguments(call, IllegalStateException.class, message);
  }

  private static Arguments wrongValue(ThrowingCallable call, String message) {
    return arguments(call, IllegalArgumentException.class, message);
  }

  private static Linchpin.Builder counted() {
    return Linchpin.builder().setCountWindow(100);
  }

  private static long heapOfAPath(Linchpin linchpin) {
    try (Workers workers = new Workers(1)) {
      return heapOfAPath(
          new GraphTopology(linchpin.settings()).graphs(workers).create(new MapStore()).view());
    }
  }

  private static long heapOfAPath(DynamicGraph.Builder builder) {
    return heapOfAPath(builder.build());
  }

  private static long heapOfAPath(DynamicGraph graph) {
    try (graph) {
      graph.apply(new ChangeBatch().add(1, 2).add(2, 3));
      return graph.estimatedBytes();
    }
  }

  private static final class AfterEachChange implements WatermarkGenerator<EdgeChange> {
    @Override
    public void onEvent(EdgeChange change, long stamp, WatermarkOutput output) {
      output.emitWatermark(new Watermark(change.time().orElseThrow() - 1));
    }

    @Override
    public void onPeriodicEmit(WatermarkOutput output) {}
  }
}
