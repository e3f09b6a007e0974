package dev.linchpin.flink.internal.sharding;

import dev.linchpin.core.GraphListener;
import dev.linchpin.core.internal.spi.StoredGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.sharding.MergeWindow;
import dev.linchpin.core.internal.spi.sharding.ShardLayout;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.MemoryBudget;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.graph.WindowedFunction;
import dev.linchpin.flink.internal.state.ErasureMarks;
import dev.linchpin.flink.internal.state.GraphState;
import dev.linchpin.flink.internal.window.ChangeFilter;
import dev.linchpin.flink.internal.window.JobCounter;
import dev.linchpin.flink.internal.window.WindowScheduler;
import dev.linchpin.flink.internal.wire.ShardMessage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;

/** Windows each shard's changes, applies them, and passes on those of its certificate. */
// Flink sets the transient fields through its life-cycle methods, before any record arrives.
@SuppressWarnings("NullAway.Init")
public final class ShardFunction extends WindowedFunction<Inbound> {
  private static final long serialVersionUID = 1;
  private static final int INITIAL_SLICES_IN_A_BUDGET = 16;

  private static final GraphListener NO_EVENTS = event -> {};

  private transient ShardLayout layout;
  private transient ClosedSlots closed;
  private transient ShardMetrics shardMeters;

  public ShardFunction(Settings settings) {
    super(settings);
  }

  @Override
  public StoredGraph.Factory<?> graphs(Workers workers) {
    return settings.shardGraphs(workers);
  }

  @Override
  public MemoryBudget budget() {
    return settings.memoryBudget(host.subtasksInJvm()).naming(key -> ShardKey.of(key).toString());
  }

  @Override
  public void initializeState(FunctionInitializationContext init) throws Exception {
    super.initializeState(init);
    layout = new ShardLayout(settings.get(Settings.SHARDS));
    closed =
        new ClosedSlots(
            init.getOperatorStateStore(),
            getRuntimeContext().getTaskInfo().getIndexOfThisSubtask() == 0);
    shardMeters = new ShardMetrics(meters);
  }

  @Override
  public void snapshotState(FunctionSnapshotContext context) throws Exception {
    super.snapshotState(context);
    closed.save();
  }

  @Override
  public void receive(Inbound message) throws IOException {
    if (message instanceof ShardMessage.Relay relay) {
      collector.collect(relay.message());
      return;
    }
    GraphState state = cache.use(message.graph());
    if (message instanceof ShardMessage.Share share) {
      accept(state, share);
      advance(state);
      return;
    }
    try {
      if (message instanceof ShardMessage.Seed seed) {
        ChangeColumns rows = ChangeColumns.fromBytes(seed.rows());
        cache.makeRoom(state, rows);
        apply(state, rows);
        cache.release(state);
      } else if (message instanceof ShardMessage.HistoryPiece piece) {
        state.history.receive(piece.bytes(), order.logBytes, now());
        cache.release(state);
      } else if (message instanceof ShardMessage.SpanPiece piece) {
        state.graph.alter();
        state.graph.shard().addIntervals(piece.bytes());
        cache.release(state);
      } else {
        endSeeds(state, (ShardMessage.LastSeed) message);
      }
    } catch (OutOfMemoryError e) {
      throw cache.outOfMemory(state.name, e);
    }
  }

  @Override
  public void closeWindow(GraphState state, long slot, long now) throws IOException {
    long began = System.nanoTime();
    ShardKey key = ShardKey.of(state.name);
    long edgesBefore = state.graph.get().summary().edges();
    long rebuilds = state.graph.get().rebuilds();
    if (state.window >= 0) {
      state.graph.shard().resume();
    }
    long changes = 0;
    boolean removesVertex = false;
    do {
      ChangeColumns rows =
          slot == Windowing.INITIAL_SLOT
              ? takeInitialSlice(state)
              : state.open.take(
                  slot, Long.MAX_VALUE, count -> cache.makeRoomToGather(state, count));
      changes += layout.countOwn(rows, key.shard());
      removesVertex |= ErasureMarks.removesVertex(rows, /* ofRows= */ false);
      apply(state, order.window(state, rows, slot, now, (all, row) -> refuse(key, slot, all, row)));
    } while (state.open.firstSlot() == slot);
    long moreEdges = state.graph.get().summary().edges() - edgesBefore;

    ChangeColumns passed = end(state, slot);
    List<ChangeColumns> slices = slices(passed);
    MergeWindow.addCounts(slices.get(slices.size() - 1), changes, moreEdges);
    for (ChangeColumns rows : slices) {
      collector.collect(new ShardMessage.Passed(key.graph(), slot, rows, removesVertex));
    }
    shardMeters.count(key, changes, passed.size());
    meters.add(JobCounter.REBUILDS, state.graph.get().rebuilds() - rebuilds);
    meters.windowTook(System.nanoTime() - began);
  }

