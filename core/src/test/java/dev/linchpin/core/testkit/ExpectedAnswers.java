package dev.linchpin.core.testkit;

import dev.linchpin.core.ComponentStats;
import dev.linchpin.core.Outage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.alg.shortestpath.BFSShortestPath;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.MaskSubgraph;

/** Paths, outages and counts by brute force: take things away, and search everything again. */
public final class ExpectedAnswers {
  private final ModelGraph model;
  private final RecomputedGraph truth;

  public ExpectedAnswers(Oracle oracle) {
    model = oracle.model();
    truth = oracle.truth();
  }

  public List<String> path(String from, String to) {
    var toGoal = new BFSShortestPath<>(truth.links).getPaths(to);
    List<String> path = new ArrayList<>();
    for (String at = toGoal.getPath(from) == null ? null : from; at != null; ) {
      path.add(at);
      double nearer = toGoal.getWeight(at) - 1;
      at =
          Graphs.neighborListOf(truth.links, at).stream()
              .filter(next -> toGoal.getWeight(next) == nearer)
              .min(Ids.ORDER)
              .orElse(null);
    }
    return path;
  }

  public Outage whatIfVertices(List<String> failed, String root, int limit) {
    return outage(new MaskSubgraph<>(truth.links, failed::contains, link -> false), root, limit);
  }

  public Outage whatIfEdges(List<String> ends, String root, int limit) {
    Map<DefaultEdge, Integer> left = new HashMap<>();
    for (int i = 0; i < ends.size(); i += 2) {
      DefaultEdge link = truth.links.getEdge(ends.get(i), ends.get(i + 1));
      if (link != null) {
        left.put(link, left.getOrDefault(link, truth.copiesOf(link)) - 1);
      }
    }
    return outage(
        new MaskSubgraph<>(truth.links, v -> false, link -> left.getOrDefault(link, 1) <= 0),
        root,
        limit);
  }

  public ComponentStats stats(long id, Set<String> members) {
    return new ComponentStats(
        id,
        members.size(),
        model.edges.keySet().stream().filter(members::containsAll).count(),
        (int) truth.bridges.stream().filter(members::containsAll).count(),
        (int) truth.cutVertices.stream().filter(members::contains).count());
  }

  private Outage outage(Graph<String, DefaultEdge> remains, String root, int limit) {
    List<Set<String>> parts = new ConnectivityInspector<>(remains).connectedSets();
    Set<String> cutOff = new TreeSet<>(Ids.ORDER);
    for (Set<String> whole : new ConnectivityInspector<>(truth.links).connectedSets()) {
      Stream<Set<String>> own = parts.stream().filter(whole::containsAll);
      if (root == null) {
        own.sorted(
                Comparator.comparingInt((Set<String> part) -> -part.size())
                    .thenComparing(part -> Collections.min(part, Ids.ORDER), Ids.ORDER))
            .skip(1)
            .forEach(cutOff::addAll);
      } else if (whole.contains(root)) {
        own.filter(part -> !part.contains(root)).forEach(cutOff::addAll);
      }
    }
    return new Outage(cutOff.size(), cutOff.stream().limit(limit).toList());
  }
}
