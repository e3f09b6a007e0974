package dev.linchpin.flink.internal.sharding;

import dev.linchpin.core.internal.spi.StoredGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.sharding.MergeWindow;
import dev.linchpin.core.internal.spi.sharding.ShardGraph;
import dev.linchpin.core.internal.spi.sharding.ShardLayout;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.MemoryBudget;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.graph.CachingOperator;
import dev.linchpin.flink.internal.state.GraphState;
import dev.linchpin.flink.internal.window.ChangeFilter;
import dev.linchpin.flink.internal.window.JobCounter;
import dev.linchpin.flink.internal.window.WindowScheduler;
import dev.linchpin.flink.internal.wire.ShardMessage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;

/** Windows each shard's changes, applies them, and sends on the changes of its certificate. */
// Flink sets the transient fields through its life-cycle methods, before any record arrives.
@SuppressWarnings("NullAway.Init")
public final class ShardOperator extends CachingOperator<ShardGraph, Inbound> {
  private static final long serialVersionUID = 1;
  private static final int INITIAL_SLICES_IN_A_BUDGET = 16;
  private static final int MOST_ROWS_IN_A_MESSAGE = 1 << 16;

  private final ShardedTopology topology;
  private final ShardLayout layout;
  private transient ClosedIndexes closed;
  private transient ShardMetrics shardMetrics;
  private transient MemoryBudget budgetOfAll;

  /** For the shards of this topology. */
  public ShardOperator(ShardedTopology topology) {
    super(topology.settings, topology.windowing());
    this.topology = topology;
    layout = topology.splitter().layout();
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    closed = new ClosedIndexes(context.getOperatorStateStore(), isFirstSubtask());
    shardMetrics = new ShardMetrics(graphMetrics.group);
    budgetOfAll =
        topology.budget(
            subtasksInJvm, "this subtask's part of the shards of graph '%s'"::formatted);
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    super.snapshotState(context);
    closed.save();
  }

  @Override
  protected StoredGraph.Factory<ShardGraph> graphs(Workers workers) {
    return ShardGraph.factory(settings.options(), workers);
  }

  @Override
  protected MemoryBudget memoryBudget() {
    return topology.budget(subtasksInJvm, key -> ShardKey.of(key).toString());
  }

  /** One subtask may have all shards of a graph. */
  @Override
  protected long historyBytes() {
    return super.historyBytes() / layout.shards();
  }

  /** A change to a vertex reaches several shards, and only its home counts it. */
  @Override
  protected boolean counts(String key, ChangeColumns rows, int row) {
    return layout.homeOf(rows, row) == ShardKey.of(key).shard();
  }

  @Override
  protected void receive(Inbound message) throws IOException {
    if (message instanceof ShardMessage.Relay relay) {
      collector.collect(relay.message());
      return;
    }
    GraphState<ShardGraph> state = use(message.graph());
    if (message instanceof ShardMessage.Part part) {
      accept(state, part);
      advance(state);
    } else if (message instanceof ShardMessage.MigrationEnd end) {
      endMigration(state, end);
      // The open windows are still to come. To advance now would forget the input order they need.
      cache.release();
    } else {
      migrate(state, message);
      cache.release();
    }
  }

  @Override
  protected void closeWindow(GraphState<ShardGraph> state, long index, long now)
      throws IOException {
    long began = System.nanoTime();
    ShardKey key = ShardKey.of(state.name);
    ShardGraph shard = state.graph.get();
    long edgesBefore = shard.summary().edges();
    long rebuilds = shard.rebuilds();
    if (state.window >= 0) {
      shard.resume();
    }
    long changes = 0;
    boolean removesVertex = false;
    do {
      ChangeColumns rows =
          index == Windowing.INITIAL_INDEX
              ? takeInitialSlice(state)
              : state.open.take(index, Long.MAX_VALUE, cache::makeRoomToGather);
      changes += layout.countOwn(rows, key.shard());
      removesVertex |= removesVertex(rows);
      apply(
          state, inTimeOrder(state, rows, index, now, (all, row) -> refuse(key, index, all, row)));
    } while (state.open.firstIndex() == index);

    long moreEdges = shard.summary().edges() - edgesBefore;
    List<ChangeColumns> slices = endWindow(state, index);
    shardMetrics.count(key, changes, shard.passed().size());
    MergeWindow.addCounts(slices.get(slices.size() - 1), changes, moreEdges);
    for (ChangeColumns rows : slices) {
      collector.collect(new ShardMessage.Certificate(key.graph(), index, rows, removesVertex));
    }
    graphMetrics.add(JobCounter.REBUILDS, shard.rebuilds() - rebuilds);
    graphMetrics.windowLatencyMicros.update((System.nanoTime() - began) / 1000);
  }

