package dev.linchpin.flink.internal.state;

import dev.linchpin.core.internal.spi.StoredGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.config.MemoryBudget;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.order.ChangeHistory;
import dev.linchpin.flink.internal.order.ReorderLimit;
import dev.linchpin.flink.internal.wire.Fields;
import dev.linchpin.flink.internal.wire.QuestionSerializer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import org.apache.flink.core.memory.DataInputView;

/**
 * All that is kept for one graph, as a copy on the heap that {@link #save} writes back. Its methods
 * touch keyed state, so the graph's key must be the current one.
 */
public class GraphState<G extends StoredGraph> {
  /** Stands for no timer. */
  public static final long NO_TIMER = Long.MIN_VALUE;

  private static final int FIXED_BYTES = 1536;
  private static final int QUESTION_BYTES = 256;

  public final String name;
  public final DurableGraph<G> graph;
  public final OpenWindows open;
  public final StagedSnapshot staged;
  public final ChangeHistory history;
  public final ReorderLimit reorderLimit = new ReorderLimit();
  public final ErasureMarks erasure = new ErasureMarks();

  /** The number of the last closed window, or -1. */
  public long window = -1;

  /** The index of the last closed window. */
  public long closedIndex = Windowing.INITIAL_INDEX;

  /** For count windows, the position of the next change. */
  public long position;

  /** Kept here so that a graph need not be loaded to tell when it next has work. */
  public long oldestEdgeTime = ChangeColumns.NO_TIME;

  public long eventTimer = NO_TIMER;
  public long processingTimer = NO_TIMER;

  /** If other operators hold the graph's edges: how many, as of the last closed window. */
  public long upstreamEdges;

  /** And with count windows, for each of those: the first index that it may still send for. */
  public List<Long> upstreamIndexes = List.of();

  private final GraphPages store;
  private final SpillPages spillPages;
  private final TreeMap<Long, List<Question>> waiting = new TreeMap<>();
  private long waitingBytes;

  /** Reads the header of the current key, if it has one. */
  public GraphState(String name, GraphPages store, StoredGraph.Factory<G> factory)
      throws IOException {
    this.name = name;
    this.store = store;
    spillPages = new SpillPages(store);
    graph = new DurableGraph<>(store, spillPages, factory);
    open = new OpenWindows(store, 0);
    staged = new StagedSnapshot(store);
    history = new ChangeHistory(spillPages);
    byte[] sealed = store.get(KeyedBytes.HEADER);
    if (sealed != null) {
      restore(OldFormats.isOld(sealed) ? OldFormats.header(sealed) : ChecksummedValue.open(sealed));
    }
  }

  /** Writes the header, and the pages that have changed. */
  public void save() throws IOException {
    erasure.markSpilled(graph.isSpilled());
    ByteOutput header = new ByteOutput(128);
    Fields.writeLongs(
        header, window, closedIndex, position, oldestEdgeTime, eventTimer, processingTimer);
    graph.save(header);
    open.save(header);
    List<Question> questions = waiting.values().stream().flatMap(List::stream).toList();
    Fields.writeList(questions, header, QuestionSerializer.INSTANCE::serialize);
    header.writeBoolean(graph.snapshotIsSpilled);
    header.writeLong(upstreamEdges);
    Fields.writeList(upstreamIndexes, header, (index, out) -> out.writeLong(index));
    Fields.writeBytes(reorderLimit.save(), header);
    Fields.writeBytes(history.save(), header);
    staged.save(header);
    erasure.save(header);
    spillPages.flush().put(KeyedBytes.HEADER, ChecksummedValue.seal(header));
  }

  private void restore(ByteInput header) throws IOException {
    window = header.readLong();
    closedIndex = header.readLong();
    position = header.readLong();
    oldestEdgeTime = header.readLong();
    eventTimer = header.readLong();
    processingTimer = header.readLong();
    graph.restore(header);
    open.restore(header);
    Fields.readList(header, QuestionSerializer.INSTANCE::deserialize).forEach(this::await);
    graph.snapshotIsSpilled = header.readBoolean();
    upstreamEdges = header.readLong();
    upstreamIndexes = Fields.readList(header, DataInputView::readLong);
    reorderLimit.restore(Fields.readBytes(header));
    history.restore(Fields.readBytes(header));
    staged.restore(header);
    erasure.restore(header);
  }

  /**
   * Saves the graph so that no present value has the id of a vertex that was removed. Returns
   * whether earlier values of its spilled pages may have one.
   *
   * @param isCounted whether it counts a change, which only one of the states that have it may do
   */
  public boolean erase(BiPredicate<ChangeColumns, Integer> isCounted) throws IOException {
    graph.dropPast();
    new OpenWindowEraser(graph, isCounted).rewrite(open, store);
    erasure.markSpilled(graph.isSpilled());
    boolean inSpilledPages = erasure.clear();
    save();
    return inSpilledPages;
  }

  /**
   * Loads what a window needs, and makes the graph fit in a budget, or fails.
   *
   * @param reserved the part of the budget that the graph must leave free
   */
  public void makeRoom(ChangeColumns changes, long reserved, MemoryBudget budget)
      throws IOException {
    budget.requireFit(name, reserved);
    if (!graph.makeRoom(changes, budget.bytes() - reserved)) {
      throw budget.tooLarge(
          name, graph.graphBytes() + reserved, graph.get().largestComponent().orElse(null));
    }
  }

  /** The number that the window of this index gets. */
  public long numberOf(long index) {
    return index == Windowing.INITIAL_INDEX ? 0 : Math.max(window, 0) + 1;
  }

  /** Records that the window of this index has been applied. */
  public void markClosed(long index, Windowing windowing) throws IOException {
    window = numberOf(index);
    closedIndex = index;
    if (windowing.ttl() > 0) {
      oldestEdgeTime = graph.get().oldestEdgeTime();
    }
    if (index != Windowing.INITIAL_INDEX && windowing.clock() == Windowing.Clock.COUNT) {
      // The end of the input can close a window that is not full.
      position = Math.max(position, windowing.end(index));
    }
  }

  /** Reads every page but those of spilled components and the history, to check its checksum. */
  public void verify() {
    graph.verify();
    open.verify();
  }

  /** Keeps a question until its window has closed. */
  public final void await(Question question) {
    waiting.computeIfAbsent(question.window(), unused -> new ArrayList<>()).add(question);
    waitingBytes += bytesOf(question);
  }

  public boolean hasQuestions() {
    return !waiting.isEmpty();
  }

  /** Removes and returns the questions that wait for this window or an earlier one. */
  public List<Question> takeQuestions(long upTo) {
    List<Question> due = new ArrayList<>();
    while (!waiting.isEmpty() && waiting.firstKey() <= upTo) {
      due.addAll(waiting.pollFirstEntry().getValue());
    }
    due.forEach(question -> waitingBytes -= bytesOf(question));
    return due;
  }

  /** The heap that it takes beside {@link DurableGraph#graphBytes}. */
  public long bytesBesideGraph() {
    long ofChanges = graph.unsavedBytes + open.heapBytes() + staged.heapBytes() + waitingBytes;
    long ofHistory = history.heapBytes() + spillPages.heapBytes() + reorderLimit.heapBytes();
    return FIXED_BYTES + 2L * name.length() + ofChanges + ofHistory;
  }

  private static long bytesOf(Question question) {
    return QUESTION_BYTES + question.vertices().stream().mapToLong(String::length).sum();
  }
}
