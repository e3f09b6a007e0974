package dev.linchpin.flink.internal.sharding;

import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.graph.GraphFunction;
import dev.linchpin.flink.internal.output.EventOutput;
import dev.linchpin.flink.internal.output.TableOutput;
import dev.linchpin.flink.internal.state.GraphState;
import dev.linchpin.flink.internal.wire.ShardMessage;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * The graphs of a job with shards, whose changes are what the shards pass on. A window is due once
 * every shard has closed it: their watermarks say so, or with count windows their messages.
 */
// Flink sets the transient fields through its life-cycle methods, before any record arrives.
@SuppressWarnings("NullAway.Init")
public final class ShardMergeFunction<T> extends GraphFunction<T> {
  private static final long serialVersionUID = 1;

  private transient Map<String, ShardMigrationReceiver> inheriting;
  private transient SparseGraphWarning sparse;

  /**
   * By graph, the last open slot in which a shard has removed a vertex. None outlasts a barrier.
   */
  private transient Map<String, Long> lastRemovals;

  /** By graph: those that wait for a shard to close the windows that came before them. */
  private transient Map<String, ArrayDeque<ShardMessage.Refusal>> refusals;

  public ShardMergeFunction(
      Settings settings,
      EventOutput<T> output,
      @Nullable OutputTag<T> rejections,
      List<TableOutput<?>> tables) {
    super(settings, output, rejections, tables);
  }

  @Override
  public void start() throws IOException {
    inheriting = new HashMap<>();
    lastRemovals = new HashMap<>();
    refusals = new LinkedHashMap<>();
    sparse = new SparseGraphWarning(settings, writer::notice);
    // Otherwise only the router knows whether the tables have rows from state with no shards.
    if (!states.restored.isEmpty()) {
      super.start();
    }
  }

  @Override
  public void receive(Inbound message) throws IOException {
    if (message instanceof ShardMessage.Passed passed) {
      GraphState state = cache.use(passed.graph());
      schedule.put(state, passed.slot(), passed.rows());
      if (passed.removesVertex()) {
        lastRemovals.merge(state.name, passed.slot(), Math::max);
      }
      advance(state);
    } else if (message instanceof ShardMessage.Reached reached) {
      GraphState state = cache.use(reached.graph());
      long all = state.shards.reach(reached.shard(), settings.get(Settings.SHARDS), reached.slot());
      state.position = Math.max(state.position, settings.windowing().start(all));
      advance(state);
    } else if (message instanceof ShardMessage.Refusal refusal) {
      hold(refusal);
    } else if (message instanceof ShardMessage part) {
      inherit(part);
    } else {
      super.receive(message);
    }
  }

  @Override
  public void advance(GraphState state) throws IOException {
    if (inheriting.containsKey(state.name)) {
      cache.release(state);
    } else {
      super.advance(state);
    }
  }

  @Override
  public void closeWindow(GraphState state, long slot, long now) throws IOException {
    release(state.name, slot == Windowing.INITIAL_SLOT ? Long.MIN_VALUE : slot);
    super.closeWindow(state, slot, now);
    if (lastRemovals.containsKey(state.name)) {
      cache.noteRemoval(state);
      lastRemovals.remove(state.name, slot);
    }
    sparse.afterWindow(state.name, state.graph.get().summary(), state.shards.edges);
  }

  @Override
  public void afterWindows(GraphState state) throws IOException {
    release(state.name, schedule.firstOpen(state.position));
    super.afterWindows(state);
  }

  @Override
  public void afterWatermark() throws IOException {
    releaseAll(schedule.firstOpen(0));
    if (schedule.hasEnded()) {
      sparse.atEnd();
    }
    super.afterWatermark();
  }

  /** Every shard has come as far as the router, so no window is left for them to wait for. */
  @Override
  public void beforeBarrier() {
    releaseAll(Windowing.NO_SLOT);
  }

  private void hold(ShardMessage.Refusal refusal) throws IOException {
    refusals.computeIfAbsent(refusal.graph(), unused -> new ArrayDeque<>()).add(refusal);
    release(refusal.graph(), schedule.firstOpen(0));
    // A rejection must not make a graph, and this one has had changes.
    if (settings.windowing().clock() == Windowing.Clock.COUNT && refusal.slot() > 0) {
      advance(cache.use(refusal.graph()));
    }
  }

  private void releaseAll(long upTo) {
    List.copyOf(refusals.keySet()).forEach(graph -> release(graph, upTo));
  }

  private void release(String graph, long upTo) {
    ArrayDeque<ShardMessage.Refusal> held = refusals.get(graph);
    while (held != null && !held.isEmpty() && held.element().slot() <= upTo) {
      reject(held.remove().event());
    }
    if (held != null && held.isEmpty()) {
      refusals.remove(graph);
    }
  }

  private void inherit(ShardMessage part) throws IOException {
    ShardMigrationReceiver inheritance =
        inheriting.computeIfAbsent(
            part.graph(), unused -> new ShardMigrationReceiver(settings.get(Settings.SHARDS)));
    if (inheritance.add(part)) {
      inheriting.remove(part.graph());
      GraphState state = cache.use(part.graph());
      try {
        fill(TableOutput.without(tables(), inheritance.enter(state)), state);
      } catch (OutOfMemoryError e) {
        throw cache.outOfMemory(state.name, e);
      }
      advance(state);
    }
  }
}
