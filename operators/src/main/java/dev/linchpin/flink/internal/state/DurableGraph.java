package dev.linchpin.flink.internal.state;

import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.GraphListener;
import dev.linchpin.core.Summary;
import dev.linchpin.core.internal.runtime.QueryNeeds;
import dev.linchpin.core.internal.runtime.ShardGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.storage.spill.ComponentSpiller;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.state.GraphPages.Series;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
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
  private final DynamicGraph.Builder builder;
  private final List<byte[]> unsaved = new ArrayList<>();
  private @Nullable DynamicGraph graph;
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

  DurableGraph(GraphPages store, DynamicGraph.Builder builder) {
    this.store = store;
    this.cold = new SpillPages(store);
    this.builder = builder;
  }

  /** The graph, if it is on the heap. */
  public @Nullable DynamicGraph loaded() {
    return graph;
  }

  /** The graph, which is loaded from its pages if it is not on the heap. */
  public DynamicGraph get() throws IOException {
    if (graph == null) {
      graph = snapshotPages == 0 ? builder.build() : load();
    }
    return graph;
  }

  /** The same, to be changed in a way that the log cannot hold. */
  public DynamicGraph alter() throws IOException {
    DynamicGraph altered = get();
    needsSnapshot = true;
    forgetUnsaved();
    return altered;
  }

  /** Of a graph that is a shard. In its log, each window is followed by what it passed on. */
  public ShardGraph shard() throws IOException {
    return Objects.requireNonNull(get().residence().hot().shard());
  }

  /** A graph for questions that read no more than this, which is quicker to load. */
  public DynamicGraph loadToAsk(QueryNeeds reads) throws IOException {
    if (snapshotPages == 0 || snapshotIsSplit) {
      return get();
    }
    try {
      return builder.restoreToAsk(
          new PageInput(store, Series.SNAPSHOT, snapshotPages), snapshotElements, log(), reads);
    } catch (IllegalArgumentException e) {
      throw new FatalException(e.getMessage(), e);
    }
  }

  /** Applies one window, and returns the counts after it. */
  public Summary apply(ChangeColumns changes, GraphListener listener) throws IOException {
    DynamicGraph target = get();
    if (target.residence().isSplit()
        && target.summary().vertices() + 2L * changes.size() > Integer.MAX_VALUE) {
      throw new FatalException(
          "a graph can have at most %,d vertices".formatted(Integer.MAX_VALUE));
    }
    log(changes);
    long began = System.nanoTime();
    target.apply(new ChangeBatch(changes), listener);
    replayNanos += System.nanoTime() - began;
    if (target.residence().hot().shard() != null) {
      log(shard().passed());
    }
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
    ComponentSpiller residence = get().residence();
    if (unsavedBytes > limit / 16 && graphBytes() > limit / 2) {
      writePages();
    }
    long rounds = residence.rounds();
    long began = System.nanoTime();
    long fixed = graphBytes() - residence.heapBytes();
    boolean fits = residence.makeRoom(changes, limit - fixed, cold);
    replayNanos += System.nanoTime() - began;
    if (residence.rounds() > rounds) {
      afterEviction();
    }
    return fits;
  }

  /** Evicts most of the components. */
  public void shrink() throws IOException {
    get().residence().evict(ComponentSpiller.SHARE_KEPT, cold);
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
    if (graph != null) {
      graph.close();
      graph = null;
    }
  }

  /** The heap that the graph itself takes. */
  public long graphBytes() {
    return graph == null ? 0 : graph.estimatedBytes();
  }

  /** Has the next save leave only the present graph: no log, and no record that is out of date. */
  void dropPast() throws IOException {
    if (logBytes > 0 || snapshotIsSplit || evictedSinceSave) {
      alter().residence().deleteLoadedRecords();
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

  private DynamicGraph load() throws IOException {
    DynamicGraph restored;
    try {
      PageInput snapshot = new PageInput(store, Series.SNAPSHOT, snapshotPages);
      restored = snapshotIsSplit ? builder.build() : builder.restore(snapshot);
      if (snapshotIsSplit) {
        restored.residence().readSplit(snapshot, cold);
      }
    } catch (IllegalArgumentException e) {
      throw new FatalException(e.getMessage(), e);
    }
    long began = System.nanoTime();
    try {
      ShardGraph shard = restored.residence().hot().shard();
      for (Iterator<ChangeColumns> log = log(); log.hasNext(); ) {
        if (shard == null) {
          restored.apply(new ChangeBatch(log.next()));
        } else {
          shard.replay(log.next(), log.next());
        }
      }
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
    get().writeSnapshot(out);
    cold.flush();
    long pages = out.finish();
    store.remove(Series.SNAPSHOT, pages, snapshotPages);
    store.remove(Series.LOG, 0, logPages);
    snapshotPages = pages;
    snapshotIsSplit = get().residence().isSplit();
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
