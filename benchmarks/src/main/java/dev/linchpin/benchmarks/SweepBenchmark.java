package dev.linchpin.benchmarks;

import static picocli.CommandLine.Help.Visibility.ALWAYS;

import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.measure.Timing;
import dev.linchpin.benchmarks.workload.Workloads;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** With a CSV file, graphs can be measured in separate runs and still share one chart. */
@Command(name = "sweep", description = "Speed-up against window size, and where recomputing wins.")
final class SweepBenchmark implements Runnable {
  @Mixin RunOptions options = new RunOptions();

  @Option(names = "--graph", split = ",", showDefaultValue = ALWAYS, description = Workloads.SYNTAX)
  List<String> graphs = List.of("rmat", "grid");

  @Option(
      names = "--window",
      converter = Positive.class,
      split = ",",
      showDefaultValue = ALWAYS,
      description = "Changes each.")
  List<Integer> windows = List.of(1, 10, 100, 1000, 10_000, 100_000, 1_000_000);

  @Option(names = "--csv", description = "Keep the figures here; other graphs' rows stay.")
  @Nullable Path csv;

  @Option(names = "--svg", description = "Draw the figures, and those in the CSV file, here.")
  @Nullable Path svg;

  @Override
  public void run() {
    SpeedCurves curves = csv == null ? new SpeedCurves() : SpeedCurves.read(csv);
    SpeedTable table = new SpeedTable();
    for (String graph : graphs) {
      try (TimedGraph trial = options.load(graph)) {
        String name = trial.workload().name();
        double recompute = trial.recompute();
        List<SpeedCurves.Point> points = new ArrayList<>();
        for (int window : windows.stream().sorted().toList()) {
          Timing timing = trial.churn(window, options.seconds);
          table.row(name, window, timing, recompute);
          points.add(new SpeedCurves.Point(window, timing.mean(), recompute));
        }
        trial.check(trial.workload().edges());
        curves.put(name, points);
      }
    }
    System.out.println();
    MarkdownTable breakEven = new MarkdownTable("graph", "recomputing wins from a window of");
    curves.byGraph().forEach((name, points) -> breakEven.row(name, SpeedCurves.breakEven(points)));
    if (csv != null) {
      SpeedCurves.write(csv, curves.toCsv());
    }
    if (svg != null) {
      SpeedCurves.write(svg, new SpeedChart(curves).toSvg());
    }
  }
}
