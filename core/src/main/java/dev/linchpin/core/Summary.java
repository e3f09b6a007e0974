package dev.linchpin.core;

import com.esotericsoftware.kryo.DefaultSerializer;
import dev.linchpin.core.internal.kryo.SummaryKryoSerializer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The counts of a graph. Those of an analysis that is not run are zero. {@link #counts} has every
 * count by its name, also those that have no accessor.
 *
 * @param edges distinct edges; in a directed graph, opposite edges count as two
 * @param blocks biconnected groups of three or more vertices
 * @param named the counts of the graph and of the analyses that run, in the order of JSON
 */
@DefaultSerializer(SummaryKryoSerializer.class)
public record Summary(
    int vertices,
    long edges,
    int components,
    int largestComponent,
    int blocks,
    int bridges,
    int cutVertices,
    int sccs,
    int largestScc,
    int forestEdges,
    double forestWeight,
    List<Count> named) {
  // Users' Flink state holds this record by its components. So a new count gets no component, and
  // each component has a type that Flink serializes without Kryo.

  /** One count, under its name in JSON. */
  public record Count(String name, double value) {}

  /** State of an earlier release has null for the named counts, which are then the others. */
  public Summary {
    if (named == null) {
      named =
          List.of(
              new Count("vertices", vertices),
              new Count("edges", (double) edges),
              new Count("components", components),
              new Count("largest_component", largestComponent),
              new Count("blocks", blocks),
              new Count("bridges", bridges),
              new Count("cut_vertices", cutVertices),
              new Count("sccs", sccs),
              new Count("largest_scc", largestScc),
              new Count("forest_edges", forestEdges),
              new Count("forest_weight", forestWeight));
    }
  }

  /** The summary of these counts, in the map's order. */
  public static Summary of(Map<String, Number> counts) {
    List<Count> named = new ArrayList<>(counts.size());
    counts.forEach((name, value) -> named.add(new Count(name, value.doubleValue())));
    return new Summary(
        counts.getOrDefault("vertices", 0).intValue(),
        counts.getOrDefault("edges", 0).longValue(),
        counts.getOrDefault("components", 0).intValue(),
        counts.getOrDefault("largest_component", 0).intValue(),
        counts.getOrDefault("blocks", 0).intValue(),
        counts.getOrDefault("bridges", 0).intValue(),
        counts.getOrDefault("cut_vertices", 0).intValue(),
        counts.getOrDefault("sccs", 0).intValue(),
        counts.getOrDefault("largest_scc", 0).intValue(),
        counts.getOrDefault("forest_edges", 0).intValue(),
        counts.getOrDefault("forest_weight", 0).doubleValue(),
        List.copyOf(named));
  }

  /** The {@link #named} counts as a map, such as {@code two_edge_components} to 5. */
  public Map<String, Number> counts() {
    Map<String, Number> counts = new LinkedHashMap<>();
    for (Count count : named) {
      counts.put(
          count.name,
          switch (count.name) {
            case "edges" -> edges;
            case "forest_weight" -> forestWeight;
            default -> (int) count.value;
          });
    }
    return Collections.unmodifiableMap(counts);
  }
}
