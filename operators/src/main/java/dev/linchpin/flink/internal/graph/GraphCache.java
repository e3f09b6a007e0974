package dev.linchpin.flink.internal.graph;

import dev.linchpin.core.internal.spi.StoredGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.util.SpillStats;
import dev.linchpin.flink.internal.config.MemoryBudget;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.state.ErasureMarks;
import dev.linchpin.flink.internal.state.GraphPages;
import dev.linchpin.flink.internal.state.GraphState;
import dev.linchpin.flink.internal.state.OpenWindows;
import dev.linchpin.flink.internal.window.GraphMetrics;
import dev.linchpin.flink.internal.window.JobCounter;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Consumer;

/**
 * The graphs of a subtask that are on the heap. The least recently used leave first, in two steps:
 * a graph's structures go, and only later its small header and open window. So a change to a cold
 * graph does not touch RocksDB unless it closes a window. But first the large graphs of many
 * components evict most of those, since loading such a graph whole would take long.
 */
public final class GraphCache {
  // What a change costs while its window is applied, and as part of the graph afterwards.
  private static final long BYTES_PER_CHANGE = 100;
  // A window's ids are in it, in a copy that is sorted or logged, and in the graph. Holds add one.
  private static final long COPIES_OF_IDS = 3;
  private static final long MOST_UNSAVED_BYTES = 128L << 20;
  private static final ChangeColumns NO_CHANGES = new ChangeColumns();

  /** A graph and its sizes when last measured. */
  private static final class Entry {
    final GraphState state;
    GraphSize size = GraphSize.NONE;
    SpillStats counted = SpillStats.NONE;
    // Set when evicting its components has freed little.
    boolean indivisible;
    // In its last window, beyond what a change usually costs.
    long idBytesPerChange;

    Entry(GraphState state) {
      this.state = state;
    }
  }

