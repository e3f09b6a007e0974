package dev.linchpin.benchmarks.directed;

import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.workload.Workload;
import dev.linchpin.benchmarks.workload.Workloads;
import dev.linchpin.core.Analysis;
import dev.linchpin.core.DynamicGraph;
import java.util.List;
import java.util.function.LongUnaryOperator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The minimum spanning forest beside Kruskal's algorithm. */
@Command(
    name = "forest",
    description = "The minimum spanning forest, weights 1 to 100, beside Kruskal on sorted edges.")
public final class ForestBenchmark implements Runnable {
  @Mixin BaselineComparison comparison = new BaselineComparison();

  @Option(names = "--graph", split = ",", description = Workloads.SYNTAX + " (rmat,grid)")
  List<String> graphs = List.of("rmat", "grid");

  @Override
  public void run() {
    MarkdownTable table = BaselineComparison.table("Kruskal");
    for (String graph : graphs) {
      Workload workload = Workloads.undirected(graph, comparison.seed);
      BaselineComparison.Scenario scenario =
          new BaselineComparison.Scenario(
              workload.name(),
              workload,
              LongUnaryOperator.identity(),
              () -> new KruskalBaseline(workload.vertices(), workload.edges()));
      comparison.run(scenario, DynamicGraph.builder().analyses(Analysis.FOREST), table);
    }
  }
}
