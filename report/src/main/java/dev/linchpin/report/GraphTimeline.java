package dev.linchpin.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What the page shows of one graph, gathered while its events are replayed. */
final class GraphTimeline {
  private static final int MAX_FRAMES = 1000;
  private static final int MIN_FRAMES = 10;

  /** A frame costs a sweep over the graph, so a large graph gets fewer. */
  private static final long VERTEX_VISITS = 30_000_000;

  final EventStatistics.Graph graph;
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
  private boolean folded;

  /** Why the picture stops; empty while it does not. */
  private String noPicture = "";

  /** One of so many graphs on the page, whose structure may take this many bytes. */
  GraphTimeline(EventStatistics.Graph graph, int graphs, long memory) {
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
    } else if (noPicture.isEmpty() || event.isOfHub()) {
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
      frames.add(frame(event));
    }
  }

  private Frame frame(Event closed) {
    ReplayedHubs.Listing hubs = structure.hubs.listing();
    if (!noPicture.isEmpty()) {
      return Frame.of(closed, List.of(), List.of(), hubs);
    }
    BlockCutForest forest = new BlockCutForest(structure);
    List<RankedSpot> spots = RankedSpot.worst(forest);
    DrawnForest sketch = new DrawnForest(forest, spots, hubs.newest());
    folded |= !sketch.drawsAll();
    index.record(closed.window, forest, sketch);
    return Frame.of(closed, Frame.nodes(forest, sketch), spots, hubs);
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

  boolean hasHubs() {
    return structure.hubs.seen();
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
    if (folded) {
      notes.add(
          String.format(
              Locale.ROOT,
              "The picture draws up to %,d blocks and vertices, heaviest branches first. The others are folded into the nearest one drawn, or lie in small components that are not drawn.",
              DrawnForest.MAX_NODES));
    }
    if (noPicture.isEmpty() && index.histories().size() < names().size()) {
      notes.add(
          String.format(
              Locale.ROOT,
              "Search knows the first %,d of the %,d vertices, and any other that is drawn.",
              index.histories().size(),
              names().size()));
    }
    if (frames.stream().anyMatch(frame -> frame.hubs().count() > ReplayedHubs.LISTED)) {
      notes.add(
          "The list of hubs has the "
              + ReplayedHubs.LISTED
              + " newest of each window."
              + (noPicture.isEmpty() ? "" : " Without a picture, search knows no other hub."));
    }
    long missing = graph.lastWindow - Math.min(1, graph.firstWindow) + 1 - windows;
    if (missing > 0) {
      notes.add(
          String.format(
              Locale.ROOT, "%,d of the run's windows are not among these events.", missing));
      if (hasHubs()) {
        notes.add("Hubs that came or went in those windows are missing, or still listed.");
      }
    }
    if (repeated) {
      notes.add("Events of windows that had closed already were passed over.");
    }
    if (unclosed) {
      notes.add("The events after the last closed window were passed over.");
    }
    return notes;
  }
}