  private final GraphPages store;
  private final Consumer<String> selectKey;
  private final StoredGraph.Factory<?> builder;
  private final MemoryBudget budget;
  private final GraphMetrics meters;
  private final Map<String, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);
  private final Set<Entry> unsaved = new LinkedHashSet<>();
  private final Set<Entry> loaded = new LinkedHashSet<>();
  // The large ones that consist of smaller components.
  private final Set<Entry> divisible = new LinkedHashSet<>();
  // Metrics are read by other threads.
  private volatile GraphSize total = GraphSize.NONE;
  private Runnable onStale = () -> {};
  private long largestBytes;
  private long largestComponentBytes;

  public GraphCache(
      GraphPages store,
      Consumer<String> selectKey,
      StoredGraph.Factory<?> builder,
      MemoryBudget budget,
      GraphMetrics meters) {
    this.store = store;
    this.selectKey = selectKey;
    this.builder = builder;
    this.budget = budget;
    this.meters = meters;
    meters.gauge("graphs", () -> (long) loaded.size());
    meters.gauge("vertices", () -> total.vertices());
    meters.gauge("edges", () -> total.edges());
    meters.gauge("memoryBytes", () -> total.bytes());
    meters.gauge("memoryBudgetBytes", budget::bytes);
    meters.gauge("largestGraphBytes", () -> largestBytes);
    meters.gauge("largestComponentBytes", () -> largestComponentBytes);
    meters.gauge("coldVertices", () -> total.coldVertices());
    meters.gauge("coldComponents", () -> total.coldComponents());
    meters.gauge("coldBytes", () -> total.coldBytes());
    meters.gauge("reorderBytes", () -> total.historyBytes());
  }

  /** The state of the current key, which the caller may change and must then {@link #release}. */
  public GraphState use(String name) throws IOException {
    Entry entry = entries.get(name);
    if (entry == null) {
      entry = new Entry(new GraphState(name, store, builder));
      entries.put(name, entry);
    }
    unsaved.add(entry);
    entry.state.erasure.noteUse();
    if (entry.state.erasure.isStale()) {
      onStale.run();
    }
    return entry.state;
  }

  /** Says whom to tell whenever a graph is used that may have ids to erase. */
  public void onStale(Runnable listener) {
    onStale = listener;
  }

  /** Notes that a graph in use has removed a vertex. */
  public void noteRemoval(GraphState state) {
    state.erasure.noteRemoval();
    onStale.run();
  }

  /** Selects a graph's key and calls {@link GraphState#erase}. No graph stays loaded for that. */
  public boolean erase(String name, BiPredicate<ChangeColumns, Integer> isCounted)
      throws IOException {
    selectKey.accept(name);
    Entry entry = entries.get(name);
    GraphState state = entry == null ? new GraphState(name, store, builder) : entry.state;
    if (!state.erasure.isStale()) {
      return false;
    }
    boolean wasLoaded = state.graph.loaded() != null;
    try {
      boolean inColdPages = state.erase(isCounted);
      if (!wasLoaded) {
        state.graph.unload();
      }
      if (entry != null) {
        measure(entry);
      }
      return inColdPages;
    } catch (OutOfMemoryError e) {
      throw outOfMemory(name, e);
    }
  }

  public void release(GraphState state) throws IOException {
    spillIfLarge(state.open);
    try {
      makeRoom(state, NO_CHANGES, 0, 0);
    } catch (OutOfMemoryError e) {
      throw outOfMemory(state.name, e);
    }
  }

  public void spillIfLarge(OpenWindows changes) throws IOException {
    if (changes.heapBytes() > Math.min(budget.bytes() / 8, MOST_UNSAVED_BYTES)) {
      changes.spill();
    }
  }

  /** Loads what a window needs, and evicts until the graph and the window fit, or fails. */
  public void makeRoom(GraphState state, ChangeColumns changes) throws IOException {
    // Every window comes by here before time order has taken anything out of it.
    boolean ofRows = state.graph.get().options().countedRows();
    if (ErasureMarks.removesVertex(changes, ofRows)) {
      noteRemoval(state);
    }
    long forIds = bytesOfLongIds(changes);
    if (changes.size() > 0) {
      entryOf(state).idBytesPerChange = forIds / changes.size();
    }
    makeRoom(state, changes, changes.size() * BYTES_PER_CHANGE, forIds);
  }

  /** The same for a window of which only so many changes are known yet. */
  public void makeRoomToGather(GraphState state, long changes) throws IOException {
    makeRoom(
        state, NO_CHANGES, changes * BYTES_PER_CHANGE, changes * entryOf(state).idBytesPerChange);
  }

  /** The share of the budget that these changes would take as a window. */
  public double shareOfBudget(ChangeColumns changes) {
    return (double) (changes.size() * BYTES_PER_CHANGE + bytesOfLongIds(changes)) / budget.bytes();
  }

  public void requireFitTogether(String graph, long bytesOfShards, int changes) {
    budget.requireShardsFit(graph, bytesOfShards + changes * BYTES_PER_CHANGE);
  }

  public FatalException outOfMemory(String name, OutOfMemoryError error) {
    entries.clear();
    unsaved.clear();
    loaded.clear();
    divisible.clear();
    return budget.outOfMemory(name, error);
  }

  public void saveAll() throws IOException {
    for (Entry entry : unsaved) {
      selectKey.accept(entry.state.name);
      try {
        entry.state.save();
      } catch (OutOfMemoryError e) {
        throw outOfMemory(entry.state.name, e);
      }
      measure(entry);
    }
    unsaved.clear();
  }

  private static long bytesOfLongIds(ChangeColumns changes) {
    long usual = 2L * IdStore.USUAL_BYTES * changes.size();
    return (COPIES_OF_IDS + (changes.hasReferences() ? 1 : 0))
        * Math.max(0, changes.ids().usedBytes() - usual);
  }

  private Entry entryOf(GraphState state) {
    return Objects.requireNonNull(entries.get(state.name));
  }

  /** The room for ids is made if it can be. The graph may have most of them already. */
  private void makeRoom(GraphState state, ChangeColumns changes, long reserved, long forIds)
      throws IOException {
    Entry own = entryOf(state);
    long spare = Math.max(0, Math.min(forIds, (budget.bytes() - reserved) / 8 * 7));
    long limit = budget.bytes() - reserved - spare;
    measure(own);
    if (state.graph.loaded() != null) {
      loaded.remove(own);
      loaded.add(own);
      largestBytes = Math.max(largestBytes, own.size.structureBytes() + reserved);
      relieve(own, limit, /* mayShrinkOwn= */ true);
      if (spare == 0 || !state.graph.makeRoom(changes, limit)) {
        state.makeRoom(changes, reserved, budget);
      }
      measure(own);
    }
    relieve(own, limit, /* mayShrinkOwn= */ false);
  }

  /** Frees heap until all fit in the limit, or only one graph is left. */
  private void relieve(Entry own, long limit, boolean mayShrinkOwn) throws IOException {
    while (total.bytes() > limit && entries.size() > 1) {
      Optional<Entry> largest =
          divisible.stream()
              .filter(entry -> mayShrinkOwn || entry != own)
              .max(Comparator.comparingLong(entry -> entry.size.structureBytes()));
      Entry coldest = loaded.isEmpty() ? own : loaded.iterator().next();
      if (largest.isPresent()) {
        shrink(largest.get());
      } else if (coldest != own && total.bytes() - total.structureBytes() < limit / 2) {
        unload(coldest);
      } else {
        evict(entries.values().iterator().next());
      }
      selectKey.accept(own.state.name);
    }
  }

  private void shrink(Entry entry) throws IOException {
    selectKey.accept(entry.state.name);
    entry.state.graph.shrink();
    unsaved.add(entry);
    entry.indivisible = entry.state.graph.graphBytes() > entry.size.structureBytes() * 3 / 4;
    measure(entry);
  }

  private void unload(Entry entry) throws IOException {
    if (loaded.remove(entry)) {
      selectKey.accept(entry.state.name);
      entry.state.graph.unload();
      meters.add(JobCounter.EVICTIONS, 1);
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
    replace(entry, GraphSize.NONE);
  }

  private void measure(Entry entry) {
    GraphSize size = GraphSize.of(entry.state);

    replace(entry, size);
    StoredGraph graph = entry.state.graph.loaded();
    divisible.remove(entry);
    if (graph == null) {
      entry.indivisible = false;
      entry.counted = SpillStats.NONE;
      return;
    }
    SpillStats stats = graph.spillStats();
    meters.add(JobCounter.COMPONENT_LOADS, stats.loads() - entry.counted.loads());
    meters.add(JobCounter.COMPONENT_EVICTIONS, stats.spills() - entry.counted.spills());
    entry.counted = stats;
    long ofLargest = size.bytesOfComponent(graph.summary().largestComponent());
    largestComponentBytes = Math.max(largestComponentBytes, ofLargest);
    long least = budget.bytes() / (graph.isSpilled() ? 64 : 8);
    if (!entry.indivisible && size.structureBytes() > Math.max(least, 2 * ofLargest)) {
      divisible.add(entry);
    }
  }

  private void replace(Entry entry, GraphSize size) {
    GraphSize before = total;
    total = before.replacing(entry.size, size);
    entry.size = size;
  }
}
