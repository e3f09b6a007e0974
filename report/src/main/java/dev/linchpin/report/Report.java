package dev.linchpin.report;

import dev.linchpin.formats.Inputs;
import dev.linchpin.formats.reading.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes the page of a run. */
public final class Report {
  private static final int MAX_GRAPHS = 8;

  private final String name;
  private final Path events;
  private final Notes notes = new Notes();

  private Report(String name, Path events) {
    this.name = name;
    this.events = events;
  }

  /**
   * Returns the page as HTML.
   *
   * @param events a file or a folder of them, which is read more than once
   * @param name what the page and messages call the events
   * @param graph the one graph to show; if null, those with the most events
   */
  public static String html(Path events, String name, @Nullable String graph) throws IOException {
    Report report = new Report(name, events);
    List<GraphTimeline> timelines = report.replay(report.chooseGraphs(graph));
    // The page is passed on to others, who need not learn its maker's folders.
    String title = name.replaceFirst(".*[/\\\\](?=.)", "");
    return new Page(title, timelines, report.notes).html();
  }

  private List<EventStatistics.Graph> chooseGraphs(@Nullable String only) throws IOException {
    EventStatistics statistics = new EventStatistics(only);
    boolean whole = true;
    for (Path file : Inputs.list(events)) {
      whole &= EventFiles.read(file, nameOf(file), event -> statistics.add(file, event));
    }
    List<EventStatistics.Graph> graphs = statistics.graphs();
    if (graphs.isEmpty() && statistics.sawGraph()) {
      throw new InputException(
          name, "no window.closed event; a run with --emit must keep 'window'");
    }
    if (graphs.isEmpty() && only != null) {
      throw new InputException(name, "no events of the graph '" + only + "'");
    }
    notes.addIf(
        graphs.size() > MAX_GRAPHS,
        "Of %,d%s graphs, the %d with the most events are shown; --graph chooses another.",
        graphs.size(),
        graphs.size() == EventStatistics.MAX_GRAPHS ? " or more" : "",
        MAX_GRAPHS);
    notes.addIf(
        statistics.rejected > 0, "The run rejected %,d of its input records.", statistics.rejected);
    notes.addIf(!whole, "An event that is cut off at the end of its file was passed over.");
    return graphs.subList(0, Math.min(MAX_GRAPHS, graphs.size()));
  }

  /** Graphs whose events lie in the same files, in the same order, share a pass. */
  private List<GraphTimeline> replay(List<EventStatistics.Graph> graphs) throws IOException {
    long memory = Runtime.getRuntime().maxMemory() / 4 * 3;
    long allEvents = graphs.stream().mapToLong(graph -> graph.events).sum();
    List<GraphTimeline> timelines = new ArrayList<>();
    Map<List<Path>, Map<String, GraphTimeline>> passes = new LinkedHashMap<>();
    for (EventStatistics.Graph graph : graphs) {
      double share = (0.9 * graph.events) / allEvents + 0.1 / graphs.size();
      GraphTimeline timeline = new GraphTimeline(graph, graphs.size(), (long) (memory * share));
      timelines.add(timeline);
      passes.computeIfAbsent(graph.files(), files -> new HashMap<>()).put(graph.name, timeline);
    }
    for (Map.Entry<List<Path>, Map<String, GraphTimeline>> pass : passes.entrySet()) {
      Consumer<Event> replay =
          event -> {
            GraphTimeline timeline = pass.getValue().get(event.graph);
            if (timeline != null && event.isOfGraph()) {
              timeline.add(event);
            }
          };
      for (Path file : pass.getKey()) {
        EventFiles.read(file, nameOf(file), replay);
      }
    }
    return timelines;
  }

  private String nameOf(Path file) {
    return file.equals(events) ? name : file.toString();
  }
}
