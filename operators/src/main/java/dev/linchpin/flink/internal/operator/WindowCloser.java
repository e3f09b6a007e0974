package dev.linchpin.flink.internal.operator;

import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.GraphListener;
import dev.linchpin.core.Summary;
import dev.linchpin.core.internal.change.ChangeColumns;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.config.Windowing.Clock;
import dev.linchpin.flink.internal.output.Answers;
import dev.linchpin.flink.internal.output.EventOutput;
import dev.linchpin.flink.internal.output.TableWriters;
import dev.linchpin.flink.internal.state.GraphState;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Applies windows to graphs, answers questions between them, and writes the events of both. */
final class WindowCloser {
  private final Windowing windowing;
  private final GraphCache cache;
  private final EventOutput.Writer writer;
  private final TableWriters tables;
  private final GraphListener listener;
  private final Meters meters;

  WindowCloser(
      Windowing windowing,
      GraphCache cache,
      EventOutput.Writer writer,
      TableWriters tables,
      Meters meters) {
    this.windowing = windowing;
    this.cache = cache;
    this.writer = writer;
    this.tables = tables;
    this.listener = tables.beside(writer);
    this.meters = meters;
  }

  void close(GraphState state, long slot, long now) throws IOException {
    long began = System.nanoTime();
    boolean initial = slot == Windowing.INITIAL_SLOT;
    boolean timed = !initial && windowing.clock() != Clock.COUNT;
    DynamicGraph graph = state.graph.get();
    ChangeColumns changes = state.open.take(slot, rows -> cache.makeRoomToGather(state, rows));
    if (timed && windowing.clock() == Clock.EVENT) {
      changes = inTimeOrder(changes);
    }
    if (timed && windowing.ttl() > 0) {
      changes.setExpireBefore(windowing.end(slot) - windowing.ttl());
    }

    cache.makeRoom(state, changes);
    state.window = initial ? 0 : Math.max(state.window, 0) + 1;
    state.closedSlot = slot;
    int count = changes.size();
    long rebuilds = graph.rebuilds();
    writer.beginWindow(state.name, state.window);
    tables.beginWindow(state.name, state.window);
    Summary summary = state.graph.apply(changes, listener);
    tables.endWindow();
    writer.closed(
        new LinchpinEvent.WindowClosed(
            state.name,
            state.window,
            count,
            timed ? Instant.ofEpochMilli(windowing.start(slot)) : null,
            timed ? Instant.ofEpochMilli(windowing.end(slot)) : null,
            summary),
        graph.counts());

    if (windowing.ttl() > 0) {
      state.oldestEdgeTime = graph.oldestEdgeTime().orElse(ChangeColumns.NO_TIME);
    }
    if (!initial && windowing.clock() == Clock.COUNT) {
      // The end of the input can close a window that is not full.
      state.position = Math.max(state.position, windowing.end(slot));
    }
    long overdue = timed && windowing.clock() == Clock.ARRIVAL ? now - windowing.end(slot) : 0;
    meters.windowTook(
        TimeUnit.MILLISECONDS.toNanos(Math.max(overdue, 0)) + System.nanoTime() - began);
    meters.add(Total.WINDOWS, 1);
    meters.add(Total.REBUILDS, graph.rebuilds() - rebuilds);
    answer(state, state.window);
  }

  /** Answers the questions that wait for this window or an earlier one. */
  void answer(GraphState state, long upTo) throws IOException {
    if (!state.hasQuestions()) {
      return;
    }
    for (Question question : state.takeQuestions(upTo)) {
      if (state.window < 0) {
        writer.answered(Answers.noWindow(question), Map.of());
      } else {
        DynamicGraph graph = state.graph.get();
        cache.makeRoom(state, GraphState.namedBy(question));
        writer.answered(Answers.of(question, graph, state.window), graph.counts());
      }
      meters.add(Total.ANSWERS, 1);
    }
  }

  /** Changes with one time keep their input order. */
  private static ChangeColumns inTimeOrder(ChangeColumns changes) {
    int ordered = 1;
    while (ordered < changes.size() && changes.time(ordered - 1) <= changes.time(ordered)) {
      ordered++;
    }
    if (ordered >= changes.size()) {
      return changes;
    }
    int[] rows = new int[changes.size()];
    Arrays.setAll(rows, row -> row);
    IntArrays.mergeSort(rows, (a, b) -> Long.compare(changes.time(a), changes.time(b)));
    ChangeColumns sorted = new ChangeColumns();
    for (int row : rows) {
      sorted.append(changes, row);
    }
    return sorted;
  }
}
