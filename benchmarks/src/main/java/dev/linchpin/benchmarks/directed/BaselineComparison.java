package dev.linchpin.benchmarks.directed;

import dev.linchpin.benchmarks.measure.EventSink;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.measure.Timing;
import dev.linchpin.benchmarks.workload.Edges;
import dev.linchpin.benchmarks.workload.Window;
import dev.linchpin.benchmarks.workload.Workload;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import picocli.CommandLine.Option;

/** Times the library, events included, beside a {@link Baseline}, and checks that they agree. */
final class BaselineComparison {
  private static final int LEAST_WINDOWS = 3;
  private static final int BASELINE_RUNS = 5;

  @Option(names = "--window", split = ",", description = "Changes each, half removals (1000).")
  List<Integer> windows = List.of(1000);

  @Option(names = "--threads", description = "Threads of the library (2).")
  int threads = 2;

  @Option(names = "--seconds", description = "Time for a row, after half as much to warm up (3).")
  double seconds = 3;

  @Option(names = "--seed", description = "Seed of the graph and its changes (1).")
  long seed = 1;

  /**
   * A graph and its stream.
   *
   * @param orient gives the edge that the library sees for each of the workload's
   * @param baseline lays out the present graph
   */
  record Scenario(
      String name, Workload workload, LongUnaryOperator orient, Supplier<Baseline> baseline) {}

  static MarkdownTable table(String baseline) {
    return new MarkdownTable(
        "graph",
        "window",
        baseline + " ms",
        "mean ms",
        "speed-up",
        "worst ms",
        "first ms",
        "rebuilt",
        "events each",
        "answer");
  }

  void run(Scenario scenario, DynamicGraph.Builder builder, MarkdownTable table) {
    try (DynamicGraph graph = builder.threads(threads).build()) {
      ChangeBatch whole = new ChangeBatch();
      for (int vertex = 0; vertex < scenario.workload().vertices(); vertex++) {
        whole.addVertex(vertex);
      }
      graph.apply(append(scenario, new Window(LongList.of(), scenario.workload().edges()), whole));
      for (int size : windows) {
        double first = repeat(scenario, graph, size, 1, 0).mean();
        repeat(scenario, graph, size, 1, seconds / 2);
        Timing timing = repeat(scenario, graph, size, LEAST_WINDOWS, seconds);
        Baseline baseline = scenario.baseline().get();
        double recompute = bestMillis(baseline);
        String found = baseline.answerOf(graph.summary());
        if (!found.equals(baseline.answer())) {
          throw new IllegalStateException(
              "wrong answer on " + scenario.name() + ": " + found + ", not " + baseline.answer());
        }
        table.row(
            scenario.name(),
            size,
            recompute,
            timing.mean(),
            MarkdownTable.times(recompute / timing.mean()),
            timing.worst(),
            first,
            timing.rebuilds() + "/" + timing.windows(),
            timing.eventsPerWindow(),
            found);
      }
    }
  }

  private static Timing repeat(
      Scenario scenario, DynamicGraph graph, int size, int least, double seconds) {
    Timing timing = new Timing();
    long began = System.nanoTime();
    while (timing.windows() < least || System.nanoTime() - began < seconds * 1e9) {
      ChangeBatch batch = append(scenario, scenario.workload().next(size), new ChangeBatch());
      EventSink sink = new EventSink();
      long rebuilds = graph.rebuilds();
      long start = System.nanoTime();
      graph.apply(batch, sink);
      long nanos = System.nanoTime() - start;
      timing.record(nanos, sink.count(), graph.rebuilds() - rebuilds);
    }
    return timing;
  }

  private static ChangeBatch append(Scenario scenario, Window window, ChangeBatch batch) {
    for (int i = 0; i < window.removed().size(); i++) {
      long edge = scenario.orient().applyAsLong(window.removed().getLong(i));
      batch.remove(Edges.source(edge), Edges.target(edge));
    }
    for (int i = 0; i < window.added().size(); i++) {
      long edge = scenario.orient().applyAsLong(window.added().getLong(i));
      batch.add(Edges.source(edge), Edges.target(edge), KruskalBaseline.weight(edge));
    }
    return batch;
  }

  private static double bestMillis(Baseline baseline) {
    long best = Long.MAX_VALUE;
    for (int i = 0; i < BASELINE_RUNS; i++) {
      long start = System.nanoTime();
      baseline.run();
      best = Math.min(best, System.nanoTime() - start);
    }
    return best / 1e6;
  }
}
