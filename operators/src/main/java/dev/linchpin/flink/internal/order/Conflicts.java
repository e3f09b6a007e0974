package dev.linchpin.flink.internal.order;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.EdgeLookup;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.EdgeState;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The edges and vertices of one window whose changes came out of order. Their rows are taken out,
 * and what time order makes of them is put at the window's end.
 *
 * <p>A late removal of a vertex stays where it is and takes every edge. Those that have a later
 * entry are then put back, by the names that the graph still has.
 */
final class Conflicts {
  /** An edge to replay, with any row that names it, and the positions of those out of order. */
  private static final class Edge {
    final ChangeColumns names;
    final int row;
    final LongArrayList outOfOrder = new LongArrayList(1);
    LookupDepth depth = LookupDepth.NONE;

    Edge(ChangeColumns names, int row) {
      this.names = names;
      this.row = row;
    }
  }

  private record Removal(int row, HistoryEntry entry, LookupDepth depth, boolean late) {}

  private final ChangeHistory history;
  private final HistoryEntryFactory factory;
  private final OrderRules rules;
  private final ChangeColumns changes;
  private final EdgeLookup graph;
  private final TimeOrder.ClosingWindow closing;
  private final long[] spreads;
  private final BitSet dropped = new BitSet();
  private final BitSet endedIntervals = new BitSet();
  private final Map<HistoryKey, Edge> edges = new LinkedHashMap<>();
  private final Long2ObjectMap<String> vertices = new Long2ObjectLinkedOpenHashMap<>(0);
  private final List<Removal> removals = new ArrayList<>();
  private final LongSet removedVertices = new LongOpenHashSet(0);
  private final Long2ObjectMap<String> endsOfIds = new Long2ObjectOpenHashMap<>(0);
  private final List<HistoryEntry> vertexEntries = new ArrayList<>();
  private LookupDepth depth = LookupDepth.NONE;
  private int overruled;

  Conflicts(
      ChangeHistory history,
      HistoryEntryFactory factory,
      ChangeColumns changes,
      EdgeLookup graph,
      TimeOrder.ClosingWindow closing) {
    this.history = history;
    this.factory = factory;
    this.rules = factory.rules();
    this.changes = changes;
    this.graph = graph;
    this.closing = closing;
    spreads = new long[changes.size()];
  }

  /**
   * Is told of every change to an edge, since any may turn out to share its edge with a late one.
   */
  void registerEdge(int row, HistoryKey key) {
    spreads[row] = key.spread();
  }

  boolean hasEdge(HistoryKey key) {
    return edges.containsKey(key);
  }

  void addEdge(int row, HistoryEntry entry, LookupDepth ofEntry) {
    edge(entry.key, changes, row, ofEntry).outOfOrder.add(entry.position);
  }

  void addVertex(int row, HistoryEntry entry, LookupDepth ofEntry) {
    drop(row);
    replayVertex(row, entry, ofEntry);
  }

  void addRemoval(int row, HistoryEntry entry, LookupDepth ofEntry, boolean late) {
    removals.add(new Removal(row, entry, ofEntry, late));
    removedVertices.add(entry.key.first());
    if (late) {
      replayVertex(row, entry, ofEntry);
    }
  }

  void drop(int row) {
    dropped.set(row);
  }

  int overruled() {
    return overruled;
  }

  /** The window as the graph must get it. */
  ChangeColumns resolve() {
    if (edges.isEmpty() && vertices.isEmpty() && dropped.isEmpty()) {
      changes.order().clear();
      return changes;
    }
    findSurvivors(lateRemovals());
    dropRowsOfEdges();
    ChangeColumns window = rowsLeft();
    Corrections corrections = new Corrections(rules, window);
    Replays replays = new Replays(history, rules, depth);
    edges.forEach((key, edge) -> correct(key, edge, replays, corrections));
    correctVertices(replays, corrections);
    window.setExpireBefore(changes.expireBefore());
    return window;
  }

  private Edge edge(HistoryKey key, ChangeColumns names, int row, LookupDepth ofEntry) {
    Edge edge = edges.computeIfAbsent(key, unused -> new Edge(names, row));
    edge.depth = edge.depth.and(ofEntry);
    depth = depth.and(ofEntry);
    return edge;
  }

  private void replayVertex(int row, HistoryEntry entry, LookupDepth ofEntry) {
    vertices.put(entry.key.first(), changes.sources().name(row));
    vertexEntries.add(entry);
    depth = depth.and(ofEntry);
  }

  /**
   * By vertex. The graph cannot tell whether an interval's end removes a vertex that is replayed.
   */
  private Long2ObjectMap<List<Removal>> lateRemovals() {
    Long2ObjectMap<List<Removal>> late = new Long2ObjectLinkedOpenHashMap<>(0);
    Replays replays = new Replays(history, rules, depth);
    for (Removal removal : removals) {
      long vertex = removal.entry.key.first();
      boolean removes = removal.late;
      if (removal.entry.kind == HistoryEntry.Kind.END_INTERVAL && vertices.containsKey(vertex)) {
        long graphUntil = graph.vertexUntil(changes.sources().name(removal.row));
        removes =
            VertexReplay.of(replays.entriesOfVertex(vertex), graphUntil).isRemovedBy(removal.entry);
        endedIntervals.set(removal.row, removes);
        drop(removal.row);
      }
      if (removes) {
        late.computeIfAbsent(vertex, unused -> new ArrayList<>(1)).add(removal);
      }
    }
    return late;
  }

