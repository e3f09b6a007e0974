package dev.linchpin.benchmarks;

import static picocli.CommandLine.Help.Visibility.ALWAYS;

import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.measure.Timing;
import dev.linchpin.benchmarks.workload.Window;
import dev.linchpin.benchmarks.workload.Workload;
import dev.linchpin.benchmarks.workload.Workloads;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Two copies of the graph take each window in turn, so that noise hits both alike. */
@Command(name = "threads", description = "One thread beside several, on the same windows.")
final class ThreadsBenchmark implements Runnable {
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
    String several = options.threads + " threads ms";
    MarkdownTable table =
        new MarkdownTable("graph", "window", "windows", "1 thread ms", several, "gain");
    for (String graph : graphs) {
      Workload workload = options.workload(graph);
      try (TimedGraph one = new TimedGraph(workload, options.builder().threads(1)).load();
          TimedGraph many = new TimedGraph(workload, options.builder()).load()) {
        Timing alone = new Timing();
        Timing together = new Timing();
        compare(one, new Timing(), many, new Timing(), options.seconds);
        compare(one, alone, many, together, 2 * options.seconds);
        one.check(workload.edges());
        many.check(workload.edges());
        String gain = MarkdownTable.times(alone.mean() / together.mean());
        table.row(workload.name(), window, alone.windows(), alone.mean(), together.mean(), gain);
      }
    }
  }

  private void compare(
      TimedGraph one, Timing alone, TimedGraph many, Timing together, double seconds) {
    long start = System.nanoTime();
    do {
      Window next = one.workload().next(window);
      one.apply(next, alone);
      many.apply(next, together);
    } while (System.nanoTime() - start < seconds * 1e9);
  }
}
