package dev.linchpin.flink.internal.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.linchpin.flink.EdgeChange;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.LinchpinEvent.Answer;
import dev.linchpin.flink.LinchpinEvent.WindowClosed;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.LatePolicy;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.config.Windowing.Clock;
import dev.linchpin.flink.internal.window.JobCounter;
import java.util.List;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.assertj.core.groups.Tuple;
import org.junit.jupiter.api.Test;

/** Which window a change lands in, and when that window closes. */
class WindowsTest {
  private static final EdgeChange ADD = EdgeChange.add("a", "b");
  private static final EdgeChange REMOVE = EdgeChange.remove("a", "b");
  private static final EdgeChange OTHER = EdgeChange.add("c", "d");

  @Test
  void aRemoveThatArrivesBeforeItsOlderAddWins() throws Exception {
    assertThat(edgesAfter(REMOVE.withTime(7), ADD.withTime(3))).isZero();
    assertThat(edgesAfter(REMOVE.withTime(17), ADD.withTime(3))).isZero();
  }

  @Test
  void changesWithOneTimeKeepTheirInputOrder() throws Exception {
    assertThat(edgesAfter(OTHER.withTime(9), ADD.withTime(5), REMOVE.withTime(5))).isEqualTo(1);
    assertThat(edgesAfter(OTHER.withTime(9), REMOVE.withTime(5), ADD.withTime(5))).isEqualTo(2);
  }

  @Test
  void aWindowThatClosedBeforeARestoreStaysClosed() throws Exception {
    Settings settings = byTime(0, LatePolicy.REJECT);
    OperatorSubtaskState saved;
    try (Subtask subtask = new Subtask(settings)) {
      subtask.send(List.of(ADD.withTime(9), OTHER.withTime(10)));
      subtask.watermark(8);
      assertThat(subtask.windows()).isEmpty();
      subtask.watermark(9);
      assertThat(brief(subtask)).containsExactly(tuple(1L, 0L, 1L, 1L));
      saved = subtask.checkpoint();
    }
    try (Subtask subtask = new Subtask(settings, saved)) {
      subtask.send(List.of(REMOVE.withTime(9).withGraph("new")));
      assertThat(subtask.events())
          .containsExactly(
              new LinchpinEvent.Rejected(
                  "new",
                  "late",
                  "the stream of changes",
                  "{\"op\":\"remove\",\"source\":\"a\",\"target\":\"b\","
                      + "\"time\":\"1970-01-01T00:00:00.009Z\",\"graph\":\"new\"}"));
      subtask.watermark(19);
      assertThat(brief(subtask)).containsExactly(tuple(2L, 10L, 1L, 2L));
    }
  }

  @Test
  void theEndOfOneRunMakesNothingLateInTheNext() throws Exception {
    Settings settings = byTime(0, LatePolicy.REJECT);
    OperatorSubtaskState saved;
    try (Subtask subtask = new Subtask(settings)) {
      subtask.send(List.of(ADD.withTime(25)));
      subtask.watermark(19);
      subtask.end();
      saved = subtask.checkpoint();
    }
    try (Subtask subtask = new Subtask(settings, saved)) {
      subtask.send(List.of(OTHER.withTime(26), EdgeChange.add("e", "f").withTime(3)));
      subtask.watermark(29);
      assertThat(brief(subtask)).containsExactly(tuple(2L, 20L, 2L, 3L));
      subtask.send(List.of(REMOVE.withTime(27)));
      assertThat(subtask.total(JobCounter.LATE)).isEqualTo(1);
    }
  }

  @Test
  void aDrainClosesTheOpenWindowThoughTheLastWatermarkNeverComes() throws Exception {
    try (Subtask subtask = new Subtask(byTime(0, LatePolicy.REJECT))) {
      subtask.send(List.of(ADD.withTime(25)));
      subtask.harness.endInput();
      assertThat(brief(subtask)).containsExactly(tuple(1L, 20L, 1L, 1L));
      assertThat(subtask.total(JobCounter.ENDED)).isEqualTo(1);
    }
  }

  @Test
  void aLateChangeCanJoinTheOpenWindow() throws Exception {
    try (Subtask subtask = new Subtask(byTime(0, LatePolicy.APPLY))) {
      subtask.watermark(25);
      subtask.send(List.of(ADD.withTime(3)));
      subtask.end();
      assertThat(brief(subtask)).containsExactly(tuple(1L, 20L, 1L, 1L));
      assertThat(subtask.total(JobCounter.LATE)).isEqualTo(1);
    }
  }

