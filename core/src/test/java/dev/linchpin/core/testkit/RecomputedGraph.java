package dev.linchpin.core.testkit;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.Summary;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.BiconnectivityInspector;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.alg.connectivity.KosarajuStrongConnectivityInspector;
import org.jgrapht.alg.spanning.KruskalMinimumSpanningTree;
import org.jgrapht.graph.AsWeightedGraph;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.MaskSubgraph;
import org.jgrapht.graph.SimpleDirectedGraph;
import org.jgrapht.graph.SimpleGraph;

/** What JGraphT finds in a graph, from scratch. Analyses that are not run are left empty. */
public final class RecomputedGraph {
  public final Graph<String, DefaultEdge> links = new SimpleGraph<>(DefaultEdge.class);
  public final List<Set<String>> components = new ArrayList<>();
  public final List<Set<String>> blocks = new ArrayList<>();
  public final List<Set<String>> sccs = new ArrayList<>();
  public final List<Set<String>> twoEdge = new ArrayList<>();
  public final Set<List<String>> bridges = new TreeSet<>(Ids.PAIR_ORDER);
  public final Set<String> cutVertices = new TreeSet<>(Ids.ORDER);
  public final Map<List<String>, Double> forest = new TreeMap<>(Ids.PAIR_ORDER);
  public final Set<String> hubs = new TreeSet<>(Ids.ORDER);
  public final Summary summary;

  private final Map<List<String>, Double> weights = new HashMap<>();
  private final Map<List<String>, Integer> copies = new HashMap<>();

  public RecomputedGraph(ModelGraph model) {
    model.vertices.forEach(links::addVertex);
    hubs.addAll(model.hubs);
    model.edges.forEach(
        (ends, edge) -> {
          List<String> link = Ids.link(ends.get(0), ends.get(1));
          links.addEdge(link.get(0), link.get(1));
          weights.merge(link, edge.weight(), Math::min);
          copies.merge(link, model.options.parallelEdges() ? edge.copies() : 0, Integer::sum);
        });
    if (model.options.runs(Analysis.COMPONENTS)) {
      components.addAll(new ConnectivityInspector<>(links).connectedSets());
    }
    if (model.options.runs(Analysis.BICONNECTIVITY)) {
      findBlocks();
    }
    if (model.options.runs(Analysis.SCC)) {
      Graph<String, DefaultEdge> arcs = new SimpleDirectedGraph<>(DefaultEdge.class);
      model.vertices.forEach(arcs::addVertex);
      model.edges.keySet().forEach(ends -> arcs.addEdge(ends.get(0), ends.get(1)));
      sccs.addAll(new KosarajuStrongConnectivityInspector<>(arcs).stronglyConnectedSets());
    }
    if (model.options.runs(Analysis.TWO_EDGE)) {
      findTwoEdge();
    }
    if (model.options.runs(Analysis.FOREST)) {
      findForest();
    }
    BigDecimal weight =
        forest.values().stream().map(BigDecimal::new).reduce(BigDecimal.ZERO, BigDecimal::add);
    summary =
        new Summary(
            model.vertices.size(),
            model.edges.size(),
            components.size(),
            largest(components),
            blocks.size(),
            bridges.size(),
            cutVertices.size(),
            sccs.size(),
            largest(sccs),
            forest.size(),
            Double.parseDouble(weight.toString()),
            null);
  }

  static int largest(List<Set<String>> groups) {
    return groups.stream().mapToInt(Set::size).max().orElse(0);
  }

  /** One, unless the graph has parallel edges. */
  int copiesOf(DefaultEdge link) {
    return Math.max(1, copies.get(ends(link)));
  }

  private List<String> ends(DefaultEdge link) {
    return List.of(links.getEdgeSource(link), links.getEdgeTarget(link));
  }

  private void findBlocks() {
    BiconnectivityInspector<String, DefaultEdge> inspector = new BiconnectivityInspector<>(links);
    cutVertices.addAll(inspector.getCutpoints());
    inspector.getBridges().stream()
        .map(this::ends)
        .filter(link -> copies.get(link) < 2)
        .forEach(bridges::add);
    inspector.getBlocks().stream()
        .map(Graph::vertexSet)
        .filter(block -> block.size() >= 3)
        .forEach(block -> blocks.add(Set.copyOf(block)));
  }

  private void findTwoEdge() {
    Set<DefaultEdge> single = new HashSet<>(new BiconnectivityInspector<>(links).getBridges());
    single.removeIf(link -> copies.get(ends(link)) >= 2);
    twoEdge.addAll(
        new ConnectivityInspector<>(new MaskSubgraph<>(links, v -> false, single::contains))
            .connectedSets());
  }

  /** Each link weighs its place in the documented total order, so the forest is unique. */
  private void findForest() {
    List<DefaultEdge> inOrder = new ArrayList<>(links.edgeSet());
    inOrder.sort(
        Comparator.comparing((DefaultEdge link) -> weights.get(ends(link)))
            .thenComparing(this::ends, Ids.PAIR_ORDER));
    Map<DefaultEdge, Double> places = new HashMap<>();
    inOrder.forEach(link -> places.put(link, (double) places.size()));
    new KruskalMinimumSpanningTree<>(new AsWeightedGraph<>(links, places))
        .getSpanningTree()
        .forEach(link -> forest.put(ends(link), weights.get(ends(link))));
  }
}
