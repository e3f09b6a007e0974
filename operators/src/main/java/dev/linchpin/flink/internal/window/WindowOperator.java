package dev.linchpin.flink.internal.window;

import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.state.ChecksummedValue;
import dev.linchpin.flink.internal.state.GraphPages;
import dev.linchpin.flink.internal.state.SubtaskState;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.SimpleTimerService;
import org.apache.flink.streaming.api.TimerService;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.Triggerable;
import org.apache.flink.streaming.api.watermark.Watermark;

/**
 * What all keyed operators of a job have: the subtask's view of time, its metrics, and the state of
 * both. They are operators, and not functions, since they need watermarks, the state of keys other
 * than the current one, output before any input, and the kind of a checkpoint.
 */
// Flink sets the transient fields through its life-cycle methods, before any record arrives.
@SuppressWarnings("NullAway.Init")
public abstract class WindowOperator<T> extends AbstractStreamOperator<T>
    implements OneInputStreamOperator<Inbound, T>,
        BoundedOneInput,
        Triggerable<String, VoidNamespace> {
  private static final long serialVersionUID = 1;

  protected final Settings settings;
  protected final Windowing windowing;
  protected transient GraphMetrics graphMetrics;
  protected transient WindowScheduler scheduler;
  protected transient TimerService timers;

  /** Those of all subtasks that saved the state; none in a new job. */
  protected transient List<SubtaskState> restored;

  private final Windowing scheduled;
  private transient ListState<byte[]> stored;

  /** The scheduler follows the windowing given, which may differ from that of the settings. */
  protected WindowOperator(Settings settings, Windowing scheduled) {
    this.settings = settings;
    this.windowing = settings.windowing();
    this.scheduled = scheduled;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    graphMetrics = new GraphMetrics(getRuntimeContext());
    scheduler = new WindowScheduler(settings, scheduled);
    restored = new ArrayList<>();
    stored = context.getOperatorStateStore().getUnionListState(ChecksummedValue.list("subtask"));
    for (byte[] bytes : stored.get()) {
      SubtaskState saved = SubtaskState.fromBytes(bytes);
      settings.requireSameAs(saved.options());
      scheduler.resume(saved);
      restored.add(saved);
      if (saved.job().equals(jobId()) && isFirstSubtask()) {
        graphMetrics.resume(saved.totals());
      }
    }
  }

  @Override
  public void open() throws Exception {
    // Saved state has the timers under the name that a process function gives them.
    timers =
        new SimpleTimerService(
            getInternalTimerService("user-timers", VoidNamespaceSerializer.INSTANCE, this));
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    SubtaskState state =
        new SubtaskState(
            settings.fixed(),
            scheduler.openIndex,
            scheduler.lastIndex,
            scheduler.hasEnded(),
            scheduler.run,
            jobId(),
            graphMetrics.totals(),
            filledTables());
    stored.update(List.of(state.toBytes()));
  }

  /** Flink drops the last watermark of a source that is idle when the job is drained. */
  @Override
  public void endInput() throws Exception {
    if (!scheduler.hasEnded()) {
      processWatermark(Watermark.MAX_WATERMARK);
    }
  }

  /** The identities of the table outputs that have every row now. */
  protected List<String> filledTables() {
    return List.of();
  }

  /** The same as of the restored state. */
  protected final List<String> restoredTables() {
    return restored.stream().flatMap(saved -> saved.tables().stream()).distinct().toList();
  }

  /** The keys that have a value in the state of this name. */
  public final List<String> keysOf(String state) {
    try (Stream<String> keys =
        this.<String>getKeyedStateBackend().getKeys(state, VoidNamespace.INSTANCE)) {
      return keys.toList();
    }
  }

  /** Registers the states that hold graphs, each of which costs RocksDB memory and files. */
  protected final GraphPages openPages() {
    return GraphPages.of(getKeyedStateStore()::getState, getKeyedStateStore()::getMapState);
  }

  protected final boolean isFirstSubtask() {
    return getRuntimeContext().getTaskInfo().getIndexOfThisSubtask() == 0;
  }

  public final long now() {
    return getProcessingTimeService().getCurrentProcessingTime();
  }

  private String jobId() {
    return getRuntimeContext().getJobInfo().getJobId().toHexString();
  }
}