  @Override
  public void afterWindows(GraphState state) {
    Windowing windowing = settings.windowing();
    if (windowing.clock() == Windowing.Clock.COUNT) {
      ShardKey key = ShardKey.of(state.name);
      long reached = Math.min(schedule.nextSlot(state), windowing.slotOf(state.position));
      collector.collect(new ShardMessage.Reached(key.graph(), key.shard(), reached));
    }
  }

  /** Tells which of the changes to vertices the shard of this key counts. */
  public BiPredicate<ChangeColumns, Integer> countedBy(String key) {
    int shard = ShardKey.of(key).shard();
    return (rows, row) -> layout.homeOf(rows, row) == shard;
  }

  private void accept(GraphState state, ShardMessage.Share share) {
    String graph = ShardKey.of(state.name).graph();
    ChangeColumns rows = ChunkSplitter.rowsOf(share.rows());
    state.position = Math.max(state.position, share.position());
    if (share.initial() && closed.hasAny(graph)) {
      throw new FatalException(
          "%s comes too late for graph '%s', whose saved state has closed windows"
              .formatted(settings.nameOf(Settings.INITIAL), graph));
    }
    long slot = Math.max(share.slot(), closed.of(graph));
    if (!share.initial() && rows.size() > 0) {
      state.history.admit(rows, share.horizon(), slot, order.rules);
    }
    if (share.initial()) {
      schedule.assignInitial(state, rows);
    } else if (settings.windowing().clock() != Windowing.Clock.EVENT) {
      schedule.put(
          state,
          slot,
          share.arrival() == ChangeColumns.NO_TIME
              ? rows
              : WindowScheduler.at(share.arrival(), rows));
    } else {
      schedule.assignByTime(state, rows, slot);
    }
  }

  /** No structure sees a shard's first window, so an initial graph can come in slices. */
  private ChangeColumns takeInitialSlice(GraphState state) throws IOException {
    ChangeColumns slice = new ChangeColumns();
    while (state.open.firstSlot() == Windowing.INITIAL_SLOT
        && cache.shareOfBudget(slice) * INITIAL_SLICES_IN_A_BUDGET < 1) {
      ChangeColumns piece = state.open.take(Windowing.INITIAL_SLOT, /* enough= */ 1, count -> {});
      slice.append(piece, 0, piece.size());
    }
    return slice;
  }

  /** All shards of a vertex refuse the same rows, and its home tells. */
  private void refuse(ShardKey key, long slot, ChangeColumns rows, int row) {
    if (layout.homeOf(rows, row) == key.shard()) {
      collector.collect(
          new ShardMessage.Refusal(slot, ChangeFilter.late(key.graph(), rows, row, null)));
    }
  }

  private void apply(GraphState state, ChangeColumns rows) throws IOException {
    ShardKey key = ShardKey.of(state.name);
    state.graph.apply(rows, NO_EVENTS);
    shardMeters.measure(key, state.graph.get());
    // Or they would push each other off the heap, in every window.
    cache.requireFitTogether(key.graph(), shardMeters.bytesOf(key.graph()), rows.size());
  }

  private void endSeeds(GraphState state, ShardMessage.LastSeed seed) throws IOException {
    if (seed.mayHaveRemoved()) {
      cache.noteRemoval(state);
    }
    List<ChangeColumns> slices = slices(end(state, seed.closedSlot()));
    for (int i = 0; i < slices.size(); i++) {
      collector.collect(
          new ShardMessage.Seeded(
              ShardKey.of(state.name).graph(), slices.get(i), i == slices.size() - 1));
    }
    advance(state);
  }

  /** Ends a window, and returns what it passes on. */
  private ChangeColumns end(GraphState state, long slot) throws IOException {
    ShardKey key = ShardKey.of(state.name);
    if (state.window < 0) {
      state.graph.alter();
      state.graph.shard().begin();
      shardMeters.measure(key, state.graph.get());
    }
    state.noteClosed(slot, settings.windowing());
    closed.note(key.graph(), slot);
    return state.graph.shard().passed();
  }

  /** At least one. */
  private static List<ChangeColumns> slices(ChangeColumns rows) {
    List<ChangeColumns> slices = new ArrayList<>();
    for (int from = 0, to; from < rows.size() || slices.isEmpty(); from = to) {
      to = rows.endOfPiece(from, ShardMessage.MOST_ROWS);
      ChangeColumns slice = new ChangeColumns();
      slice.append(rows, from, to);
      slices.add(slice);
    }
    return slices;
  }
}
