package dev.linchpin.flink.internal.graph;

import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.sharding.ShardFunction;
import dev.linchpin.flink.internal.state.GraphPages;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.checkpoint.SavepointType;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;

/**
 * Runs a {@link WindowedFunction}, and gives it what a function cannot have by itself: the
 * watermarks, the state of keys other than the current one, output before any input, and the kind
 * of a checkpoint.
 */
// Flink sets the transient fields through its life-cycle methods, before any record arrives.
@SuppressWarnings("NullAway.Init")
public final class GraphOperator<T> extends KeyedProcessOperator<String, Inbound, T>
    implements BoundedOneInput {
  private static final long serialVersionUID = 1;

  private transient Erasure erasure;
  private transient boolean inputEnded;

  public GraphOperator(WindowedFunction<T> function) {
    super(function);
  }

  public static List<String> keysOf(KeyedStateBackend<String> backend, String state) {
    try (Stream<String> keys = backend.getKeys(state, VoidNamespace.INSTANCE)) {
      return keys.toList();
    }
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    erasure =
        new Erasure(
            context,
            getKeyedStateBackend(),
            getProcessingTimeService(),
            getContainingTask().getJobConfiguration(),
            getRuntimeContext().getTaskInfo().getNumberOfParallelSubtasks());
  }

  @Override
  public void open() throws Exception {
    int slots =
        getContainingTask()
            .getEnvironment()
            .getTaskManagerInfo()
            .getConfiguration()
            .get(TaskManagerOptions.NUM_TASK_SLOTS);
    int subtasks = getRuntimeContext().getTaskInfo().getNumberOfParallelSubtasks();
    function().host =
        new WindowedFunction.Host(
            this::setCurrentKey,
            () -> keysOf(getKeyedStateBackend(), GraphPages.headerDescriptor().getName()),
            this::emitAside,
            Math.max(1, Math.min(slots, subtasks)));
    super.open();
    erasure.start(
        new Erasure.Graphs(
            function().cache,
            key ->
                function() instanceof ShardFunction shards
                    ? shards.countedBy(key)
                    : (rows, row) -> true));
    function().start();
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    function().schedule.onInputTime(mark.getTimestamp());
    function().schedule.onWatermark(mark.getTimestamp());
    super.processWatermark(mark);
    function().afterWatermark();
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpointId) {
    function().beforeBarrier();
  }

  @Override
  public OperatorSnapshotFutures snapshotState(
      long checkpointId, long timestamp, CheckpointOptions options, CheckpointStreamFactory streams)
      throws Exception {
    if (options.getCheckpointType() instanceof SavepointType savepoint) {
      erasure.finish(savepoint.getFormatType() == SavepointFormatType.NATIVE);
    } else if (inputEnded) {
      erasure.finish(/* copiesFiles= */ true);
    }
    erasure.save();
    return super.snapshotState(checkpointId, timestamp, options, streams);
  }

  @Override
  public void close() throws Exception {
    if (erasure != null) {
      erasure.close();
    }
    super.close();
  }

  /** Flink drops the last watermark of a source that is idle when the job is drained. */
  @Override
  public void endInput() throws Exception {
    inputEnded = true;
    if (!function().schedule.hasEnded()) {
      processWatermark(Watermark.MAX_WATERMARK);
    }
  }

  private <R> void emitAside(OutputTag<R> tag, R record) {
    output.collect(tag, new StreamRecord<>(record));
  }

  private WindowedFunction<T> function() {
    return (WindowedFunction<T>) getUserFunction();
  }
}
