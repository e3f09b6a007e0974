package dev.linchpin.benchmarks.baseline;

import dev.linchpin.benchmarks.workload.Edges;
import it.unimi.dsi.fastutil.longs.LongList;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.BiconnectivityInspector;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleGraph;

/** JGraphT's inspector on a ready-made graph. It recurses, so it needs a deep stack. */
public final class JGraphTBaseline {
  private final Graph<Integer, DefaultEdge> graph = new SimpleGraph<>(DefaultEdge.class);

  /** Copies the graph, so that no run pays for that. */
  public JGraphTBaseline(int vertices, LongList edges) {
    for (int vertex = 0; vertex < vertices; vertex++) {
      graph.addVertex(vertex);
    }
    for (int i = 0; i < edges.size(); i++) {
      graph.addEdge(Edges.source(edges.getLong(i)), Edges.target(edges.getLong(i)));
    }
  }

  /** Searches the whole graph. */
  public Counts run() {
    BiconnectivityInspector<Integer, DefaultEdge> inspector = new BiconnectivityInspector<>(graph);
    return new Counts(
        graph.edgeSet().size(),
        inspector.getConnectedComponents().size(),
        inspector.getConnectedComponents().stream()
            .mapToInt(component -> component.vertexSet().size())
            .max()
            .orElse(0),
        (int) inspector.getBlocks().stream().filter(block -> block.vertexSet().size() > 2).count(),
        inspector.getBridges().size(),
        inspector.getCutpoints().size());
  }
}
