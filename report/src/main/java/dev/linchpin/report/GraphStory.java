package dev.linchpin.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What the page shows of one graph, gathered while its events are replayed. */
final class GraphStory {
  private static final int MAX_FRAMES = 1000;
  private static final int MIN_FRAMES = 10;

  /** A frame costs a sweep over the graph, so a large graph gets fewer. */
  private static final long VERTEX_VISITS = 30_000_000;

  final Census.Graph graph;
  final Series series;
  final BiggestChanges lineage = new BiggestChanges();
  final SearchIndex index = new SearchIndex();
  final List<Frame> frames = new ArrayList<>();
  long windows;
  long changes;

  private final long stride;
  private final long memory;
  private final ReplayedGraph structure = new ReplayedGraph();
  private long lastClosed = Event.NONE;
  private boolean repeated;
  private boolean unclosed;

  /** Why the picture stops; empty while it does not. */
  private String noPicture = "";

  /** One of so many graphs on the page, whose structure may take this many bytes. */
  GraphStory(Census.Graph graph, int graphs, long memory) {
    this.graph = graph;
    this.memory = memory;
    long span = graph.lastWindow - graph.firstWindow + 1;
    long affordable = Math.min(MAX_FRAMES, VERTEX_VISITS / Math.max(1, graph.mostVertices));
    stride = (span - 1) / Math.max(MIN_FRAMES, affordable / graphs) + 1;
    series = new Series(span);
  }

  void add(Event event) {
    if (event.window <= lastClosed || event.window > graph.lastWindow) {
      repeated |= event.window <= lastClosed;
      unclosed |= event.window > graph.lastWindow;
      return;
    }
    lineage.add(event);
    if (event.closesWindow()) {
      close(event);
    } else if (noPicture.isEmpty()) {
      structure.apply(event);
      if (structure.estimatedBytes() > memory) {
        stopPicture(event, "the graph is too large for the memory of this Java process.");
      }
    }
  }

  private void close(Event event) {
    if (event.count("bridges") == Event.NONE) {
      stopPicture(event, "the run did not have the biconnectivity analysis.");
    } else if (!structure.agreesWith(event)) {
      stopPicture(
          event,
          "it needs every block and bridge event from the run's first window on, and some are missing.");
    }
    lastClosed = event.window;
    windows++;
    changes += Math.max(0, event.count("changes"));
    series.add(event);
    if (windows == 1 || (graph.lastWindow - event.window) % stride == 0) {
      frames.add(noPicture.isEmpty() ? draw(event) : Frame.of(event, List.of(), List.of()));
    }
  }

  private Frame draw(Event closed) {
    BlockCutForest forest = new BlockCutForest(structure);
    Sketch sketch = new Sketch(forest);
    index.record(closed.window, forest, sketch);
    return Frame.of(closed, Frame.nodes(forest, sketch), RankedSpot.worst(forest));
  }

  private void stopPicture(Event event, String cause) {
    if (noPicture.isEmpty()) {
      noPicture =
          "There is no picture and there are no weak spots"
              + (windows == 0 ? "" : " from window " + event.window + " on")
              + ": "
              + cause;
    }
  }

  List<String> names() {
    return structure.names;
  }

  String noPicture() {
    return noPicture;
  }

  /** Drops every second frame, and keeps the last. */
  void thinFrames() {
    for (int i = frames.size() - 2; i > 0; i -= 2) {
      frames.remove(i);
    }
  }

  /** What the page leaves out of this graph. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (!noPicture.isEmpty()) {
      notes.add(noPicture);
    }
    if (frames.size() < windows) {
      notes.add(
          String.format(
              Locale.ROOT,
              "The slider stops at %,d of the %,d windows, evenly spread.",
              frames.size(),
              windows));
    }
    if (series.windowsPerPoint > 1) {
      notes.add(
          String.format(
              Locale.ROOT,
              "Each point of a chart covers %,d windows, from their lowest value to their highest.",
              series.windowsPerPoint));
    }
    if (frames.stream().anyMatch(GraphStory::isFolded)) {
      notes.add(
          String.format(
              Locale.ROOT,
              "The picture draws up to %,d blocks and vertices, heaviest branches first. The others are folded into the nearest one drawn, or lie in small components that are not drawn.",
              Sketch.MAX_NODES));
    }
    if (noPicture.isEmpty() && index.histories().size() < names().size()) {
      notes.add(
          String.format(
              Locale.ROOT,
              "Search knows the first %,d of the %,d vertices, and any other that is drawn.",
              index.histories().size(),
              names().size()));
    }
    long missing = graph.lastWindow - Math.min(1, graph.firstWindow) + 1 - windows;
    if (missing > 0) {
      notes.add(
          String.format(
              Locale.ROOT, "%,d of the run's windows are not among these events.", missing));
    }
    if (repeated) {
      notes.add("Events of windows that had closed already were passed over.");
    }
    if (unclosed) {
      notes.add("The events after the last closed window were passed over.");
    }
    return notes;
  }

  private static boolean isFolded(Frame frame) {
    return frame.nodes().size() == Sketch.MAX_NODES
        || frame.nodes().stream().anyMatch(node -> node.folded() > 0);
  }
}
