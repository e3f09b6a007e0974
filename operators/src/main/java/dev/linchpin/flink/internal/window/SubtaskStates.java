package dev.linchpin.flink.internal.window;

import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.output.TableOutput;
import dev.linchpin.flink.internal.state.SubtaskState;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.OperatorStateStore;

/** Restores and saves what a subtask keeps apart from its graphs: its time and its totals. */
public final class SubtaskStates {
  public final GraphMetrics meters;
  public final WindowScheduler schedule;

  /** Those of all subtasks that saved the state; none in a new job. */
  public final List<SubtaskState> restored = new ArrayList<>();

  private final Settings settings;
  private final String job;
  private final ListState<byte[]> stored;

  public SubtaskStates(Settings settings, RuntimeContext runtime, OperatorStateStore store)
      throws Exception {
    this.settings = settings;
    meters = new GraphMetrics(runtime);
    schedule = new WindowScheduler(settings);
    job = runtime.getJobInfo().getJobId().toHexString();
    stored = store.getUnionListState(SubtaskState.descriptor());
    for (byte[] bytes : stored.get()) {
      SubtaskState saved = SubtaskState.fromBytes(bytes);
      settings.requireSameAs(saved.options());
      schedule.resume(saved);
      restored.add(saved);
      if (saved.job().equals(job) && runtime.getTaskInfo().getIndexOfThisSubtask() == 0) {
        meters.resume(saved.totals());
      }
    }
  }

  /** The identities of the table outputs that had every row. */
  public List<String> filledTables() {
    return restored.stream().flatMap(saved -> saved.tables().stream()).distinct().toList();
  }

  public void save(List<TableOutput<?>> tables) throws Exception {
    SubtaskState state =
        new SubtaskState(
            settings.fixed(),
            schedule.openSlot(),
            schedule.lastSlot(),
            schedule.hasEnded(),
            schedule.run(),
            job,
            meters.totals(),
            tables.stream().map(TableOutput::identity).toList());
    stored.update(List.of(state.toBytes()));
  }
}
