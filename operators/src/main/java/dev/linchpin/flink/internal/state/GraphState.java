package dev.linchpin.flink.internal.state;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.StoredGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.util.LargestComponent;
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
import java.util.stream.Stream;

/**
 * All that is kept for one graph, as a copy on the heap that {@link #save} writes back. Its methods
 * touch keyed state, so the graph's key must be the current one.
 */
public final class GraphState {
  /** Stands for no timer. */
  public static final long NO_TIMER = Long.MIN_VALUE;

  private static final int FIXED_BYTES = 1536;
  private static final int QUESTION_BYTES = 256;

  public final String name;
  public final DurableGraph graph;
  public final OpenWindows open;
  public final StagedSnapshot staged;
  public final ShardReports shards = new ShardReports();
  public final ChangeHistory history;
  public final ErasureMarks erasure = new ErasureMarks();

  /** With shards, the router has it. */
  public final ReorderLimit reorderLimit = new ReorderLimit();

  /** The number of the last closed window, or -1. */
  public long window = -1;

  /** The slot of the last closed window. */
  public long closedSlot = Windowing.INITIAL_SLOT;

  /** For count windows, the position of the next change among the slots. */
  public long position;

  /** Kept here so that a cold graph need not be loaded to tell when it next has work. */
  public long oldestEdgeTime = ChangeColumns.NO_TIME;

  public long eventTimer = NO_TIMER;
  public long processingTimer = NO_TIMER;

  private final GraphPages store;
  private final SpillPages notePages;
  private final TreeMap<Long, List<Question>> waiting = new TreeMap<>();
  private long waitingBytes;

  /** Reads the header of the current key, if it has one. */
  public GraphState(String name, GraphPages store, StoredGraph.Factory<?> builder)
      throws IOException {
    this.name = name;
    this.store = store;
    this.graph = new DurableGraph(store, builder);
    this.open = new OpenWindows(store, 0);
    this.staged = new StagedSnapshot(store);
    this.notePages = new SpillPages(store);
    this.history = new ChangeHistory(new KeyedHistoryPages(notePages));
    ByteInput header = store.readHeader();
    if (header != null) {
      window = header.readLong();
      closedSlot = header.readLong();
      position = header.readLong();
      oldestEdgeTime = header.readLong();
      eventTimer = header.readLong();
      processingTimer = header.readLong();
      graph.restore(header);
      open.restore(header);
      Fields.readList(header, QuestionSerializer.INSTANCE::deserialize).forEach(this::await);
      graph.restoreSplit(header.available() > 0 && header.readBoolean());
      shards.restore(header);
      if (header.available() > 0) {
        reorderLimit.restore(Fields.readBytes(header));
        history.restore(Fields.readBytes(header));
        staged.restore(header);
      }
      erasure.restore(header);
    }
  }

  /** Writes the header, and the pages that have changed. */
  public void save() throws IOException {
    noteSpill();
    ByteOutput header = new ByteOutput(128);
    header.writeLong(window);
    header.writeLong(closedSlot);
    header.writeLong(position);
    header.writeLong(oldestEdgeTime);
    header.writeLong(eventTimer);
    header.writeLong(processingTimer);
    graph.save(header);
    open.save(header);
    List<Question> questions = new ArrayList<>();
    waiting.values().forEach(questions::addAll);
    Fields.writeList(questions, header, QuestionSerializer.INSTANCE::serialize);
    header.writeBoolean(graph.isSplit());
    shards.save(header);
    Fields.writeBytes(reorderLimit.save(), header);
    Fields.writeBytes(history.save(), header);
    staged.save(header);
    erasure.save(header);
    notePages.flush();
    store.writeHeader(header);
  }

  /**
   * Saves the graph so that no present value has the id of a vertex that was removed. Returns
   * whether earlier values of its cold pages may have one.
   *
   * @param isCounted whether it counts a change, which of several shards that have it only one does
   */
  public boolean erase(BiPredicate<ChangeColumns, Integer> isCounted) throws IOException {
    graph.dropPast();
    new OpenWindowEraser(graph, isCounted).rewrite(open, store);
    noteSpill();
    boolean inColdPages = erasure.clear();
    save();
    return inColdPages;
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
      LargestComponent largest = graph.get().largestComponent().orElse(null);
      throw budget.tooLarge(name, graph.graphBytes() + reserved, largest);
    }
  }

  /** The number that the window of this slot gets. */
  public long numberOf(long slot) {
    return slot == Windowing.INITIAL_SLOT ? 0 : Math.max(window, 0) + 1;
  }

  /** Notes that the window of this slot has been applied. */
  public void noteClosed(long slot, Windowing windowing) throws IOException {
    window = numberOf(slot);
    closedSlot = slot;
    if (windowing.ttl() > 0) {
      oldestEdgeTime = graph.get().oldestEdgeTime();
    }
    if (slot != Windowing.INITIAL_SLOT && windowing.clock() == Windowing.Clock.COUNT) {
      // The end of the input can close a window that is not full.
      position = Math.max(position, windowing.end(slot));
    }
  }

  /** A window that names the question's vertices, to make room for. */
  public static ChangeColumns namedBy(Question question) {
    ChangeColumns named = new ChangeColumns();
    Stream.concat(question.vertices().stream(), Stream.ofNullable(question.root()))
        .forEach(vertex -> named.append(Op.ADD_VERTEX, vertex, vertex, 1, ChangeColumns.NO_TIME));
    return named;
  }

  /** Reads every page but those of cold components and notes, which checks its checksum. */
  public void verify() throws IOException {
    graph.verify();
    open.verify();
  }

  /** Keeps a question until its window has closed. */
  public void await(Question question) {
    waiting.computeIfAbsent(question.window(), unused -> new ArrayList<>()).add(question);
    waitingBytes += bytesOf(question);
  }

  /** Whether any question is waiting. */
  public boolean hasQuestions() {
    return !waiting.isEmpty();
  }

  /** Removes and returns the questions that wait for this window or an earlier one. */
  public List<Question> takeQuestions(long upTo) {
    List<Question> due = new ArrayList<>();
    while (!waiting.isEmpty() && waiting.firstKey() <= upTo) {
      due.addAll(waiting.pollFirstEntry().getValue());
    }
    waitingBytes -= due.stream().mapToLong(GraphState::bytesOf).sum();
    return due;
  }

  /** The heap that it takes beside {@link DurableGraph#graphBytes}. */
  public long bytesBesideGraph() {
    return FIXED_BYTES
        + 2L * name.length()
        + graph.unsavedBytes()
        + open.heapBytes()
        + staged.heapBytes()
        + history.heapBytes()
        + notePages.heldBytes()
        + reorderLimit.heapBytes()
        + waitingBytes;
  }

  private static long bytesOf(Question question) {
    return QUESTION_BYTES + question.vertices().stream().mapToLong(String::length).sum();
  }

  private void noteSpill() {
    if (graph.isSplit() || graph.mustBeSaved()) {
      erasure.noteSpill();
    }
  }
}
