package dev.linchpin.benchmarks;

import static picocli.CommandLine.Help.Visibility.ALWAYS;

import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.measure.Timing;
import dev.linchpin.benchmarks.workload.Workload;
import dev.linchpin.benchmarks.workload.Workloads;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * A round removes edges from the whole shape, trades half of them for others, and puts all back.
 */
@Command(
    name = "shapes",
    description = "The worst window on awkward shapes, with and without events.")
final class ShapesBenchmark implements Runnable {
  @Mixin RunOptions options = new RunOptions();

  @Option(names = "--graph", split = ",", showDefaultValue = ALWAYS, description = Workloads.SYNTAX)
  List<String> graphs = List.of("ring", "wheel", "star", "path", "ladder", "halves");

  @Option(
      names = "--window",
      converter = Positive.class,
      split = ",",
      showDefaultValue = ALWAYS,
      description = "Changes each.")
  List<Integer> windows = List.of(1, 100, 10_000, 100_000);

  @Option(
      names = "--rounds",
      converter = Positive.class,
      description = "Rounds of remove, trade and put back for a row (2).")
  int rounds = 2;

  @Override
  public void run() {
    MarkdownTable table =
        new MarkdownTable(
            "graph",
            "window",
            "recompute ms",
            "mean ms",
            "worst ms",
            "recomputations",
            "with events ms",
            "events each");
    for (String graph : graphs) {
      try (TimedGraph trial = options.load(graph)) {
        // The first round warms up, and checks the counts while the shape is broken.
        windows.forEach(window -> round(trial, window, new Timing(), true));
        for (int window : windows) {
          // On either side of the windows, since a shared machine's speed drifts within seconds.
          double before = trial.recompute();
          Timing silent = measure(trial, window, false);
          double recompute = Math.min(before, trial.recompute());
          Timing loud = measure(trial, window, true);
          table.row(
              trial.workload().name(),
              window,
              recompute,
              silent.mean(),
              silent.worst(),
              silent.worst() / recompute,
              loud.worst(),
              loud.eventsPerWindow());
        }
        trial.check(trial.workload().edges());
      }
    }
  }

  private Timing measure(TimedGraph trial, int window, boolean events) {
    trial.produceEvents(events);
    Timing timing = new Timing();
    for (int i = 0; i < rounds; i++) {
      round(trial, window, timing, false);
    }
    return timing;
  }

  private static void round(TimedGraph trial, int window, Timing timing, boolean check) {
    Workload workload = trial.workload();
    trial.apply(workload.next(window, 0), timing);
    int half = (window + 1) / 2;
    trial.apply(workload.next(half, half), timing);
    if (check) {
      trial.check(workload.edges());
    }
    trial.apply(workload.next(0, window), timing);
  }
}
