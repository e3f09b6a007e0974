package dev.linchpin.benchmarks;

import static picocli.CommandLine.Help.Visibility.ALWAYS;

import dev.linchpin.benchmarks.baseline.Counts;
import dev.linchpin.benchmarks.baseline.JGraphTBaseline;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.workload.Workload;
import dev.linchpin.benchmarks.workload.Workloads;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** JGraphT gets a stack of a gigabyte; with the usual one it fails on a few thousand vertices. */
@Command(name = "jgrapht", description = "Beside JGraphT, on graphs small enough for it.")
final class JGraphTBenchmark implements Runnable {
  @Mixin RunOptions options = new RunOptions();

  @Option(names = "--graph", split = ",", showDefaultValue = ALWAYS, description = Workloads.SYNTAX)
  List<String> graphs = List.of("rmat:14", "grid:100");

  @Option(
      names = "--window",
      converter = Positive.class,
      showDefaultValue = ALWAYS,
      description = "Changes each.")
  int window = 100;

  @Override
  public void run() {
    MarkdownTable table =
        new MarkdownTable("graph", "edges", "window", "library ms", "recompute ms", "JGraphT ms");
    for (String graph : graphs) {
      try (TimedGraph trial = options.load(graph)) {
        double library = trial.churn(window, options.seconds).mean();
        double recompute = trial.recompute();
        Object jgrapht =
            CompletableFuture.supplyAsync(
                    () -> timeJGraphT(trial),
                    task -> new Thread(null, task, "jgrapht", 1L << 30).start())
                .join();
        Workload workload = trial.workload();
        table.row(workload.name(), workload.edgeCount(), window, library, recompute, jgrapht);
      }
    }
  }

  private Object timeJGraphT(TimedGraph trial) {
    Workload workload = trial.workload();
    try {
      JGraphTBaseline baseline = new JGraphTBaseline(workload.vertices(), workload.edges());
      double best = Double.MAX_VALUE;
      long began = System.nanoTime();
      do {
        long start = System.nanoTime();
        Counts counts = baseline.run();
        best = Math.min(best, (System.nanoTime() - start) / 1e6);
        trial.require(counts);
      } while (System.nanoTime() - began < options.seconds * 1e9);
      return best;
    } catch (StackOverflowError | OutOfMemoryError e) {
      return e.getClass().getSimpleName();
    }
  }
}
