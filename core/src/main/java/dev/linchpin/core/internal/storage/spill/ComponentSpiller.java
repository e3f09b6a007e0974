package dev.linchpin.core.internal.storage.spill;

import dev.linchpin.core.WeakSpot;
import dev.linchpin.core.internal.adjacency.GraphRows;
import dev.linchpin.core.internal.adjacency.GraphStore;
import dev.linchpin.core.internal.adjacency.VertexDirectory;
import dev.linchpin.core.internal.adjacency.VertexIds;
import dev.linchpin.core.internal.adjacency.WindowEndpoints;
import dev.linchpin.core.internal.algorithm.search.WeakSpotRanking;
import dev.linchpin.core.internal.analysis.EventEmitter;
import dev.linchpin.core.internal.runtime.GraphQueries;
import dev.linchpin.core.internal.runtime.GraphRuntime;
import dev.linchpin.core.internal.runtime.GraphSnapshot;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import dev.linchpin.core.internal.util.BytePipe;
import dev.linchpin.core.internal.util.SizeLimits;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Where a graph's components are: on the heap, or cold. Until {@link #makeRoom} finds too little,
 * all are on the heap and nothing here costs anything. Only an eviction and {@link #write} change
 * the store, and after either only the newest snapshot fits it.
 */
public final class ComponentSpiller {
  /** A vertex of the largest component on the heap, and how many vertices that has. */
  public record Largest(String vertex, int size) {}

  /** What stays of a full graph. More would be rebuilt more often; what is in use comes back. */
  public static final double SHARE_KEPT = 0.25;

  // An eviction needs room itself.
  private static final double FULL_ONCE_SPLIT = 0.8;
  // Any fuller, and evictions would follow each other with hardly a window between them.
  private static final double FULLEST = 0.9;
  private static final double LEAST_WORTH_EVICTING = 0.05;
  private static final int HEAP_TO_FILTER = 16;
  private static final int HEAP_TO_HINTS = 3;
  private static final long SMALLEST_PART = 1 << 12;
  private static final long LARGEST_PART = 16 << 20;

  private GraphRuntime hot;
  private @Nullable SpillStore shelf;
  // Null until the graph is half as large as it may be.
  private @Nullable RecentVertices recency;
  // The window whose records are known to be loaded.
  private @Nullable ChangeColumns prepared;
  private long earlierRebuilds;
  private long loads;
  private long evictions;
  private long rounds;
  private long bytesAfterEviction;
  private double arraysAfterEviction;

  /** All is on the heap. */
  public ComponentSpiller(GraphRuntime hot) {
    this.hot = hot;
  }

  /** The components on the heap, with the totals of all. An eviction replaces it. */
  public GraphRuntime hot() {
    return hot;
  }

  /** Whether the graph has a cold part, if only an empty one. */
  public boolean isSplit() {
    return shelf != null;
  }

  /** Applies a window, after loading what it needs. */
  @SuppressWarnings("ReferenceEquality") // It must be the very window that was prepared.
  public void apply(ChangeColumns window, EventEmitter events) {
    if (window != prepared) {
      load(window, Long.MAX_VALUE, /* insists= */ true);
    }
    prepared = null;
    ChangeColumns plain = hot.resolver().resolve(window);
    SpillStore cold = shelf;
    if (cold != null) {
      plain = cold.hubs.withoutRemovalsOfHubs(plain);
      IntSet falling = cold.hubs.ofFalling(plain, hot);
      loads += falling.size();
      new WindowLoader(hot, cold, recency(), () -> Long.MAX_VALUE, /* insists= */ true)
          .load(falling);
    }
    WindowEndpoints ends = hot.graph().find(plain);
    if (recency != null) {
      recency.touch(ends);
    }
    hot.apply(ends, events);
  }

  /**
   * Loads what a window needs, and evicts the least recently touched components if the graph then
   * takes more heap than the limit. False if that is not enough.
   */
  public boolean makeRoom(ChangeColumns window, long limit, SpillStorage store) {
    if (hot.shard() != null) {
      return heapBytes() <= FULLEST * limit;
    }
    double arrays = arraysInUse(store);
    if (heapBytes() > limit / 2 || arrays > 0.5) {
      recency();
    }
    if (arrays > Math.max(FULL_ONCE_SPLIT, arraysAfterEviction + (1 - FULLEST))
        && hot.totals().summary().largestComponent() < hot.totals().hotVertices() / 2) {
      evict(window, SHARE_KEPT, limit, store);
      arraysAfterEviction = arraysInUse(store);
    }
    long full = shelf == null ? limit : fullOnceSplit(limit);
    boolean ready = load(window, full, /* insists= */ false) && heapBytes() <= full;
    long roundsBefore = rounds;
    if (!ready) {
      evict(window, SHARE_KEPT, limit, store);
      ready = load(window, limit, /* insists= */ false) && heapBytes() <= FULLEST * limit;
    }
    if (!ready) {
      evict(window, 0, limit, store);
      ready = load(window, limit, /* insists= */ true) && heapBytes() <= FULLEST * limit;
    }
    bytesAfterEviction = rounds > roundsBefore ? heapBytes() : bytesAfterEviction;
    prepared = ready ? window : null;
    return ready;
  }

  /** Evicts all but about this share: the most recently touched components. */
  public void evict(double share, SpillStorage store) {
    evict(new ChangeColumns(), share, Long.MAX_VALUE, store);
  }

  /** Brings every component onto the heap, whatever the room. */
  public void loadAll() {
    SpillStore cold = shelf;
    if (cold != null) {
      new WindowLoader(hot, cold, recency(), () -> Long.MAX_VALUE, /* insists= */ true).loadAll();
    }
  }

  /**
   * Deletes the stored records of the components that have come back, which may have vertices that
   * are gone. As after an eviction, only the next snapshot fits the store.
   */
  public void deleteLoadedRecords() {
    if (shelf != null) {
      shelf.forgetLoaded();
    }
  }

  /** Whether an id is that of a vertex or of a span's vertex, on the heap or cold. */
  public boolean knows(IdStore ids, int ref) {
    return hot.graph().vertices().directory().find(ids, ref).location() != VertexIds.NONE
        || (!hot.resolver().isEmpty()
            && hot.resolver().edges().until(ids.name(ref)) != ChangeColumns.NO_TIME)
        || (shelf != null && shelf.index.isCold(shelf.index.vertexKey(ids, ref)));
  }

  /** Shows the components on the heap, and then the cold ones as small graphs. */
  public void forEachPart(Consumer<GraphRuntime> action) {
    action.accept(hot);
    if (shelf != null) {
      SpilledParts.forEach(hot, shelf, partBytes(shelf), action);
    }
  }

  /** Gives the changes that would build the graph, as {@link GraphRows} does. */
  public void list(boolean withVertices, Consumer<ChangeColumns> out) {
    hot.list(hot.rows(withVertices, out));
    if (shelf != null) {
      SpilledParts.list(hot, shelf, partBytes(shelf), withVertices, out);
    }
  }

  /** The worst of all parts' weak spots. */
  public List<WeakSpot> weakSpots(int top) {
    WeakSpotRanking all = new WeakSpotRanking(new IdStore(), top);
    forEachPart(part -> new GraphQueries(part).weakSpots(top).forEach(all::offer));
    return all.top();
  }

  /** The earliest time of an edge that can expire, or {@link ChangeColumns#NO_TIME}. */
  public long oldestEdgeTime() {
    long cold = shelf == null ? ChangeColumns.NO_TIME : shelf.expiries.earliest();
    return ChangeColumns.earlier(hot.oldestEdgeTime(), cold);
  }

  /** Empty if no vertex is on the heap. It takes a pass over the edges. */
  public Optional<Largest> largest() {
    SpillUnits units = new SpillUnits(hot, null);
    int heaviest = new SpillPolicy(units).heaviest();
    IntArrayList refs = new IntArrayList();
    if (heaviest != VertexIds.NONE) {
      units.listRefs(heaviest, refs);
    }
    IdStore ids = hot.graph().vertices().directory().ids();
    return refs.intStream()
        .boxed()
        .min(ids::compare)
        .map(ref -> new Largest(ids.name(ref), refs.size()));
  }

  /** The heap in use, roughly, in constant time. */
  public long heapBytes() {
    return hot.estimatedBytes()
        + (shelf == null ? 0 : shelf.heapBytes())
        + (recency == null ? 0 : recency.heapBytes());
  }

  /** The cold components; those that one record holds count as one. */
  public int coldComponents() {
    return shelf == null ? 0 : shelf.records.count();
  }

  /** The length of their records. */
  public long coldBytes() {
    return shelf == null ? 0 : shelf.records.bytes();
  }

  /** How many components have come back since the last call. */
  public long takeLoads() {
    long taken = loads;
    loads = 0;
    return taken;
  }

  /** How many have left since the last call. */
  public long takeEvictions() {
    long taken = evictions;
    evictions = 0;
    return taken;
  }

  /** How often some left. */
  public long rounds() {
    return rounds;
  }

  /** How often a structure was rebuilt, evictions aside. */
  public long rebuilds() {
    return earlierRebuilds + hot.rebuilds();
  }

  /** Writes a snapshot: a {@link SpillSnapshot} if {@link #isSplit} afterwards, or a plain one. */
  public void write(OutputStream out) throws IOException {
    if (shelf != null && shelf.records.count() == 0) {
      shelf.discard();
      shelf = null;
    }
    if (shelf == null) {
      GraphSnapshot.write(hot, out);
    } else {
      shelf.tidy();
      SpillSnapshot.write(hot, shelf, out);
    }
  }

  /** Fills an empty graph from a snapshot that was split. Nothing cold is read. */
  public void readSplit(InputStream in, SpillStorage store) throws IOException {
    shelf = new SpillStore(store, 0);
    recency().touch(SpillSnapshot.read(in, hot, shelf));
  }

  /** The share of what arrays can hold. With a very large heap, they are full before it is. */
  private double arraysInUse(SpillStorage store) {
    GraphStore graph = hot.graph();
    VertexDirectory all = graph.vertices().directory();
    int mostEdges = hot.options().expiry() ? SizeLimits.EDGES : SizeLimits.MOST_KEYS;
    return Math.max(
        Math.max(
            (double) graph.vertices().count() / store.mostOnHeap(),
            (double) (graph.storedEdges() + hot.packed().edgeCount()) / mostEdges),
        Math.max(
            (double) all.count() / SizeLimits.MOST_KEYS,
            (double) all.ids().bytes() / IdStore.MOST_BYTES));
  }

  private long partBytes(SpillStore cold) {
    long whole = heapBytes() + cold.records.bytes();
    return Math.max(SMALLEST_PART, Math.min(LARGEST_PART, whole / 16));
  }

  private long fullOnceSplit(long limit) {
    double least = bytesAfterEviction + (1 - FULLEST) * limit;
    return (long) Math.min((double) limit, Math.max(FULL_ONCE_SPLIT * limit, least));
  }

  private boolean load(ChangeColumns window, long limit, boolean insists) {
    SpillStore cold = shelf;
    int before = coldComponents();
    if (cold == null || before == 0) {
      return true;
    }
    boolean whole =
        new WindowLoader(hot, cold, recency(), () -> limit - heapBytes(), insists).loadFor(window);
    loads += before - coldComponents();
    return whole;
  }

  /** Arrays never shrink, so what stays is put into a new graph, once the old one is garbage. */
  private void evict(ChangeColumns window, double share, long limit, SpillStorage store) {
    BytePipe staying = writeOut(window, share, limit, store);
    if (staying == null) {
      return;
    }
    byte[] totals = hot.totals().save();
    earlierRebuilds += hot.rebuilds();
    recency = null;
    prepared = null;
    hot = new GraphRuntime(hot.options(), hot.workers(), hot.tuning());
    ComponentLoader adoption = new ComponentLoader(hot, /* onlySeen= */ false);
    adoption.addAll(new BinaryReader(staying.read()));
    adoption.admit(/* isNew= */ true);
    hot.totals().restore(totals);
    recency().touch(adoption.firstRefs());
    adjustHints(share > 0 && limit < Long.MAX_VALUE, limit);
  }

  /** Hints have heap only while what stays of the graph needs little. */
  private void adjustHints(boolean hasRoom, long limit) {
    SpillIndex index = Objects.requireNonNull(shelf).index;
    if (hasRoom && hot.estimatedBytes() < limit / HEAP_TO_HINTS) {
      index.useHints(limit / HEAP_TO_HINTS);
    } else {
      index.dropHints();
    }
  }

  /** Returns the records of the units that stay; null if one is too large for it to be any use. */
  private @Nullable BytePipe writeOut(
      ChangeColumns window, double share, long limit, SpillStorage store) {
    SpillStore cold =
        shelf == null
            ? new SpillStore(store, Math.min(limit, heapBytes()) / HEAP_TO_FILTER)
            : shelf;
    SpillUnits units = new SpillUnits(hot, cold.index);
    SpillPolicy selection = new SpillPolicy(units);
    if (selection.heaviestBytes() > FULLEST * limit) {
      // It could never come back.
      selection.keep(selection.heaviest());
      if (selection.keptShare() > 1 - LEAST_WORTH_EVICTING) {
        return null;
      }
    }
    selection.keepNamedBy(window);
    selection.keepRecent(recency(), share);
    int[] leaving = selection.leaving();
    int[] staying = selection.staying();
    shelf = cold;
    rounds++;
    evictions += leaving.length;
    new SpillWriter(units, cold).run(leaving, staying);
    cold.tidy();
    BytePipe records = new BytePipe();
    BinaryWriter out = new BinaryWriter(records);
    new RecordWriter(units, out).writeAll(Arrays.stream(staying));
    out.flush();
    return records;
  }

  private RecentVertices recency() {
    if (recency == null) {
      recency = new RecentVertices(hot);
    }
    return recency;
  }
}
