package dev.linchpin.flink.internal.operator;

import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.Summary;
import dev.linchpin.flink.internal.config.MemoryBudget;
import dev.linchpin.flink.internal.failure.Fatal;
import dev.linchpin.flink.internal.state.GraphPages;
import dev.linchpin.flink.internal.state.GraphState;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The graphs of a subtask that are on the heap. The least recently used leave first, in two steps:
 * a graph's structures go, and only later its small header and open window. So a change to a cold
 * graph does not touch RocksDB unless it closes a window.
 */
final class GraphCache {
  // What a change costs while its window is applied, and as part of the graph afterwards.
  private static final long BYTES_PER_CHANGE = 100;
  private static final long MOST_UNSAVED_BYTES = 128L << 20;

  /** A graph and its sizes when last measured. */
  private static final class Entry {
    final GraphState state;
    long bytes;
    long structureBytes;
    long vertices;
    long edges;

    Entry(GraphState state) {
      this.state = state;
    }
  }

  private final GraphPages store;
  private final Consumer<String> selectKey;
  private final DynamicGraph.Builder builder;
  private final MemoryBudget budget;
  private final Meters meters;
  private final Map<String, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);
  private final Set<Entry> unsaved = new LinkedHashSet<>();
  private final Set<Entry> loaded = new LinkedHashSet<>();
  private long bytes;
  private long structureBytes;
  private long vertices;
  private long edges;
  private long largestBytes;

  GraphCache(
      GraphPages store,
      Consumer<String> selectKey,
      DynamicGraph.Builder builder,
      MemoryBudget budget,
      Meters meters) {
    this.store = store;
    this.selectKey = selectKey;
    this.builder = builder;
    this.budget = budget;
    this.meters = meters;
    meters.gauge("graphs", () -> (long) loaded.size());
    meters.gauge("vertices", () -> vertices);
    meters.gauge("edges", () -> edges);
    meters.gauge("memoryBytes", () -> bytes);
    meters.gauge("memoryBudgetBytes", budget::bytes);
    meters.gauge("largestGraphBytes", () -> largestBytes);
  }

  /** The state of the current key, which the caller may change and must then {@link #release}. */
  GraphState use(String name) throws IOException {
    Entry entry = entries.get(name);
    if (entry == null) {
      entry = new Entry(new GraphState(name, store, builder));
      entries.put(name, entry);
    }
    unsaved.add(entry);
    return entry.state;
  }

  void release(GraphState state) throws IOException {
    if (state.open.heapBytes() > Math.min(budget.bytes() / 8, MOST_UNSAVED_BYTES)) {
      state.open.spill();
    }
    makeRoom(state, 0);
  }

  /** Evicts other graphs until this one and a window of so many changes fit, or fails. */
  void makeRoom(GraphState state, long changes) throws IOException {
    requireFit(state, changes);
    Entry own = Objects.requireNonNull(entries.get(state.name));
    measure(own);
    if (state.graph.loaded() != null) {
      loaded.remove(own);
      loaded.add(own);
    }
    long limit = budget.bytes() - changes * BYTES_PER_CHANGE;
    if (bytes > limit) {
      while (bytes > limit && entries.size() > 1) {
        Entry coldest = loaded.isEmpty() ? own : loaded.iterator().next();
        if (coldest != own && bytes - structureBytes < limit / 2) {
          unload(coldest);
        } else {
          evict(entries.values().iterator().next());
        }
      }
      selectKey.accept(state.name);
    }
  }

  void requireFit(GraphState state, long changes) {
    long needed = state.graph.graphBytes() + changes * BYTES_PER_CHANGE;
    largestBytes = Math.max(largestBytes, needed);
    budget.requireFit(state.name, needed);
  }

  Fatal outOfMemory(String name, OutOfMemoryError error) {
    entries.clear();
    unsaved.clear();
    loaded.clear();
    return budget.outOfMemory(name, error);
  }

  void saveAll() throws IOException {
    for (Entry entry : unsaved) {
      selectKey.accept(entry.state.name);
      entry.state.save();
      measure(entry);
    }
    unsaved.clear();
  }

  private void unload(Entry entry) throws IOException {
    if (loaded.remove(entry)) {
      selectKey.accept(entry.state.name);
      entry.state.graph.unload();
      meters.add(Total.EVICTIONS, 1);
    }
    measure(entry);
  }

  private void evict(Entry entry) throws IOException {
    unload(entry);
    if (unsaved.remove(entry)) {
      selectKey.accept(entry.state.name);
      entry.state.save();
    }
    entries.remove(entry.state.name);
    bytes -= entry.bytes;
  }

  private void measure(Entry entry) {
    bytes -= entry.bytes;
    structureBytes -= entry.structureBytes;
    vertices -= entry.vertices;
    edges -= entry.edges;
    DynamicGraph graph = entry.state.graph.loaded();
    Summary summary = graph == null ? null : graph.summary();
    entry.structureBytes = entry.state.graph.graphBytes();
    entry.bytes = entry.structureBytes + entry.state.bytesBesideGraph();
    entry.vertices = summary == null ? 0 : summary.vertices();
    entry.edges = summary == null ? 0 : summary.edges();
    bytes += entry.bytes;
    structureBytes += entry.structureBytes;
    vertices += entry.vertices;
    edges += entry.edges;
  }
}