  @Override
  protected void afterWindows(GraphState<ShardGraph> state) {
    if (windowing.clock() == Windowing.Clock.COUNT) {
      ShardKey key = ShardKey.of(state.name);
      long reached = Math.min(scheduler.nextIndex(state), windowing.indexOf(state.position));
      collector.collect(new ShardMessage.Progress(key.graph(), key.shard(), reached));
    }
  }

  private void accept(GraphState<?> state, ShardMessage.Part part) {
    String graph = ShardKey.of(state.name).graph();
    ChangeColumns rows = ChunkSplitter.rowsOf(part.rows());
    state.position = Math.max(state.position, part.position());
    if (part.initial()) {
      if (closed.hasAny(graph)) {
        throw new FatalException(
            "%s comes too late for graph '%s', whose saved state has closed windows"
                .formatted(settings.nameOf(Settings.INITIAL), graph));
      }
      scheduler.assignInitial(state, rows);
      return;
    }
    long index = Math.max(part.index(), closed.of(graph));
    if (rows.size() > 0) {
      state.history.admit(rows, part.cutoff(), index, rules);
    }
    if (rules.byEventTime()) {
      scheduler.assignByTime(state, rows, index);
    } else {
      boolean isStamped = part.arrival() != ChangeColumns.NO_TIME;
      scheduler.put(state, index, isStamped ? WindowScheduler.at(part.arrival(), rows) : rows);
    }
  }

  /** No structure sees a shard's first window, so an initial graph can come in slices. */
  private ChangeColumns takeInitialSlice(GraphState<?> state) throws IOException {
    ChangeColumns slice = new ChangeColumns();
    while (state.open.firstIndex() == Windowing.INITIAL_INDEX
        && budget.shareOf(slice) * INITIAL_SLICES_IN_A_BUDGET < 1) {
      ChangeColumns piece = state.open.take(Windowing.INITIAL_INDEX, /* enough= */ 1);
      slice.append(piece, 0, piece.size());
    }
    return slice;
  }

  /** All shards of a vertex refuse the same rows, and its home tells. */
  private void refuse(ShardKey key, long index, ChangeColumns rows, int row) {
    if (layout.homeOf(rows, row) == key.shard()) {
      collector.collect(
          new ShardMessage.Refusal(
              key.graph(), index, ChangeFilter.late(key.graph(), rows, row, null)));
    }
  }

  private void apply(GraphState<ShardGraph> state, ChangeColumns rows) throws IOException {
    ShardKey key = ShardKey.of(state.name);
    state.graph.apply(rows, event -> {});
    shardMetrics.measure(key, state.graph.get());
    // Or they would push each other off the heap, in every window.
    long needed = shardMetrics.bytesOf(key.graph()) + rows.size() * MemoryBudget.BYTES_PER_CHANGE;
    budgetOfAll.requireFit(key.graph(), needed, "raise the parallelism");
  }

  private void migrate(GraphState<ShardGraph> state, Inbound message) throws IOException {
    if (message instanceof ShardMessage.MigratedEdges edges) {
      ChangeColumns rows = ChangeColumns.fromBytes(edges.rows());
      makeRoom(state, rows);
      apply(state, rows);
    } else if (message instanceof ShardMessage.MigratedHistory piece) {
      state.history.receive(piece.bytes(), historyBytes(), now());
    } else {
      state.graph.alter().addIntervals(((ShardMessage.MigratedIntervals) message).bytes());
    }
  }

  private void endMigration(GraphState<ShardGraph> state, ShardMessage.MigrationEnd end)
      throws IOException {
    if (end.mayHaveRemoved()) {
      markRemoval(state);
    }
    String graph = ShardKey.of(state.name).graph();
    for (Iterator<ChangeColumns> left = endWindow(state, end.closedIndex()).iterator();
        left.hasNext(); ) {
      collector.collect(new ShardMessage.MigratedCertificate(graph, left.next(), !left.hasNext()));
    }
  }

  /** Ends a window, and returns the changes of the certificate, in one slice or more. */
  private List<ChangeColumns> endWindow(GraphState<ShardGraph> state, long index)
      throws IOException {
    ShardKey key = ShardKey.of(state.name);
    if (state.window < 0) {
      state.graph.alter().begin();
      shardMetrics.measure(key, state.graph.get());
    }
    state.markClosed(index, windowing);
    closed.record(key.graph(), index);
    ChangeColumns rows = state.graph.get().passed();
    List<ChangeColumns> slices = new ArrayList<>();
    for (int from = 0, to; from < rows.size() || slices.isEmpty(); from = to) {
      to = rows.endOfPiece(from, MOST_ROWS_IN_A_MESSAGE);
      ChangeColumns slice = new ChangeColumns();
      slice.append(rows, from, to);
      slices.add(slice);
    }
    return slices;
  }
}
