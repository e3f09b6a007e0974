package dev.linchpin.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import it.unimi.dsi.fastutil.ints.Int2IntLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** What the page shows of one graph, gathered while its events are replayed. */
final class GraphTimeline {
  private static final int MAX_FRAMES = 1000;
  private static final int MIN_FRAMES = 10;

  /** A frame costs a sweep over the graph, so a large graph gets fewer. */
  private static final long VERTEX_VISITS = 30_000_000;

  final SearchIndex index = new SearchIndex();

  private final EventStatistics.Graph graph;
  private final Series series;
  private final BiggestChanges lineage = new BiggestChanges();
  private final List<Frame> frames = new ArrayList<>();
  private final long stride;
  private final long memory;
  private final ReplayedGraph structure = new ReplayedGraph();
  private long windows;
  private long changes;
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
    long range = graph.lastWindow - graph.firstWindow + 1;
    long affordable = Math.min(MAX_FRAMES, VERTEX_VISITS / Math.max(1, graph.mostVertices));
    stride = (range - 1) / Math.max(MIN_FRAMES, affordable / graphs) + 1;
    series = new Series(range);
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
    List<ReplayedGraph.Hub> hubs = structure.newestHubs();
    List<RankedSpot> spots = List.of();
    List<DrawnForest.Node> nodes = List.of();
    if (noPicture.isEmpty()) {
      BlockCutForest forest = new BlockCutForest(structure);
      spots = RankedSpot.worst(forest);
      DrawnForest picture = new DrawnForest(forest, spots, hubs);
      nodes = picture.nodes();
      folded |= nodes.size() < forest.order.size();
      index.record(closed.window, forest, picture);
    }
    LongArrayList counts = new LongArrayList(closed.counts);
    return new Frame(
        closed.window, closed.start, closed.end, counts, nodes, spots, structure.hubs.size(), hubs);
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

  /** Drops every second frame, and keeps the last. */
  void thinFrames() {
    for (int i = frames.size() - 2; i > 0; i -= 2) {
      frames.remove(i);
    }
  }

  /** As the page's script reads it. */
  ObjectNode toJson() {
    // The vertices that the page names, and their places. Those of the search index come first.
    Int2IntMap places = new Int2IntLinkedOpenHashMap();
    IntUnaryOperator place = vertex -> places.computeIfAbsent(vertex, (int added) -> places.size());
    IntStream.range(0, index.histories.size()).forEach(vertex -> places.put(vertex, vertex));
    ObjectNode json = Page.JSON.createObjectNode().put("name", Page.shorten(graph.name));
    json.put("windows", windows).put("changes", changes).put("events", graph.events);
    json.put("noPicture", noPicture).put("hasHubs", structure.sawHub);
    ArrayNode stops = json.putPOJO("series", series.points).putArray("frames");
    frames.forEach(frame -> stops.add(frame.toJson(place, structure.sawHub)));
    json.putPOJO("lineage", lineage.biggest).putPOJO("histories", index.toJson(place));
    List<String> names = places.keySet().intStream().mapToObj(structure.names::get).toList();
    json.putPOJO("names", names.stream().map(Page::shorten).toList());
    return json.putPOJO("notes", notes(names));
  }

  private Notes notes(List<String> names) {
    Notes notes = new Notes();
    notes.addIf(!noPicture.isEmpty(), "%s", noPicture);
    notes.addIf(
        frames.size() < windows,
        "The slider stops at %,d of the %,d windows, evenly spread.",
        frames.size(),
        windows);
    notes.addIf(
        series.windowsPerPoint > 1,
        "Each point of a chart covers %,d windows, from their lowest value to their highest.",
        series.windowsPerPoint);
    notes.addIf(
        folded,
        "The picture draws up to %,d blocks and vertices, heaviest branches first. The others are folded into the nearest one drawn, or lie in small components that are not drawn.",
        DrawnForest.MAX_NODES);
    notes.addIf(
        noPicture.isEmpty() && index.histories.size() < structure.names.size(),
        "Search knows the first %,d of the %,d vertices, and any other that is drawn.",
        index.histories.size(),
        structure.names.size());
    notes.addIf(
        frames.stream().anyMatch(frame -> frame.hubCount() > ReplayedGraph.LISTED_HUBS),
        "The list of hubs has the %d newest of each window.%s",
        ReplayedGraph.LISTED_HUBS,
        noPicture.isEmpty() ? "" : " Without a picture, search knows no other hub.");
    long missing = graph.lastWindow - Math.min(1, graph.firstWindow) + 1 - windows;
    notes.addIf(missing > 0, "%,d of the run's windows are not among these events.", missing);
    notes.addIf(
        missing > 0 && structure.sawHub,
        "Hubs that came or went in those windows are missing, or still listed.");
    notes.addIf(repeated, "Events of windows that had closed already were passed over.");
    notes.addIf(unclosed, "The events after the last closed window were passed over.");
    boolean cut = names.stream().anyMatch(name -> name.length() > Page.NAME_LENGTH);
    notes.addIf(cut, "Names are cut after %d characters.", Page.NAME_LENGTH);
    return notes;
  }
}
