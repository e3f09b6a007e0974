package dev.linchpin.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a first pass over the events tells: the graphs, their sizes, and where their events lie. */
final class EventStatistics {
  static final int MAX_GRAPHS = 100_000;

  /** The windows of one graph in one file. */
  private static final class Span {
    final Path file;
    final long first;
    long last;

    Span(Path file, long first) {
      this.file = file;
      this.first = first;
    }
  }

  static final class Graph {
    final String name;
    long events;
    long firstWindow = Long.MAX_VALUE;
    long lastWindow = Event.NONE;
    long mostVertices;
    private final List<Span> spans = new ArrayList<>(1);

    private Graph(String name) {
      this.name = name;
    }

    /** Part files are ordered by their windows, since a restart changes their names. */
    List<Path> files() {
      return spans.stream()
          .sorted(
              Comparator.<Span>comparingLong(span -> span.first)
                  .thenComparingLong(span -> span.last))
          .map(span -> span.file)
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
    if (event.type.equals("input.rejected")) {
      rejected++;
      return;
    }
    if (!event.isOfGraph()
        || (only != null && !only.equals(event.graph))
        || (graphs.size() == MAX_GRAPHS && !graphs.containsKey(event.graph))) {
      return;
    }
    Graph graph = graphs.computeIfAbsent(event.graph, Graph::new);
    graph.events++;
    if (graph.spans.isEmpty() || !graph.spans.get(graph.spans.size() - 1).file.equals(file)) {
      graph.spans.add(new Span(file, event.window));
    }
    graph.spans.get(graph.spans.size() - 1).last = event.window;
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
        .sorted(
            Comparator.<Graph>comparingLong(graph -> -graph.events)
                .thenComparing(graph -> graph.name))
        .toList();
  }
}