  @Test
  void expiryStopsWithTheInputAndGoesOnInTheNextRun() throws Exception {
    Settings settings = byTime(100, LatePolicy.REOPEN);
    OperatorSubtaskState saved;
    try (Subtask subtask = new Subtask(settings)) {
      subtask.send(List.of(ADD.withTime(5).withGraph("quiet"), OTHER.withTime(55)));
      subtask.end();
      assertThat(subtask.windows()).hasSize(2);
      saved = subtask.checkpoint();
    }
    try (Subtask subtask = new Subtask(settings, saved)) {
      subtask.send(List.of(ADD.withTime(120), EdgeChange.add("e", "f").withTime(31)));
      subtask.end();
      assertThat(brief(subtask))
          .containsExactlyInAnyOrder(
              tuple(2L, 100L, 0L, 0L), tuple(2L, 50L, 1L, 2L), tuple(3L, 120L, 1L, 3L));
    }
  }

  @Test
  void arrivalWindowsCloseAndExpireByTheWallClock() throws Exception {
    Settings settings =
        Subtask.settings(new Windowing(Clock.ARRIVAL, 10, 30), LatePolicy.REJECT, 0);
    try (Subtask subtask = new Subtask(settings)) {
      subtask.harness.setProcessingTime(1003);
      subtask.send(List.of(ADD.withTime(5), OTHER));
      subtask.harness.setProcessingTime(1009);
      assertThat(subtask.windows()).isEmpty();
      subtask.harness.setProcessingTime(1011);
      assertThat(brief(subtask)).containsExactly(tuple(1L, 1000L, 2L, 2L));
      subtask.harness.setProcessingTime(2000);
      assertThat(brief(subtask)).containsExactly(tuple(2L, 1030L, 0L, 0L));
      subtask.send(List.of(ADD));
      subtask.end();
      assertThat(brief(subtask)).containsExactly(tuple(3L, 2000L, 1L, 1L));
    }
  }

  @Test
  void aRunAfterAnUnfilledWindowStartsANewOne() throws Exception {
    Settings settings = Subtask.settings(new Windowing(Clock.COUNT, 3, 0), LatePolicy.REOPEN, 0);
    OperatorSubtaskState saved;
    try (Subtask subtask = new Subtask(settings)) {
      subtask.send(List.of(ADD));
      subtask.end();
      saved = subtask.checkpoint();
    }
    try (Subtask subtask = new Subtask(settings, saved)) {
      subtask.send(List.of(OTHER, OTHER, OTHER, OTHER));
      assertThat(subtask.windows())
          .extracting(WindowClosed::window, WindowClosed::changes)
          .containsExactly(tuple(2L, 3L));
    }
  }

  @Test
  void questionsAreAnsweredAsOfClosedWindowsAndSurviveARestore() throws Exception {
    Settings settings = Subtask.settings(new Windowing(Clock.COUNT, 2, 0), LatePolicy.REJECT, 0);
    Question bridge = Question.isBridge("a", "b");
    OperatorSubtaskState saved;
    try (Subtask subtask = new Subtask(settings)) {
      subtask.send(new Inbound.Ask(bridge.withId("early")));
      subtask.send(new Inbound.Ask(bridge.withId("second").afterWindow(2)));
      subtask.send(new Inbound.Ask(bridge.withId("last").atEnd()));
      subtask.send(List.of(ADD, EdgeChange.add("b", "c"), EdgeChange.add("c", "a")));
      subtask.send(new Inbound.Ask(bridge.withId("now")));
      subtask.send(new Inbound.Ask(Question.isCutVertex("z").withId("unknown")));
      assertThat(answers(subtask))
          .containsExactly(
              tuple("early", -1L, null, "graph 'default' has no closed window"),
              tuple("now", 1L, true, null),
              tuple("unknown", 1L, null, "graph 'default' has no vertex 'z'"));
      saved = subtask.checkpoint();
    }
    try (Subtask subtask = new Subtask(settings, saved)) {
      subtask.send(List.of(OTHER, EdgeChange.remove("c", "a")));
      subtask.end();
      assertThat(answers(subtask))
          .containsExactly(tuple("second", 2L, false, null), tuple("last", 3L, true, null));
    }
  }

  private static Settings byTime(long ttl, LatePolicy late) {
    return Subtask.settings(new Windowing(Clock.EVENT, 10, ttl), late, 0);
  }

  private static long edgesAfter(EdgeChange... changes) throws Exception {
    try (Subtask subtask = new Subtask(byTime(0, LatePolicy.REJECT))) {
      for (EdgeChange change : changes) {
        subtask.send(List.of(change));
        subtask.checkpoint();
      }
      subtask.end();
      List<WindowClosed> windows = subtask.windows();
      return windows.get(windows.size() - 1).summary().edges();
    }
  }

  /** Each window's number, start, changes and edges. */
  private static List<Tuple> brief(Subtask subtask) {
    return subtask.windows().stream()
        .map(w -> tuple(w.window(), w.start().toEpochMilli(), w.changes(), w.summary().edges()))
        .toList();
  }

  private static List<Tuple> answers(Subtask subtask) {
    return subtask.events().stream()
        .filter(Answer.class::isInstance)
        .map(Answer.class::cast)
        .map(a -> tuple(a.question().id(), a.window(), a.value(), a.error()))
        .toList();
  }
}
