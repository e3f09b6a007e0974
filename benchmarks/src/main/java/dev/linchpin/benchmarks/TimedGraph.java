package dev.linchpin.benchmarks;

import dev.linchpin.benchmarks.baseline.Counts;
import dev.linchpin.benchmarks.baseline.FlatGraph;
import dev.linchpin.benchmarks.baseline.HopcroftTarjan;
import dev.linchpin.benchmarks.measure.EventSink;
import dev.linchpin.benchmarks.measure.Timing;
import dev.linchpin.benchmarks.workload.Window;
import dev.linchpin.benchmarks.workload.Workload;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The library following a workload. Only {@link DynamicGraph#apply} is timed. */
final class TimedGraph implements AutoCloseable {
  private static final int LEAST_WINDOWS = 3;

  private final Workload workload;
  private final DynamicGraph graph;
  private final EventSink sink = new EventSink();
  private boolean withEvents = true;
  private double loadMillis;

  TimedGraph(Workload workload, DynamicGraph.Builder builder) {
    this.workload = workload;
    this.graph = builder.build();
  }

  Workload workload() {
    return workload;
  }

  /** Applies the whole graph as one window, without events. */
  TimedGraph load() {
    ChangeBatch batch = workload.toBatch(false);
    long start = System.nanoTime();
    graph.apply(batch);
    loadMillis = (System.nanoTime() - start) / 1e6;
    return this;
  }

  double loadMillis() {
    return loadMillis;
  }

  void produceEvents(boolean wanted) {
    withEvents = wanted;
  }

  void apply(Window window, Timing timing) {
    ChangeBatch batch = window.toBatch(false);
    long events = sink.count();
    long rebuilds = graph.rebuilds();
    long start = System.nanoTime();
    if (withEvents) {
      graph.apply(batch, sink);
    } else {
      graph.apply(batch);
    }
    long nanos = System.nanoTime() - start;
    timing.record(nanos, sink.count() - events, graph.rebuilds() - rebuilds);
  }

  /** Times windows of half removals and half additions. */
  Timing churn(int size, double seconds) {
    return measure(seconds, () -> workload.next(size), window -> {});
  }

  /** Warms up for half the time, then times windows; what follows each is not timed. */
  Timing measure(double seconds, Supplier<Window> windows, Consumer<Window> after) {
    repeat(seconds / 2, 1, windows, after);
    return repeat(seconds, LEAST_WINDOWS, windows, after);
  }

  /** The baseline's best time on the present graph, in milliseconds. Checks the library too. */
  double recompute() {
    Recomputation recomputed = Recomputation.of(workload);
    require(recomputed.counts());
    return recomputed.millis();
  }

  /** Fails unless the library's counts are those of a graph with these edges. */
  void check(LongList edges) {
    int vertices = workload.vertices();
    require(new HopcroftTarjan(vertices).run(FlatGraph.undirected(vertices, edges)));
  }

  void require(Counts expected) {
    Counts found = Counts.of(graph.summary(), workload.vertices());
    if (!found.equals(expected)) {
      throw new IllegalStateException(
          "wrong answer on " + workload.name() + ": " + found + " instead of " + expected);
    }
  }

  @Override
  public void close() {
    graph.close();
  }

  private Timing repeat(
      double seconds, int least, Supplier<Window> windows, Consumer<Window> after) {
    Timing timing = new Timing();
    long start = System.nanoTime();
    while (timing.windows() < least || System.nanoTime() - start < seconds * 1e9) {
      Window window = windows.get();
      apply(window, timing);
      after.accept(window);
    }
    return timing;
  }
}
