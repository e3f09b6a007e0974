package dev.linchpin.flink.internal.sharding;

import dev.linchpin.core.internal.spi.ManagedGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.sharding.MergeWindow;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.graph.GraphOperator;
import dev.linchpin.flink.internal.output.Outputs;
import dev.linchpin.flink.internal.state.GraphState;
import dev.linchpin.flink.internal.wire.ShardMessage;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The merge task: its graphs consist of the shards' certificates. A window is due once every shard
 * has closed it: their watermarks say so, or with count windows their messages.
 */
// Flink sets the transient fields through its life-cycle methods, before any record arrives.
@SuppressWarnings("NullAway.Init")
public final class ShardMergeOperator<T> extends GraphOperator<T> {
  private static final long serialVersionUID = 1;

  private transient Map<String, ShardMigrationReceiver> migrating;
  private transient SparseGraphWarning sparse;

  /** By graph, the last open window in which a shard removed a vertex. None outlasts a barrier. */
  private transient Map<String, Long> lastRemovals;

  /** By graph: those that wait for a shard to close the windows that came before them. */
  private transient Map<String, ArrayDeque<ShardMessage.Refusal>> refusals;

  public ShardMergeOperator(ShardedTopology topology, Outputs<T> outputs) {
    super(topology, outputs);
  }

  @Override
  public void open() throws Exception {
    migrating = new HashMap<>();
    lastRemovals = new HashMap<>();
    refusals = new LinkedHashMap<>();
    super.open();
    sparse = new SparseGraphWarning(settings, writer::notice);
  }

  /** Every shard has come as far as the router, so no window is left for them to wait for. */
  @Override
  public void prepareSnapshotPreBarrier(long checkpointId) {
    emitAllRefusals(Windowing.NO_INDEX);
  }

  /** Without state of its own, only the router knows whether the tables have rows. */
  @Override
  protected void fillNewTables() throws IOException {
    if (!restored.isEmpty()) {
      super.fillNewTables();
    }
  }

  @Override
  protected void receive(Inbound message) throws Exception {
    if (message instanceof ShardMessage.Certificate changes) {
      GraphState<ManagedGraph> state = use(changes.graph());
      scheduler.put(state, changes.index(), changes.rows());
      if (changes.removesVertex()) {
        lastRemovals.merge(state.name, changes.index(), Math::max);
      }
      advance(state);
    } else if (message instanceof ShardMessage.Progress progress) {
      takeProgress(use(progress.graph()), progress);
    } else if (message instanceof ShardMessage.Refusal refusal) {
      takeRefusal(refusal);
    } else if (message instanceof ShardMessage part) {
      migrate(part);
    } else {
      super.receive(message);
    }
  }

  @Override
  protected void advance(GraphState<ManagedGraph> state) throws IOException {
    if (migrating.containsKey(state.name)) {
      cache.release();
    } else {
      super.advance(state);
    }
  }

  /** The shards have put the changes in time order. */
  @Override
  protected Window prepare(GraphState<ManagedGraph> state, ChangeColumns rows, long index, long now)
      throws IOException {
    MergeWindow merged = MergeWindow.of(rows);
    state.upstreamEdges += merged.moreEdges();
    makeRoom(state, merged.rows());
    return new Window(merged.rows(), merged.changes());
  }

  @Override
  protected void closeWindow(GraphState<ManagedGraph> state, long index, long now)
      throws IOException {
    emitRefusals(state.name, index);
    super.closeWindow(state, index, now);
    if (lastRemovals.containsKey(state.name)) {
      markRemoval(state);
      lastRemovals.remove(state.name, index);
    }
    sparse.afterWindow(state.name, state.graph.get().summary(), state.upstreamEdges);
  }

  @Override
  protected void afterWindows(GraphState<ManagedGraph> state) throws IOException {
    emitRefusals(state.name, scheduler.firstOpen(state.position));
    super.afterWindows(state);
  }

  @Override
  protected void afterWatermark() {
    emitAllRefusals(scheduler.firstOpen(0));
    if (scheduler.hasEnded()) {
      sparse.atEnd();
    }
    super.afterWatermark();
  }

  private void takeProgress(GraphState<ManagedGraph> state, ShardMessage.Progress progress)
      throws IOException {
    List<Long> reached = new ArrayList<>(state.upstreamIndexes);
    reached.addAll(Collections.nCopies(settings.get(Settings.SHARDS) - reached.size(), 0L));
    reached.set(progress.shard(), Math.max(reached.get(progress.shard()), progress.index()));
    state.upstreamIndexes = reached;
    state.position = Math.max(state.position, windowing.start(Collections.min(reached)));
    advance(state);
  }

  private void takeRefusal(ShardMessage.Refusal refusal) throws IOException {
    refusals.computeIfAbsent(refusal.graph(), unused -> new ArrayDeque<>()).add(refusal);
    emitRefusals(refusal.graph(), scheduler.firstOpen(0));
    // A rejection must not make a graph, and this one has had changes.
    if (windowing.clock() == Windowing.Clock.COUNT && refusal.index() > 0) {
      advance(use(refusal.graph()));
    }
  }

  private void emitAllRefusals(long upTo) {
    List.copyOf(refusals.keySet()).forEach(graph -> emitRefusals(graph, upTo));
  }

  private void emitRefusals(String graph, long upTo) {
    ArrayDeque<ShardMessage.Refusal> waiting = refusals.get(graph);
    while (waiting != null && !waiting.isEmpty() && waiting.element().index() <= upTo) {
      reject(waiting.remove().event());
    }
    if (waiting != null && waiting.isEmpty()) {
      refusals.remove(graph);
    }
  }

  private void migrate(ShardMessage part) throws IOException {
    ShardMigrationReceiver receiver =
        migrating.computeIfAbsent(
            part.graph(), unused -> new ShardMigrationReceiver(settings.get(Settings.SHARDS)));
    if (receiver.add(part)) {
      migrating.remove(part.graph());
      GraphState<ManagedGraph> state = use(part.graph());
      fill(outputs.tablesBut(receiver.fill(state)), state);
      advance(state);
    }
  }
}
