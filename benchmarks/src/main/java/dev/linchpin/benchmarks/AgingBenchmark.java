package dev.linchpin.benchmarks;

import static picocli.CommandLine.Help.Visibility.ALWAYS;

import dev.linchpin.benchmarks.measure.Timing;
import dev.linchpin.benchmarks.workload.Window;
import dev.linchpin.benchmarks.workload.Workload;
import dev.linchpin.benchmarks.workload.Workloads;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Shows whether a structure decays when it never gets a fresh start. */
@Command(
    name = "aging",
    description = "A graph grown from nothing by the stream, then after long churn.")
final class AgingBenchmark implements Runnable {
  @Mixin RunOptions options = new RunOptions();

  @Option(names = "--graph", split = ",", showDefaultValue = ALWAYS, description = Workloads.SYNTAX)
  List<String> graphs = List.of("rmat", "grid");

  @Option(
      names = "--window",
      converter = Positive.class,
      showDefaultValue = ALWAYS,
      description = "Changes each.")
  int window = 1000;

  @Option(names = "--churn", description = "Changes to age by, as a multiple of the edges (10).")
  double churn = 10;

  @Option(
      names = "--aging-window",
      converter = Positive.class,
      description = "Window while growing and ageing (--window).")
  int agingWindow;

  @Override
  public void run() {
    SpeedTable table = new SpeedTable();
    int step = agingWindow > 0 ? agingWindow : window;
    for (String graph : graphs) {
      Workload workload = options.workload(graph);
      String name = workload.name();
      try (TimedGraph trial = new TimedGraph(workload, options.builder())) {
        Timing growing = grow(trial, step);
        double recompute = trial.recompute();
        table.row(name + ", growing", step, growing, recompute);
        table.row(name + ", grown", window, trial.churn(window, options.seconds), recompute);
        Timing aging = new Timing();
        for (double left = churn * workload.edgeCount(); left > 0; left -= step) {
          trial.apply(workload.next(step), aging);
        }
        Timing aged = trial.churn(window, options.seconds);
        recompute = trial.recompute();
        if (aging.windows() > 0) {
          table.row(name + ", ageing", step, aging, recompute);
        }
        table.row(name + ", aged", window, aged, recompute);
      }
    }
  }

  private static Timing grow(TimedGraph trial, int step) {
    Timing timing = new Timing();
    LongList edges = trial.workload().edges();
    for (int from = 0; from < edges.size(); from += step) {
      LongList added = edges.subList(from, Math.min(edges.size(), from + step));
      trial.apply(new Window(LongList.of(), added), timing);
    }
    return timing;
  }
}
