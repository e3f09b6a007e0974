package dev.linchpin.benchmarks.directed;

import dev.linchpin.benchmarks.MarkdownTable;
import dev.linchpin.benchmarks.baseline.FlatGraph;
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

  @Mixin Race race = new Race();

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
    MarkdownTable table = Race.table("Tarjan");
    for (String graph : graphs) {
      race.run(course(graph), DynamicGraph.builder().directed(true).analyses(Analysis.SCC), table);
    }
  }

  private Race.Course course(String graph) {
    if (!graph.startsWith(LAYERED)) {
      Workload workload = Workloads.directed(graph, race.seed);
      return course(workload.name(), workload, LongUnaryOperator.identity());
    }
    Workload workload = Workloads.undirected(graph.substring(LAYERED.length()), race.seed);
    int width = Math.max(1, workload.vertices() / LAYERS);
    return course(LAYERED + workload.name(), workload, link -> layered(link, width));
  }

  private static Race.Course course(String name, Workload workload, LongUnaryOperator orient) {
    return new Race.Course(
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
