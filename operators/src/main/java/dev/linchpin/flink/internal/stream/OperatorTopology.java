package dev.linchpin.flink.internal.stream;

import dev.linchpin.core.internal.spi.sharding.ShardLayout;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.failure.FlinkVersionCheck;
import dev.linchpin.flink.internal.graph.GraphFunction;
import dev.linchpin.flink.internal.graph.GraphOperator;
import dev.linchpin.flink.internal.output.EventOutput;
import dev.linchpin.flink.internal.output.TableOutput;
import dev.linchpin.flink.internal.sharding.ChunkSplitter;
import dev.linchpin.flink.internal.sharding.ShardFunction;
import dev.linchpin.flink.internal.sharding.ShardMergeFunction;
import dev.linchpin.flink.internal.sharding.ShardRouter;
import dev.linchpin.flink.internal.wire.InboundSerializer;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.core.execution.CheckpointingMode;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** The keyed operators of a job, and their uids. */
public final class OperatorTopology {
  /** Saved state is found by its uid, so this never changes. */
  public static final String DEFAULT_UID = "linchpin";

  private OperatorTopology() {}

  /**
   * Adds the operator of the graphs, and with shards those that come before it.
   *
   * @param rejections the side output for rejections; without one they are among the events
   * @param tables which may grow until the job is submitted
   */
  public static <T> SingleOutputStreamOperator<T> attach(
      List<DataStream<Inbound>> inputs,
      Settings settings,
      EventOutput<T> output,
      @Nullable OutputTag<T> rejections,
      List<TableOutput<?>> tables,
      String uidPrefix) {
    FlinkVersionCheck.refuse();
    boolean sharded = settings.isSharded();
    return keyed(
        sharded ? shards(inputs, settings, tables, uidPrefix) : union(inputs),
        uidPrefix + "-graphs",
        uid(uidPrefix, settings),
        output.type(),
        new GraphOperator<>(
            sharded
                ? new ShardMergeFunction<>(settings, output, rejections, tables)
                : new GraphFunction<>(settings, output, rejections, tables)));
  }

  /** The uid by which a savepoint holds the graphs; with shards, their tops. */
  public static String uid(String prefix, Settings settings) {
    return settings.isSharded() ? prefix + "-top" : firstUid(prefix);
  }

  /** The uid by which a savepoint holds the shards. */
  public static String shardsUid(String prefix) {
    return prefix + "-shards";
  }

  /** Their maximum parallelism: {@code pipeline.max-parallelism}, or else 128. */
  public static int keyGroups(StreamExecutionEnvironment env) {
    return env.getMaxParallelism() > 0
        ? env.getMaxParallelism()
        : KeyGroupRangeAssignment.DEFAULT_LOWER_BOUND_MAX_PARALLELISM;
  }

  /** At any other parallelism Flink would deal the records out in turn, and lose their order. */
  public static <T> DataStream<T> follow(
      DataStream<?> input, SingleOutputStreamOperator<T> next, String uid) {
    next.getTransformation()
        .setParallelism(
            input.getParallelism(), input.getTransformation().isParallelismConfigured());
    return next.name(uid).uid(uid);
  }

  /** What a shard has sent and what its top holds agree only at an aligned barrier. */
  public static void requireAligned(ReadableConfig job, Settings settings) {
    String wrong =
        job.get(CheckpointingOptions.ENABLE_UNALIGNED)
            ? "unaligned checkpoints (%s)".formatted(CheckpointingOptions.ENABLE_UNALIGNED.key())
            : job.get(CheckpointingOptions.CHECKPOINTING_CONSISTENCY_MODE)
                    == CheckpointingMode.AT_LEAST_ONCE
                ? "AT_LEAST_ONCE (%s)"
                    .formatted(CheckpointingOptions.CHECKPOINTING_CONSISTENCY_MODE.key())
                : null;
    if (wrong != null) {
      throw new FatalException(
          "%s cannot be used with %s".formatted(settings.nameOf(Settings.SHARDS), wrong));
    }
  }

  /** The router has the uid of state with no shards, for the {@link ShardMigrationSender}. */
  private static DataStream<Inbound> shards(
      List<DataStream<Inbound>> inputs,
      Settings settings,
      List<TableOutput<?>> tables,
      String prefix) {
    requireAligned(
        inputs.get(0).getExecutionEnvironment().getCheckpointConfig().toConfiguration(), settings);
    ChunkSplitter splitter = splitterOf(settings);
    List<DataStream<Inbound>> split = new ArrayList<>();
    for (DataStream<Inbound> input : inputs) {
      split.add(
          follow(
              input,
              input.map(splitter, InboundSerializer.TYPE),
              prefix + "-split-" + split.size()));
    }
    DataStream<Inbound> routed =
        keyed(
            union(split),
            prefix + "-router",
            firstUid(prefix),
            InboundSerializer.TYPE,
            new ShardRouter(settings, splitter, tables));
    return keyed(
        routed,
        shardsUid(prefix),
        shardsUid(prefix),
        InboundSerializer.TYPE,
        new GraphOperator<>(new ShardFunction(settings)));
  }

  public static ChunkSplitter splitterOf(Settings settings) {
    return new ChunkSplitter(
        new ShardLayout(settings.get(Settings.SHARDS)),
        settings.windowing().clock() == Windowing.Clock.COUNT,
        settings.get(Settings.RESUMABLE));
  }

  private static <R> SingleOutputStreamOperator<R> keyed(
      DataStream<Inbound> input,
      String name,
      String uid,
      TypeInformation<R> type,
      OneInputStreamOperator<Inbound, R> operator) {
    return input
        .keyBy(Inbound::graph, Types.STRING)
        .transform(name, type, operator)
        .uid(uid)
        .setMaxParallelism(keyGroups(input.getExecutionEnvironment()));
  }

  private static String firstUid(String prefix) {
    return prefix + "-graphs";
  }

  @SuppressWarnings("unchecked") // DataStream.union takes generic varargs.
  private static DataStream<Inbound> union(List<DataStream<Inbound>> inputs) {
    return inputs.stream().reduce((first, second) -> first.union(second)).orElseThrow();
  }
}
