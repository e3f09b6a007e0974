package dev.linchpin.flink.internal.operator;

import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.output.EventOutput;
import dev.linchpin.flink.internal.output.TableOutput;
import dev.linchpin.flink.internal.state.GraphPages;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Runs {@link GraphFunction}, and gives it what a function cannot have by itself: the watermarks,
 * the state of keys other than the current one, and output before any input.
 */
public final class GraphOperator<T> extends KeyedProcessOperator<String, Inbound, T>
    implements BoundedOneInput {
  /** Saved state is found by its uid, so this never changes. */
  public static final String DEFAULT_UID = "linchpin";

  private static final long serialVersionUID = 1;

  GraphOperator(GraphFunction<T> function) {
    super(function);
  }

  /**
   * Adds the operator to a job.
   *
   * @param rejections the side output for rejections; without one they are among the events
   * @param tables which may grow until the job is submitted
   */
  public static <T> SingleOutputStreamOperator<T> attach(
      DataStream<Inbound> input,
      Settings settings,
      EventOutput<T> output,
      @Nullable OutputTag<T> rejections,
      List<TableOutput<?>> tables,
      String uidPrefix) {
    GraphOperator<T> operator =
        new GraphOperator<>(new GraphFunction<>(settings, output, rejections, tables));
    return input
        .keyBy(Inbound::graph, Types.STRING)
        .transform(uid(uidPrefix), output.type(), operator)
        .uid(uid(uidPrefix))
        .setMaxParallelism(keyGroups(input.getExecutionEnvironment()));
  }

  /** The operator's uid, by which a savepoint holds the graphs. */
  public static String uid(String prefix) {
    return prefix + "-graphs";
  }

  /** The operator's maximum parallelism: {@code pipeline.max-parallelism}, or else 128. */
  public static int keyGroups(StreamExecutionEnvironment env) {
    return env.getMaxParallelism() > 0
        ? env.getMaxParallelism()
        : KeyGroupRangeAssignment.DEFAULT_LOWER_BOUND_MAX_PARALLELISM;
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
    function().bind(this::setCurrentKey, this::emitAside, Math.max(1, Math.min(slots, subtasks)));
    super.open();
    // No checkpoint can come before this ends, so every saved table has all of its rows.
    function().fillNewTables(this::savedGraphs);
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    function().beforeWatermark(mark.getTimestamp());
    super.processWatermark(mark);
    if (mark.getTimestamp() == Long.MAX_VALUE) {
      function().afterEnd();
    }
  }

  /** Flink drops the last watermark of a source that is idle when the job is drained. */
  @Override
  public void endInput() throws Exception {
    if (!function().hasEnded()) {
      processWatermark(Watermark.MAX_WATERMARK);
    }
  }

  private <R> void emitAside(OutputTag<R> tag, R record) {
    output.collect(tag, new StreamRecord<>(record));
  }

  private List<String> savedGraphs() {
    String header = GraphPages.headerDescriptor().getName();
    try (Stream<String> names =
        this.<String>getKeyedStateBackend().getKeys(header, VoidNamespace.INSTANCE)) {
      return names.toList();
    }
  }

  private GraphFunction<T> function() {
    return (GraphFunction<T>) getUserFunction();
  }
}
