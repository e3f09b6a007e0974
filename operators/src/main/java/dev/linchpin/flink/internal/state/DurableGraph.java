package dev.linchpin.flink.internal.state;

import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.GraphListener;
import dev.linchpin.core.Summary;
import dev.linchpin.core.internal.spi.ManagedGraph;
import dev.linchpin.core.internal.spi.QueryNeeds;
import dev.linchpin.core.internal.spi.StoredGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.sharding.ShardGraph;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.state.GraphPages.Series;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * A graph as a snapshot plus a log of the windows since, loaded on first use.
 *
 * <p>A save writes only the new part of the log. It writes a new snapshot instead once the log is
 * larger than the snapshot, or would be slow to replay, or the graph has shrunk by half. So saving
 * costs O(1) amortized for each change, and the state stays within a constant factor of the graph.
 *
 * <p>The snapshot of a graph with cold components has only those on the heap, and replaying the log
 * loads the others that it needs. So the save after an eviction writes a snapshot too.
 */
public final class DurableGraph {
  private static final int RECORD_OVERHEAD = 24;
  // A record of the log is one array.
  private static final long LONGEST_RECORD = 1 << 30;
  private static final long MOST_BYTES_A_CHANGE = 80;

  // Replay may take this long: a floor, and about ten times what writing the snapshot takes.
  private static final long REPLAY_NANOS = 2_000_000_000L;
  private static final long REPLAY_NANOS_PER_BYTE = 150;

  private final GraphPages store;
  private final SpillPages cold;
  private final StoredGraph.Factory<?> builder;
  private final List<byte[]> unsaved = new ArrayList<>();
  private @Nullable StoredGraph graph;
  private long snapshotPages;
  private long snapshotBytes;
  private long snapshotElements;
  private long logPages;
  private long logBytes;
  private long unsavedBytes;
  private long replayNanos;
  private boolean needsSnapshot;
  private boolean snapshotIsSplit;
  private boolean evictedSinceSave;

  DurableGraph(GraphPages store, StoredGraph.Factory<?> builder) {
    this.store = store;
    this.cold = new SpillPages(store);
    this.builder = builder;
  }

  /** The graph, if it is on the heap. */
  public @Nullable StoredGraph loaded() {
    return graph;
  }

  /** The graph, which is loaded from its pages if it is not on the heap. */
  public StoredGraph get() throws IOException {
    if (graph == null) {
      graph = snapshotPages == 0 ? builder.create(cold) : load();
    }
    return graph;
  }

  /** The same, to be changed in a way that the log cannot hold. */
  public StoredGraph alter() throws IOException {
    StoredGraph altered = get();
    needsSnapshot = true;
    forgetUnsaved();
    return altered;
  }

  /** Of a graph that is a shard. */
  public ShardGraph shard() throws IOException {
    return (ShardGraph) get();
  }

  /** Of any other. */
  public ManagedGraph managed() throws IOException {
    return (ManagedGraph) get();
  }

  /** A graph for questions that read no more than this, which is quicker to load. */
  public DynamicGraph loadToAsk(QueryNeeds reads) throws IOException {
    if (snapshotPages == 0 || snapshotIsSplit) {
      return managed().view();
    }
    try {
      return ((ManagedGraph) builder.create(cold))
          .readForQuestions(
              new PageInput(store, Series.SNAPSHOT, snapshotPages), snapshotElements, log(), reads);
    } catch (IllegalArgumentException e) {
      throw new FatalException(e.getMessage(), e);
    }
  }

  /** Applies one window, and returns the counts after it. */
  public Summary apply(ChangeColumns changes, GraphListener listener) throws IOException {
    StoredGraph target = get();
    if (target.isSpilled()
        && target.summary().vertices() + 2L * changes.size() > Integer.MAX_VALUE) {
      throw new FatalException(
          "a graph can have at most %,d vertices".formatted(Integer.MAX_VALUE));
    }
    log(changes);
    long began = System.nanoTime();
    List<ChangeColumns> toLog = target.apply(changes, listener);
    replayNanos += System.nanoTime() - began;
    toLog.forEach(this::log);
    Summary summary = target.summary();
    needsSnapshot |=
        logBytes > snapshotBytes
            || replayNanos > REPLAY_NANOS + REPLAY_NANOS_PER_BYTE * snapshotBytes
            || 2 * elements(summary) < snapshotElements;
    if (needsSnapshot) {
      forgetUnsaved();
    }
    return summary;
  }

  /**
   * Loads the cold components that a window needs, and evicts others if the graph would take more
   * than the limit. False if it still does.
   */
  public boolean makeRoom(ChangeColumns changes, long limit) throws IOException {
    StoredGraph target = get();
    if (unsavedBytes > limit / 16 && graphBytes() > limit / 2) {
      writePages();
    }
    long rounds = target.spillStats().rounds();
    long began = System.nanoTime();

    boolean fits = target.makeRoom(changes, limit);
    replayNanos += System.nanoTime() - began;
    if (target.spillStats().rounds() > rounds) {
      afterEviction();
    }
    return fits;
  }

