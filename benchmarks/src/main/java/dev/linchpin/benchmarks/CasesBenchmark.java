package dev.linchpin.benchmarks;

import static picocli.CommandLine.Help.Visibility.ALWAYS;

import dev.linchpin.benchmarks.measure.Timing;
import dev.linchpin.benchmarks.workload.PaperCases;
import dev.linchpin.benchmarks.workload.PaperCases.Kind;
import dev.linchpin.benchmarks.workload.Window;
import dev.linchpin.benchmarks.workload.Workloads;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The three cases of Haryan et al. Every batch is undone, untimed, before the next. The batches are
 * counted and not timed out, so that every engine gets the same ones.
 */
@Command(name = "cases", description = "Insertions, non-tree deletions and tree deletions apart.")
final class CasesBenchmark implements Runnable {
  private static final int CHANGES_A_ROW = 20_000;
  private static final int LEAST_BATCHES = 2;
  private static final int MOST_BATCHES = 100;

  @Mixin RunOptions options = new RunOptions();

  @Option(names = "--graph", split = ",", showDefaultValue = ALWAYS, description = Workloads.SYNTAX)
  List<String> graphs = List.of("rmat", "grid");

  @Option(
      names = "--window",
      converter = Positive.class,
      split = ",",
      showDefaultValue = ALWAYS,
      description = "Changes each.")
  List<Integer> windows = List.of(100, 1000, 10_000, 100_000);

  @Option(names = "--case", split = ",", description = "${COMPLETION-CANDIDATES} (all).")
  List<Kind> kinds = List.of(Kind.values());

  @Option(names = "--export", description = "Also write each graph and its batches in this folder.")
  @Nullable Path export;

  @Override
  public void run() {
    warmUp();
    SpeedTable table = new SpeedTable();
    for (String graph : graphs) {
      PaperCases cases = new PaperCases(options.workload(graph), options.seed);
      CaseFiles files = export == null ? null : new CaseFiles(export, cases);
      try (TimedGraph trial = new TimedGraph(cases.graph(), options.builder()).load()) {
        double recompute = trial.recompute();
        // An engine may take short cuts until its first deletion.
        replay(trial, List.of(cases.next(Kind.NON_TREE, 1)));
        for (Kind kind : kinds.stream().sorted().toList()) {
          for (int window : windows) {
            int count = Math.max(LEAST_BATCHES, Math.min(MOST_BATCHES, CHANGES_A_ROW / window));
            List<Window> batches =
                Stream.generate(() -> cases.next(kind, window)).limit(count).toList();
            String name = cases.graph().name() + " " + kind;
            table.row(name, batches.get(0).size(), replay(trial, batches), recompute);
            if (files != null) {
              files.write(kind + "-" + window, batches);
            }
          }
        }
        trial.check(cases.graph().edges());
      }
    }
  }

  private static Timing replay(TimedGraph trial, List<Window> batches) {
    Timing timing = new Timing();
    for (Window batch : batches) {
      trial.apply(batch, timing);
      trial.apply(batch.inverse(), new Timing());
    }
    return timing;
  }

  /** On other graphs, since warming up on the measured one would change its tree. */
  private void warmUp() {
    for (String graph : List.of("rmat:15", "grid:200")) {
      try (TimedGraph trial = options.load(graph)) {
        for (int window : new int[] {20_000, 500}) {
          trial.churn(window, options.seconds / 6);
        }
      }
    }
  }
}
