package dev.linchpin.flink.internal.graph;

import dev.linchpin.core.EventType;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.flink.EdgeChange;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.internal.ChunkBuilder;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.LatePolicy;
import dev.linchpin.flink.internal.config.OptionWordings;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.WindowSize;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.output.Outputs;
import dev.linchpin.flink.internal.output.TypedOutput;
import dev.linchpin.flink.internal.window.JobCounter;
import dev.linchpin.flink.internal.wire.EventSerializer;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.checkpoint.SavepointType;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.storage.JobManagerCheckpointStorage;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;

/** One subtask of the keyed operator, on RocksDB, in Flink's test harness. */
final class Subtask implements AutoCloseable {
  static final int KEY_GROUPS = 128;

  final KeyedOneInputStreamOperatorTestHarness<String, Inbound, LinchpinEvent> harness;

  private final int parallelism;
  private final int index;
  private long checkpoints;

  Subtask(Settings settings) throws Exception {
    this(settings, null);
  }

  Subtask(Settings settings, OperatorSubtaskState restored) throws Exception {
    this(settings, restored, 1, 0);
  }

  Subtask(Settings settings, OperatorSubtaskState restored, int parallelism, int index)
      throws Exception {
    this(settings, restored, parallelism, index, false);
  }

  private Subtask(
      Settings settings,
      OperatorSubtaskState restored,
      int parallelism,
      int index,
      boolean incremental)
      throws Exception {
    this.parallelism = parallelism;
    this.index = index;
    Outputs<LinchpinEvent> outputs =
        new Outputs<>(new TypedOutput(EnumSet.allOf(EventType.class)), null, List.of());
    harness =
        new KeyedOneInputStreamOperatorTestHarness<>(
            new GraphOperator<>(new GraphTopology(settings), outputs),
            Inbound::graph,
            Types.STRING,
            KEY_GROUPS,
            parallelism,
            index);
    harness.setStateBackend(new EmbeddedRocksDBStateBackend(incremental));
    harness.setCheckpointStorage(new JobManagerCheckpointStorage(64 << 20));
    harness.setup(EventSerializer.TYPE.createSerializer(new SerializerConfigImpl()));
    if (restored != null) {
      harness.initializeState(restored);
    }
    harness.open();
  }

  /** Without a JobManager to keep their shared files, its checkpoints cannot be restored. */
  static Subtask incremental(Settings settings) throws Exception {
    return new Subtask(settings, null, 1, 0, true);
  }

  static Settings settings(Windowing windowing, LatePolicy late, long memoryBudget) {
    return settings(windowing, late, memoryBudget, false, Integer.MAX_VALUE);
  }

  static Settings settings(
      Windowing windowing, LatePolicy late, long memoryBudget, boolean edgeIds, int maxDegree) {
    Options options =
        new Options(OptionWordings.FLAGS)
            .with(
                Settings.WINDOW,
                new WindowSize(windowing.size(), windowing.clock() != Windowing.Clock.COUNT))
            .with(Settings.CLOCK, windowing.clock())
            .with(GraphOptions.DROP_ISOLATED, true)
            .with(GraphOptions.EDGE_IDS, edgeIds)
            .with(GraphOptions.MAX_DEGREE, maxDegree)
            .with(GraphOptions.THREADS, 1)
            .with(Settings.LATE, late)
            .with(Settings.MEMORY_BUDGET, memoryBudget);
    return new Settings(
        windowing.ttl() > 0 ? options.with(Settings.EDGE_TTL, windowing.ttl()) : options);
  }

  /** Sends, as chunks, those of the changes that belong to this subtask. */
  void send(List<EdgeChange> changes) throws Exception {
    ChunkBuilder chunks = new ChunkBuilder(false, false);
    for (EdgeChange change : changes) {
      long time = change.time().orElse(ChangeColumns.NO_TIME);
      chunks.add(
          change.graph(), change.op(), change.source(), change.target(), change.weight(), time);
      chunks.setLastIdAndUntil(change.edgeId().orElse(null), ChangeColumns.NO_TIME);
    }
    List<Inbound> messages = new ArrayList<>();
    chunks.drain(messages::add);
    for (Inbound message : messages) {
      send(message);
    }
  }

  void send(Inbound message) throws Exception {
    if (KeyGroupRangeAssignment.assignKeyToParallelOperator(
            message.graph(), KEY_GROUPS, parallelism)
        == index) {
      harness.processElement(new StreamRecord<>(message));
    }
  }

  void watermark(long time) throws Exception {
    harness.processWatermark(new Watermark(time));
  }

  void end() throws Exception {
    watermark(Long.MAX_VALUE);
  }

  OperatorSubtaskState checkpoint() throws Exception {
    return harness.snapshot(++checkpoints, 0);
  }

  /** The size of what is in keyed state now, without what RocksDB has yet to compact away. */
  long liveStateSize() throws Exception {
    return harness
        .snapshotWithLocalState(
            ++checkpoints, 0, SavepointType.savepoint(SavepointFormatType.CANONICAL))
        .getJobManagerOwnedState()
        .getStateSize();
  }

  /** The bytes that one more checkpoint has to write. */
  long checkpointCost() throws Exception {
    OperatorSubtaskState state = checkpoint();
    harness.notifyOfCompletedCheckpoint(checkpoints);
    return state.getCheckpointedSize();
  }

  /** The events since the last call. */
  List<LinchpinEvent> events() {
    List<LinchpinEvent> events = new ArrayList<>(harness.extractOutputValues());
    harness.getOutput().clear();
    return events;
  }

  /** The ends of windows among the events since the last call. */
  List<LinchpinEvent.WindowClosed> windows() {
    return events().stream()
        .filter(LinchpinEvent.WindowClosed.class::isInstance)
        .map(LinchpinEvent.WindowClosed.class::cast)
        .toList();
  }

  long total(JobCounter total) {
    return harness
        .getOperator()
        .getRuntimeContext()
        .getLongCounter(total.accumulator())
        .getLocalValue();
  }

  @Override
  public void close() throws Exception {
    harness.close();
  }
}
