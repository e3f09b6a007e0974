package dev.linchpin.flink.internal.graph;

import dev.linchpin.core.GraphListener;
import dev.linchpin.core.internal.spi.ManagedGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.sharding.MergeWindow;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.config.Windowing.Clock;
import dev.linchpin.flink.internal.output.Answers;
import dev.linchpin.flink.internal.output.EventOutput;
import dev.linchpin.flink.internal.output.GraphView;
import dev.linchpin.flink.internal.output.TableWriters;
import dev.linchpin.flink.internal.state.GraphState;
import dev.linchpin.flink.internal.window.ChangeFilter;
import dev.linchpin.flink.internal.window.GraphMetrics;
import dev.linchpin.flink.internal.window.JobCounter;
import java.io.IOException;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Applies windows to graphs, answers questions between them, and writes the events of both. */
final class WindowCloser {
  private final Settings settings;
  private final GraphCache cache;
  private final OrderStep order;
  private final Consumer<LinchpinEvent.Rejected> reject;
  private final EventOutput.Writer writer;
  private final TableWriters tables;
  private final GraphListener listener;
  private final GraphMetrics meters;

  WindowCloser(
      Settings settings,
      GraphCache cache,
      OrderStep order,
      Consumer<LinchpinEvent.Rejected> reject,
      EventOutput.Writer writer,
      TableWriters tables,
      GraphMetrics meters) {
    this.settings = settings;
    this.cache = cache;
    this.order = order;
    this.reject = reject;
    this.writer = writer;
    this.tables = tables;
    this.listener = tables.beside(writer);
    this.meters = meters;
  }

  void close(GraphState state, long slot, long now) throws IOException {
    long began = System.nanoTime();
    Windowing windowing = settings.windowing();
    boolean timed = windowing.isTimed(slot);
    ManagedGraph graph = state.graph.managed();
    ChangeColumns changes =
        state.open.take(slot, Long.MAX_VALUE, rows -> cache.makeRoomToGather(state, rows));
    long count = changes.size();
    if (settings.isSharded()) {
      MergeWindow passed = MergeWindow.of(changes);
      changes = passed.rows();
      count = passed.changes();
      state.shards.edges += passed.moreEdges();
      cache.makeRoom(state, changes);
    } else {
      changes =
          order.window(
              state,
              changes,
              slot,
              now,
              (rows, row) -> reject.accept(ChangeFilter.late(state.name, rows, row, null)));
    }

    long rebuilds = graph.rebuilds();
    writer.beginWindow(state.name, state.numberOf(slot));
    tables.beginWindow(state.name, state.numberOf(slot));
    state.graph.apply(changes, listener);
    tables.endWindow();
    state.noteClosed(slot, windowing);
    GraphView view = new GraphView(settings, state, graph.view());
    writer.closed(
        new LinchpinEvent.WindowClosed(
            state.name,
            state.window,
            count,
            timed ? Instant.ofEpochMilli(windowing.start(slot)) : null,
            timed ? Instant.ofEpochMilli(windowing.end(slot)) : null,
            view.summary()));

    long overdue = timed && windowing.clock() == Clock.ARRIVAL ? now - windowing.end(slot) : 0;
    meters.windowTook(
        TimeUnit.MILLISECONDS.toNanos(Math.max(overdue, 0)) + System.nanoTime() - began);
    meters.add(JobCounter.WINDOWS, 1);
    meters.add(JobCounter.REBUILDS, graph.rebuilds() - rebuilds);
    answer(state, state.window);
  }

  /** Answers the questions that wait for this window or an earlier one. */
  void answer(GraphState state, long upTo) throws IOException {
    if (!state.hasQuestions()) {
      return;
    }
    for (Question question : state.takeQuestions(upTo)) {
      if (state.window < 0) {
        writer.answered(Answers.noWindow(question));
      } else {
        GraphView view = new GraphView(settings, state, state.graph.managed().view());
        cache.makeRoom(state, GraphState.namedBy(question));
        writer.answered(view.answer(question));
      }
      meters.add(JobCounter.ANSWERS, 1);
    }
  }
}
