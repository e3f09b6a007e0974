package dev.linchpin.benchmarks;

import static picocli.CommandLine.Help.Visibility.ALWAYS;

import dev.linchpin.benchmarks.measure.Timing;
import dev.linchpin.benchmarks.workload.Workload;
import dev.linchpin.benchmarks.workload.Workloads;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** After each window as many random edges go, untimed, so that the graph keeps its size. */
@Command(name = "additions", description = "Windows of additions alone.")
final class AdditionsBenchmark implements Runnable {
  @Mixin RunOptions options = new RunOptions();

  @Option(names = "--graph", split = ",", showDefaultValue = ALWAYS, description = Workloads.SYNTAX)
  List<String> graphs = List.of("rmat");

  @Option(
      names = "--window",
      converter = Positive.class,
      showDefaultValue = ALWAYS,
      description = "Changes each.")
  int window = 100_000;

  @Override
  public void run() {
    SpeedTable table = new SpeedTable();
    for (String graph : graphs) {
      try (TimedGraph trial = options.load(graph)) {
        Workload workload = trial.workload();
        Runnable makeRoom = () -> trial.apply(workload.next(window, 0), new Timing());
        makeRoom.run();
        Timing timing =
            trial.measure(options.seconds, () -> workload.next(0, window), added -> makeRoom.run());
        table.row(workload.name(), window, timing, trial.recompute());
      }
    }
  }
}
