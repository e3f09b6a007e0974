package dev.linchpin.core.testkit;

import static dev.linchpin.core.internal.change.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.graph.GraphOptions;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What changes mean, applied one by one in the most obvious way. */
public final class ModelGraph {
  public record Edge(int copies, double weight, long time) {}

  public final GraphOptions options;
  public final Set<String> vertices = new LinkedHashSet<>();
  public final Map<List<String>, Edge> edges = new LinkedHashMap<>();

  public ModelGraph(GraphOptions options) {
    this.options = options;
  }

  public void apply(StreamWindow window) {
    window.changes().forEach(this::apply);
    edges.values().removeIf(edge -> edge.time() != NO_TIME && edge.time() < window.expireBefore());
    if (options.dropIsolated()) {
      vertices.clear();
      edges.keySet().forEach(vertices::addAll);
    }
  }

  private void apply(StreamWindow.Change change) {
    String a = change.source();
    String b = change.target();
    List<String> key = options.directed() ? List.of(a, b) : Ids.link(a, b);
    Edge old = edges.get(key);
    switch (change.op()) {
      case ADD -> {
        vertices.addAll(key);
        int copies = old != null && options.parallelEdges() ? old.copies() + 1 : 1;
        if (!a.equals(b)) {
          edges.put(key, new Edge(copies, change.weight(), change.time()));
        }
      }
      case REMOVE -> {
        if (old != null && old.copies() > 1) {
          edges.put(key, new Edge(old.copies() - 1, old.weight(), old.time()));
        } else {
          edges.remove(key);
        }
      }
      case ADD_VERTEX -> vertices.add(a);
      case REMOVE_VERTEX -> {
        vertices.remove(a);
        edges.keySet().removeIf(ends -> ends.contains(a));
      }
    }
  }
}
