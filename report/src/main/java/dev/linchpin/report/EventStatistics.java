package dev.linchpin.report;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a first pass over the events tells: the graphs, their sizes, and where their events lie. */
final class EventStatistics {
  static final int MAX_GRAPHS = 100_000;

  static final class Graph {
    final String name;
    long events;
    long firstWindow = Long.MAX_VALUE;
    long lastWindow = Event.NONE;
    long mostVertices;
    // By file, the first window of the graph in it, and the last.
    private final Map<Path, long[]> windows = new LinkedHashMap<>(2);

    private Graph(String name) {
      this.name = name;
    }

    /** Part files are ordered by their windows, since a restart changes their names. */
    List<Path> files() {
      return windows.keySet().stream()
          .sorted(Comparator.comparing(windows::get, Arrays::compare))
          .toList();
    }
  }

  private final Map<String, Graph> graphs = new HashMap<>();
  private final @Nullable String only;
  long rejected;

  /** With a name, other graphs are passed over. */
  EventStatistics(@Nullable String only) {
    this.only = only;
  }

  void add(Path file, Event event) {
    rejected += event.type.equals("input.rejected") ? 1 : 0;
    if (!event.isOfGraph()
        || (only != null && !only.equals(event.graph))
        || (graphs.size() == MAX_GRAPHS && !graphs.containsKey(event.graph))) {
      return;
    }
    Graph graph = graphs.computeIfAbsent(event.graph, Graph::new);
    graph.events++;
    graph.windows.computeIfAbsent(file, first -> new long[] {event.window, 0})[1] = event.window;
    if (event.closesWindow()) {
      graph.firstWindow = Math.min(graph.firstWindow, event.window);
      graph.lastWindow = Math.max(graph.lastWindow, event.window);
      graph.mostVertices = Math.max(graph.mostVertices, event.count("vertices"));
    }
  }

  boolean sawGraph() {
    return !graphs.isEmpty();
  }

  /** The graphs that have a closed window, those with the most events first. */
  List<Graph> graphs() {
    return graphs.values().stream()
        .filter(graph -> graph.lastWindow >= 0)
        .sorted(Comparator.<Graph>comparingLong(g -> -g.events).thenComparing(g -> g.name))
        .toList();
  }
}