  private void findSurvivors(Long2ObjectMap<List<Removal>> late) {
    if (late.isEmpty()) {
      return;
    }
    if (!rules.dropIsolated()) {
      history.indexAllEnds(closing.heapBytes(), closing.now());
    }
    ChangeColumns present = new ChangeColumns();
    for (List<Removal> ofVertex : late.values()) {
      for (EdgeState.Name edge : graph.edgesAt(changes, ofVertex.get(0).row)) {
        present.append(Op.ADD, edge.source(), edge.target(), 1, NO_TIME);
        present.setLastIdAndUntil(edge.id(), NO_TIME);
      }
    }
    for (ChangeColumns names : List.of(present, changes)) {
      for (int row = 0; row < names.size(); row++) {
        if (names.op(row) == Op.ADD) {
          keepIfLater(names, row, late.getOrDefault(factory.source(names, row), List.of()));
          keepIfLater(names, row, late.getOrDefault(factory.target(names, row), List.of()));
        }
      }
    }
  }

  private void keepIfLater(ChangeColumns names, int row, List<Removal> ofEnd) {
    for (Removal removal : ofEnd) {
      HistoryKey key = factory.key(names, row);
      if (!key.isVertex() && history.isFollowed(key, removal.entry, removal.depth)) {
        edge(key, names, row, removal.depth);
      }
    }
  }

  private void dropRowsOfEdges() {
    LongSet spreadsOfEdges = new LongOpenHashSet(4 * edges.size());
    edges.keySet().forEach(key -> spreadsOfEdges.add(key.spread()));
    for (int row = 0; row < changes.size(); row++) {
      if (spreadsOfEdges.contains(spreads[row]) && edges.containsKey(factory.key(changes, row))) {
        drop(row);
        if (changes.op(row) == Op.ADD) {
          keepEnd(row, factory.source(changes, row), changes.sources().name(row));
          keepEnd(row, factory.target(changes, row), changes.targets().name(row));
        }
      }
    }
  }

  /** An add that is overruled still adds its ends, unless they were removed later. */
  private void keepEnd(int row, long vertex, String name) {
    endsOfIds.put(vertex, name);
    vertices.putIfAbsent(vertex, name);
    if (history.newestVertexRemoval != NO_TIME) {
      long time = changes.order().time(row);
      long position = changes.order().position(row);
      history.entries.add(
          new HistoryEntry(HistoryKey.ofVertex(vertex), HistoryEntry.Kind.ADD_END, time, position));
      depth = depth.and(new LookupDepth(time, Long.MAX_VALUE));
    }
  }

  private ChangeColumns rowsLeft() {
    changes.order().clear();
    ChangeColumns window = new ChangeColumns();
    window.reserve(changes.size() + edges.size() + vertices.size());
    int from = 0;
    for (int row = dropped.nextSetBit(0); row >= 0; row = dropped.nextSetBit(from)) {
      window.append(changes, from, row);
      if (endedIntervals.get(row)) {
        String vertex = changes.sources().name(row);
        window.append(Op.REMOVE_VERTEX, vertex, vertex, 1, changes.time(row));
      }
      from = row + 1;
    }
    window.append(changes, from, changes.size());
    return window;
  }

  private void correct(HistoryKey key, Edge edge, Replays replays, Corrections corrections) {
    EdgeReplay replay = replays.ofEdge(key, edge.depth);
    edge.outOfOrder.forEach((long position) -> overruled += replay.overrules(position) ? 1 : 0);
    history.work += replay.comparisons();
    EdgeState after = replay.after(closing.index());
    String source = edge.names.sources().name(edge.row);
    String target = edge.names.targets().name(edge.row);
    String id = null;
    if (rules.edgeIds()) {
      EdgeState.Name present = graph.endsOfId(edge.names, edge.row);
      if (present != null) {
        List.of(present.source(), present.target())
            .forEach(end -> endsOfIds.put(factory.hash(end), end));
      }
      id = edge.names.edgeIds().name(edge.row);
      source = endsOfIds.getOrDefault(replay.source, source);
      target = endsOfIds.getOrDefault(replay.target, target);
      if (!endsOfIds.containsKey(replay.source) || !endsOfIds.containsKey(replay.target)) {
        after = EdgeState.ABSENT;
      }
    }
    corrections.setEdge(
        new EdgeState.Name(source, target, id),
        rules.copies() ? graph.edge(edge.names, edge.row) : EdgeState.ABSENT,
        after,
        removedVertices.contains(key.first()) || removedVertices.contains(key.second()));
  }

  private void correctVertices(Replays replays, Corrections corrections) {
    Long2ObjectMap<VertexReplay> replayed = new Long2ObjectOpenHashMap<>();
    for (Long2ObjectMap.Entry<String> entry : vertices.long2ObjectEntrySet()) {
      String name = entry.getValue();
      if (history.newestVertexRemoval == NO_TIME && !history.hasIntervals) {
        corrections.addVertex(name, NO_TIME);
        continue;
      }
      VertexReplay replay =
          VertexReplay.of(replays.entriesOfVertex(entry.getLongKey()), graph.vertexUntil(name));
      replayed.put(entry.getLongKey(), replay);
      if (replay.present || history.newestVertexRemoval == NO_TIME) {
        corrections.addVertex(name, replay.until);
      }
    }
    for (HistoryEntry entry : vertexEntries) {
      VertexReplay replay = replayed.get(entry.key.first());
      overruled += replay != null && replay.isRemovedAfter(entry) ? 1 : 0;
    }
  }
}