  /** Evicts most of the components. */
  public void shrink() throws IOException {
    get().shrink();
    afterEviction();
  }

  /** Whether components have been evicted, so that the stored state is not whole until a save. */
  public boolean mustBeSaved() {
    return evictedSinceSave;
  }

  /** Whether the saved graph has cold components. */
  public boolean isSplit() {
    return snapshotIsSplit;
  }

  /** Frees the heap that the graph takes. The header is still to be saved. */
  public void unload() throws IOException {
    writePages();
    graph = null;
  }

  /** The heap that the graph itself takes. */
  public long graphBytes() {
    return graph == null ? 0 : graph.heapBytes();
  }

  /** Has the next save leave only the present graph: no log, and no record that is out of date. */
  void dropPast() throws IOException {
    if (logBytes > 0 || snapshotIsSplit || evictedSinceSave) {
      alter().deleteLoadedRecords();
    }
  }

  long unsavedBytes() {
    return unsavedBytes;
  }

  /** Writes the pages that changed, and this part of the header. */
  void save(DataOutputView header) throws IOException {
    writePages();
    header.writeLong(snapshotPages);
    header.writeLong(snapshotBytes);
    header.writeLong(snapshotElements);
    header.writeLong(logPages);
    header.writeLong(logBytes);
    evictedSinceSave = false;
  }

  void restore(DataInputView header) throws IOException {
    snapshotPages = header.readLong();
    snapshotBytes = header.readLong();
    snapshotElements = header.readLong();
    logPages = header.readLong();
    logBytes = header.readLong();
  }

  void restoreSplit(boolean isSplit) {
    snapshotIsSplit = isSplit;
  }

  void verify() throws IOException {
    for (long page = 0; page < snapshotPages; page++) {
      store.read(Series.SNAPSHOT, page);
    }
    for (long page = 0; page < logPages; page++) {
      store.read(Series.LOG, page);
    }
  }

  private void log(ChangeColumns changes) {
    // No change takes less than three bytes, nor an id less than a quarter of its heap. So a large
    // window need not be encoded to be ruled out.
    long idBytes = changes.ids().usedBytes();
    needsSnapshot |= logBytes + 3L * changes.size() + idBytes / 4 >= snapshotBytes;
    needsSnapshot |= MOST_BYTES_A_CHANGE * changes.size() + 2 * idBytes > LONGEST_RECORD;
    if (!needsSnapshot) {
      byte[] record = changes.toBytes();
      unsaved.add(record);
      logBytes += record.length + RECORD_OVERHEAD;
      unsavedBytes += record.length + RECORD_OVERHEAD;
    }
  }

  private StoredGraph load() throws IOException {
    StoredGraph restored = builder.create(cold);
    try {
      restored.read(new PageInput(store, Series.SNAPSHOT, snapshotPages));
    } catch (IllegalArgumentException e) {
      throw new FatalException(e.getMessage(), e);
    }
    long began = System.nanoTime();
    try {
      restored.replay(log());
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    replayNanos = System.nanoTime() - began;
    return restored;
  }

  private Iterator<ChangeColumns> log() {
    return new LoggedWindows(new PageInput(store, Series.LOG, logPages));
  }

  private void writePages() throws IOException {
    if (needsSnapshot) {
      writeSnapshot();
    } else if (!unsaved.isEmpty()) {
      PageOutput pages = new PageOutput(store, Series.LOG, logPages);
      DataOutputStream out = new DataOutputStream(pages);
      for (byte[] record : unsaved) {
        out.writeInt(record.length);
        out.write(record);
      }
      logPages = pages.finish();
      forgetUnsaved();
    }
  }

  private void writeSnapshot() throws IOException {
    PageOutput out = new PageOutput(store, Series.SNAPSHOT, 0);
    get().write(out);
    cold.flush();
    long pages = out.finish();
    store.remove(Series.SNAPSHOT, pages, snapshotPages);
    store.remove(Series.LOG, 0, logPages);
    snapshotPages = pages;
    snapshotIsSplit = get().isSpilled();
    snapshotBytes = out.written();
    snapshotElements = elements(get().summary());
    logPages = 0;
    logBytes = 0;
    replayNanos = 0;
    needsSnapshot = false;
  }

  private void afterEviction() {
    cold.flush();
    needsSnapshot = true;
    evictedSinceSave = true;
    forgetUnsaved();
  }

  private void forgetUnsaved() {
    unsaved.clear();
    unsavedBytes = 0;
  }

  private static long elements(Summary summary) {
    return summary.vertices() + summary.edges();
  }
}
