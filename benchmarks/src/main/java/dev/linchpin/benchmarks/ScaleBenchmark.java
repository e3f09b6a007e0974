package dev.linchpin.benchmarks;

import static picocli.CommandLine.Help.Visibility.ALWAYS;

import dev.linchpin.benchmarks.measure.Heap;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.measure.Timing;
import dev.linchpin.benchmarks.workload.Workload;
import dev.linchpin.benchmarks.workload.Workloads;
import java.lang.ref.Reference;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The library's heap is what a full collection frees once the library is dropped. */
@Command(
    name = "scale",
    description =
        "Heap and time as the graph grows; --graph rmat,rmat:23:10 reaches 84 million edges.")
final class ScaleBenchmark implements Runnable {
  @Mixin RunOptions options = new RunOptions();

  @Option(names = "--graph", split = ",", showDefaultValue = ALWAYS, description = Workloads.SYNTAX)
  List<String> graphs = List.of("rmat");

  @Option(
      names = "--window",
      converter = Positive.class,
      showDefaultValue = ALWAYS,
      description = "Changes each.")
  int window = 1000;

  private record Result(double loadMillis, Timing timing, double recompute, long heap) {}

  @Override
  public void run() {
    MarkdownTable table =
        new MarkdownTable(
            "graph",
            "edges",
            "heap MB",
            "bytes an edge",
            "load ns an edge",
            "window ms",
            "recompute ms",
            "speed-up");
    for (String graph : graphs) {
      Workload workload = options.workload(graph);
      Result result = measure(workload);
      double bytes = (double) (result.heap() - Heap.used());
      int edges = workload.edgeCount();
      table.row(
          workload.name(),
          edges,
          bytes / 1e6,
          bytes / edges,
          1e6 * result.loadMillis() / edges,
          result.timing().mean(),
          result.recompute(),
          MarkdownTable.times(result.recompute() / result.timing().mean()));
    }
  }

  private Result measure(Workload workload) {
    try (TimedGraph trial = new TimedGraph(workload, options.builder()).load()) {
      Timing timing = trial.churn(window, options.seconds);
      try {
        return new Result(trial.loadMillis(), timing, trial.recompute(), Heap.used());
      } finally {
        Reference.reachabilityFence(trial);
      }
    }
  }
}
