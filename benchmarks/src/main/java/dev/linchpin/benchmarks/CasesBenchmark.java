package dev.linchpin.benchmarks;

import static picocli.CommandLine.Help.Visibility.ALWAYS;

import dev.linchpin.benchmarks.workload.PaperCases;
import dev.linchpin.benchmarks.workload.Workloads;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The three cases of Haryan et al. Every batch is undone, untimed, before the next. */
@Command(name = "cases", description = "Insertions, non-tree deletions and tree deletions apart.")
final class CasesBenchmark implements Runnable {
  @Mixin RunOptions options = new RunOptions();

  @Option(names = "--graph", split = ",", showDefaultValue = ALWAYS, description = Workloads.SYNTAX)
  List<String> graphs = List.of("rmat", "grid");

  @Option(names = "--window", split = ",", showDefaultValue = ALWAYS, description = "Changes each.")
  List<Integer> windows = List.of(100, 1000, 10_000, 100_000);

  @Option(names = "--case", split = ",", description = "${COMPLETION-CANDIDATES} (all).")
  List<PaperCases.Kind> kinds = List.of(PaperCases.Kind.values());

  @Override
  public void run() {
    SpeedTable table = new SpeedTable();
    for (String graph : graphs) {
      try (Trial trial = options.load(graph)) {
        double recompute = trial.recompute();
        PaperCases cases = new PaperCases(trial.workload(), options.seed);
        for (PaperCases.Kind kind : kinds.stream().sorted().toList()) {
          for (int window : windows) {
            Timing timing =
                trial.measure(
                    options.seconds,
                    () -> cases.next(kind, window),
                    batch -> trial.apply(batch.inverse(), new Timing()));
            table.row(trial.workload().name() + " " + kind, window, timing, recompute);
          }
        }
        trial.check(trial.workload().edges());
      }
    }
  }
}
