package dev.linchpin.benchmarks.directed;

import dev.linchpin.benchmarks.baseline.FlatGraph;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.workload.Edges;
import dev.linchpin.benchmarks.workload.Workload;
import dev.linchpin.benchmarks.workload.Workloads;
import dev.linchpin.core.Analysis;
import dev.linchpin.core.DynamicGraph;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.List;
import java.util.function.LongUnaryOperator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Strongly connected components beside Tarjan's algorithm. */
@Command(name = "scc", description = "Strongly connected components beside Tarjan's algorithm.")
public final class SccBenchmark implements Runnable {
  private static final String LAYERED = "layered:";
  private static final int LAYERS = 64;

  @Mixin BaselineComparison comparison = new BaselineComparison();

  @Option(
      names = "--graph",
      split = ",",
      description = {
        Workloads.SYNTAX,
        "layered:GRAPH has no giant SCC: of 64 layers of vertices, edges lead from later ones to"
            + " earlier, and either way inside one (rmat,layered:rmat,grid)."
      })
  List<String> graphs = List.of("rmat", LAYERED + "rmat", "grid");

  @Override
  public void run() {
    MarkdownTable table = BaselineComparison.table("Tarjan");
    for (String graph : graphs) {
      comparison.run(
          scenario(graph), DynamicGraph.builder().directed(true).analyses(Analysis.SCC), table);
    }
  }

  private BaselineComparison.Scenario scenario(String graph) {
    if (!graph.startsWith(LAYERED)) {
      Workload workload = Workloads.directed(graph, comparison.seed);
      return scenario(workload.name(), workload, LongUnaryOperator.identity());
    }
    Workload workload = Workloads.undirected(graph.substring(LAYERED.length()), comparison.seed);
    int width = Math.max(1, workload.vertices() / LAYERS);
    return scenario(LAYERED + workload.name(), workload, link -> layered(link, width));
  }

  private static BaselineComparison.Scenario scenario(
      String name, Workload workload, LongUnaryOperator orient) {
    return new BaselineComparison.Scenario(
        name,
        workload,
        orient,
        () -> {
          LongArrayList arcs = new LongArrayList(workload.edges());
          arcs.replaceAll(orient);
          return new TarjanBaseline(FlatGraph.directed(workload.vertices(), arcs));
        });
  }

  private static long layered(long link, int width) {
    int earlier = Edges.source(link);
    int later = Edges.target(link);
    boolean forward = earlier / width == later / width && Edges.weight(link) % 2 == 0;
    return forward ? link : Edges.arc(later, earlier);
  }
}
