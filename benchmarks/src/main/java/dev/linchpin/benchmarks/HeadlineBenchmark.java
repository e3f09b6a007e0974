package dev.linchpin.benchmarks;

import static picocli.CommandLine.Help.Visibility.ALWAYS;

import dev.linchpin.benchmarks.measure.Timing;
import dev.linchpin.benchmarks.workload.Workloads;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The figures that matter most; it runs when no benchmark is named. */
@Command(
    name = "headline",
    description = "Windows of half removals and half additions, beside recomputing.")
final class HeadlineBenchmark implements Runnable {
  @Mixin RunOptions options = new RunOptions();

  @Option(names = "--graph", split = ",", showDefaultValue = ALWAYS, description = Workloads.SYNTAX)
  List<String> graphs = List.of("rmat", "grid");

  @Option(
      names = "--window",
      converter = Positive.class,
      split = ",",
      showDefaultValue = ALWAYS,
      description = "Changes each.")
  List<Integer> windows = List.of(100, 1000);

  @Override
  public void run() {
    SpeedTable table = new SpeedTable();
    for (String graph : graphs) {
      try (TimedGraph trial = options.load(graph)) {
        for (int window : windows) {
          Timing timing = trial.churn(window, options.seconds);
          table.row(trial.workload().name(), window, timing, trial.recompute());
        }
      }
    }
  }
}
