package dev.linchpin.flink.internal.graph;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.state.ByteInput;
import dev.linchpin.flink.internal.state.ByteOutput;
import dev.linchpin.flink.internal.state.ChecksummedValue;
import dev.linchpin.flink.internal.state.Compaction;
import dev.linchpin.flink.internal.state.GraphPages;
import java.io.IOException;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ScheduledFuture;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.streaming.runtime.tasks.ProcessingTimeService;
import org.jspecify.annotations.Nullable;

/**
 * Takes the ids of removed vertices out of a subtask's state. A <em>pass</em> stores each stale
 * graph anew, and then compacts the backend's files. One begins an interval after a graph has
 * become stale, or at a savepoint.
 *
 * <p>Checkpoints have the time at which a pass is due until it has ended, so restarts cannot put it
 * off. It is due at once in state of formats 1 and 2, and after a rescale: RocksDB's files may then
 * hold the graphs of other subtasks, whose removals this one will never hear of.
 */
final class Erasure implements AutoCloseable {
  static final ConfigOption<Duration> INTERVAL =
      ConfigOptions.key("linchpin.erasure.interval")
          .durationType()
          .defaultValue(Duration.ofHours(12));

  private static final long NEVER = Long.MAX_VALUE;
  // Records and checkpoints get a turn after so many.
  private static final int GRAPHS_AT_ONCE = 256;

  /** What is still to be done, and by when it must begin. */
  private record Work(long due, boolean withCold) {
    static final Work NONE = new Work(NEVER, false);

    Work and(Work other) {
      return new Work(Math.min(due, other.due), withCold || other.withCold);
    }
  }

  private final ProcessingTimeService clock;
  private final KeyedStateBackend<String> backend;
  private final long intervalMillis;
  private final int parallelism;
  private final ListState<byte[]> stored;
  private Work waiting = Work.NONE;
  private @Nullable Graphs graphs;
  private @Nullable ScheduledFuture<?> timer;
  // The pass that has begun: it has graphs left, or else a compaction.
  private Work begun = Work.NONE;
  private Iterator<String> graphsLeft = List.<String>of().iterator();
  private @Nullable Compaction compaction;

  /**
   * The graphs of a subtask.
   *
   * @param counted tells for a graph's key which of its changes it counts
   */
  record Graphs(GraphCache cache, Function<String, BiPredicate<ChangeColumns, Integer>> counted) {}

  Erasure(
      StateInitializationContext context,
      KeyedStateBackend<String> backend,
      ProcessingTimeService clock,
      ReadableConfig job,
      int parallelism)
      throws Exception {
    this.backend = backend;
    this.clock = clock;
    this.parallelism = parallelism;
    intervalMillis = job.get(INTERVAL).toMillis();
    if (intervalMillis < 1 || intervalMillis > INTERVAL.defaultValue().toMillis()) {
      throw new FatalException("%s must be from 1 ms to 12 h".formatted(INTERVAL.key()));
    }
    // At the same parallelism, each subtask gets back its own entry.
    stored = context.getOperatorStateStore().getListState(ChecksummedValue.list("erasure"));
    waiting = context.isRestored() ? new Work(now(), /* withCold= */ true) : Work.NONE;
    for (byte[] bytes : stored.get()) {
      ByteInput in = ChecksummedValue.open(bytes);
      if (in.readInt() == parallelism) {
        waiting = new Work(in.readLong(), in.readBoolean());
      }
    }
  }

  /** Called once, before any graph is used. */
  void start(Graphs ofSubtask) {
    graphs = ofSubtask;
    ofSubtask.cache().onStale(this::noteStale);
    if (waiting.due() != NEVER) {
      waiting = waiting.and(new Work(now() + intervalMillis, false));
      wakeAt(waiting.due());
    }
  }

  /**
   * Does all that is left, before a savepoint or the last checkpoint.
   *
   * @param copiesFiles whether that has the backend's files, and not only its present values
   */
  void finish(boolean copiesFiles) throws IOException {
    if (waiting.due() != NEVER) {
      begin();
    }
    eraseGraphs(Long.MAX_VALUE);
    if (copiesFiles) {
      awaitCompaction();
    }
  }

  /** Called in each checkpoint, before the backend's part of it. */
  void save() throws Exception {
    if (compaction != null && compaction.isDone()) {
      awaitCompaction();
    }
    Work all = waiting.and(begun);
    ByteOutput out = new ByteOutput(16);
    out.writeInt(parallelism);
    out.writeLong(all.due());
    out.writeBoolean(all.withCold());
    stored.update(List.of(ChecksummedValue.seal(out)));
  }

  @Override
  public void close() {
    if (compaction != null) {
      compaction.close();
      compaction = null;
    }
  }

  private void noteStale() {
    if (waiting.due() == NEVER) {
      waiting = new Work(now() + intervalMillis, false);
      wakeAt(graphsLeft.hasNext() ? now() : waiting.due());
    }
  }

  private void wakeAt(long time) {
    if (timer != null) {
      timer.cancel(false);
    }
    timer = clock.registerTimer(time, unused -> wake());
  }

  private void wake() throws IOException {
    if (compaction != null && compaction.isDone()) {
      awaitCompaction();
    }
    if (begun.due() == NEVER && waiting.due() <= now()) {
      begin();
    }
    eraseGraphs(GRAPHS_AT_ONCE);
    if (graphsLeft.hasNext()) {
      wakeAt(now());
    } else if (waiting.due() != NEVER) {
      // A pass that is overdue waits for the compaction before it.
      wakeAt(Math.max(waiting.due(), now() + intervalMillis / 100 + 1));
    }
  }

  /** Takes over from a pass that has not ended. */
  private void begin() throws IOException {
    close();
    begun = begun.and(waiting);
    waiting = Work.NONE;
    graphs().cache().saveAll();
    graphsLeft = GraphOperator.keysOf(backend, GraphPages.headerDescriptor().getName()).iterator();
  }

  private void eraseGraphs(long most) throws IOException {
    for (long count = 0; count < most && graphsLeft.hasNext(); count++) {
      String name = graphsLeft.next();
      boolean inColdPages = graphs().cache().erase(name, graphs().counted().apply(name));
      begun = begun.and(new Work(NEVER, inColdPages));
    }
    if (begun.due() != NEVER && compaction == null && !graphsLeft.hasNext()) {
      compaction = Compaction.start(backend, begun.withCold());
    }
  }

  private void awaitCompaction() throws IOException {
    if (compaction != null) {
      compaction.await();
      close();
      begun = Work.NONE;
    }
  }

  private Graphs graphs() {
    return Objects.requireNonNull(graphs);
  }

  private long now() {
    return clock.getCurrentProcessingTime();
  }
}
