package dev.linchpin.flink.internal.graph;

import dev.linchpin.core.EventType;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.output.Outputs;
import dev.linchpin.flink.internal.output.TypedOutput;
import dev.linchpin.flink.internal.sharding.ShardMergeOperator;
import dev.linchpin.flink.internal.sharding.ShardOperator;
import dev.linchpin.flink.internal.sharding.ShardRouter;
import dev.linchpin.flink.internal.sharding.ShardedTopology;
import dev.linchpin.flink.internal.window.WindowOperator;
import dev.linchpin.flink.internal.wire.EventSerializer;
import dev.linchpin.flink.internal.wire.InboundSerializer;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.runtime.checkpoint.CheckpointType;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.checkpoint.SavepointType;
import org.apache.flink.runtime.checkpoint.SnapshotType;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.hashmap.HashMapStateBackend;
import org.apache.flink.runtime.state.storage.JobManagerCheckpointStorage;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.AbstractStreamOperatorTestHarness;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;

/**
 * All subtasks of a job's keyed operators, in Flink's test harnesses. The channels between them
 * keep their order, and lag behind each other at random.
 */
final class HarnessedJob implements AutoCloseable {
  private static final InboundSerializer WIRE = new InboundSerializer();

  /** By operator, the states of its subtasks. */
  record Checkpoint(List<List<OperatorSubtaskState>> states) {}

  /** Sets the wall clock. */
  record Tick(long millis) {}

  private final class Task {
    final KeyedOneInputStreamOperatorTestHarness<String, Inbound, ?> harness;
    final List<ArrayDeque<Object>> channels = new ArrayList<>();
    final long[] watermarks;
    long watermark = Long.MIN_VALUE;

    Task(OneInputStreamOperator<Inbound, ?> operator, int index, int inputs) throws Exception {
      harness =
          new KeyedOneInputStreamOperatorTestHarness<>(
              operator, Inbound::graph, Types.STRING, Subtask.KEY_GROUPS, parallelism, index);
      watermarks = new long[inputs];
      Arrays.fill(watermarks, Long.MIN_VALUE);
      Stream.generate(ArrayDeque<Object>::new).limit(inputs).forEach(channels::add);
    }

    void take(int channel) throws Exception {
      Object element = channels.get(channel).remove();
      if (element instanceof Inbound message) {
        harness.processElement(new StreamRecord<>(message));
        return;
      }
      watermarks[channel] = Math.max(watermarks[channel], ((Watermark) element).getTimestamp());
      long least = Arrays.stream(watermarks).min().orElseThrow();
      if (least > watermark) {
        watermark = least;
        harness.processWatermark(new Watermark(least));
      }
    }
  }

  private final Settings settings;
  private final int parallelism;
  private final Random random;
  private final List<List<Task>> stages = new ArrayList<>();
  private final List<LinchpinEvent> events = new ArrayList<>();
  private long checkpoints;

  HarnessedJob(Settings settings, int parallelism, Checkpoint saved, boolean onDisk, Random random)
      throws Exception {
    this(settings, parallelism, saved, onDisk, random, 0);
  }

  /** They start at this time of the wall clock. */
  HarnessedJob(
      Settings settings, int parallelism, Checkpoint saved, boolean onDisk, Random random, long now)
      throws Exception {
    this.settings = settings;
    this.parallelism = parallelism;
    this.random = random;
    for (int stage = 0; stage < (settings.isSharded() ? 3 : 1); stage++) {
      stages.add(new ArrayList<>());
      for (int index = 0; index < parallelism; index++) {
        Task task = new Task(operator(stage), index, stage == 0 ? 1 : parallelism);
        task.harness.setStateBackend(
            onDisk ? new EmbeddedRocksDBStateBackend(false) : new HashMapStateBackend());
        task.harness.setCheckpointStorage(new JobManagerCheckpointStorage(64 << 20));
        setUp(task, stage == 2 || !settings.isSharded());
        if (now > 0) {
          task.harness.setProcessingTime(now);
        }
        if (saved != null && stage < saved.states().size()) {
          List<OperatorSubtaskState> all = saved.states().get(stage);
          task.harness.initializeState(
              AbstractStreamOperatorTestHarness.repartitionOperatorState(
                  AbstractStreamOperatorTestHarness.repackageState(
                      all.toArray(OperatorSubtaskState[]::new)),
                  Subtask.KEY_GROUPS,
                  all.size(),
                  parallelism,
                  index));
        }
        task.harness.open();
        stages.get(stage).add(task);
      }
    }
  }

  /** Takes a message or a watermark from the source. */
  void send(Object element) throws Exception {
    boolean splits = settings.isSharded() && element instanceof Inbound;
    deal(splits ? new ShardedTopology(settings).splitter().map((Inbound) element) : element, 0, 0);
    flow(false);
  }

  void sendAll(List<Object> steps) throws Exception {
    for (Object step : steps) {
      if (step instanceof Tick tick) {
        setClock(tick.millis());
      } else {
        send(step);
      }
    }
  }

  private void setClock(long millis) throws Exception {
    flow(true);
    for (List<Task> stage : stages) {
      for (Task task : stage) {
        task.harness.setProcessingTime(millis);
      }
    }
  }

  void endInput() throws Exception {
    for (List<Task> stage : stages) {
      flow(true);
      for (Task task : stage) {
        task.harness.endInput();
      }
    }
  }

  Checkpoint checkpoint() throws Exception {
    return snapshot(CheckpointType.CHECKPOINT);
  }

  Checkpoint savepoint(SavepointFormatType format) throws Exception {
    return snapshot(SavepointType.savepoint(format));
  }

  private Checkpoint snapshot(SnapshotType type) throws Exception {
    flow(true);
    List<List<OperatorSubtaskState>> states = new ArrayList<>();
    for (List<Task> stage : stages) {
      states.add(new ArrayList<>());
      for (Task task : stage) {
        task.harness.prepareSnapshotPreBarrier(1);
        states
            .get(states.size() - 1)
            .add(
                task.harness
                    .snapshotWithLocalState(++checkpoints, 0, type)
                    .getJobManagerOwnedState());
      }
    }
    return new Checkpoint(states);
  }

  Stream<String> keysOfTheRouter(String state) {
    return stages.get(0).stream()
        .flatMap(task -> ((WindowOperator<?>) task.harness.getOperator()).keysOf(state).stream());
  }

  /** The events since the last call. */
  List<LinchpinEvent> events() throws Exception {
    flow(true);
    List<LinchpinEvent> taken = List.copyOf(events);
    events.clear();
    return taken;
  }

  @Override
  public void close() throws Exception {
    for (List<Task> stage : stages) {
      for (Task task : stage) {
        task.harness.close();
      }
    }
  }

  private OneInputStreamOperator<Inbound, ?> operator(int stage) {
    Outputs<LinchpinEvent> outputs =
        new Outputs<>(new TypedOutput(EnumSet.allOf(EventType.class)), null, List.of());
    if (!settings.isSharded()) {
      return new GraphOperator<>(new GraphTopology(settings), outputs);
    }
    ShardedTopology topology = new ShardedTopology(settings);
    return switch (stage) {
      case 0 -> new ShardRouter(topology, outputs);
      case 1 -> new ShardOperator(topology);
      default -> new ShardMergeOperator<>(topology, outputs);
    };
  }

  @SuppressWarnings("unchecked") // The last stage has the events.
  private static void setUp(Task task, boolean isLast) {
    TypeInformation<?> type = isLast ? EventSerializer.TYPE : InboundSerializer.TYPE;
    ((AbstractStreamOperatorTestHarness<Object>) task.harness)
        .setup((TypeSerializer<Object>) type.createSerializer(new SerializerConfigImpl()));
  }

  private void flow(boolean wholly) throws Exception {
    for (int stage = 0; stage < stages.size(); stage++) {
      for (int index = 0; index < parallelism; index++) {
        Task task = stages.get(stage).get(index);
        for (int channel = 0; channel < task.channels.size(); channel++) {
          boolean lags = !wholly && stage > 0 && random.nextInt(3) > 0;
          while (!task.channels.get(channel).isEmpty() && !(lags && random.nextInt(3) == 0)) {
            task.take(channel);
          }
        }
        for (Object element; (element = task.harness.getOutput().poll()) != null; ) {
          deal(
              element instanceof StreamRecord<?> record ? record.getValue() : element,
              stage + 1,
              index);
        }
      }
    }
  }

  private void deal(Object element, int stage, int channel) throws IOException {
    if (element instanceof LinchpinEvent event) {
      events.add(event);
    } else if (element instanceof Inbound message) {
      DataOutputSerializer bytes = new DataOutputSerializer(64);
      WIRE.serialize(message, bytes);
      int index =
          KeyGroupRangeAssignment.assignKeyToParallelOperator(
              message.graph(), Subtask.KEY_GROUPS, parallelism);
      stages
          .get(stage)
          .get(index)
          .channels
          .get(channel)
          .add(WIRE.deserialize(new DataInputDeserializer(bytes.getCopyOfBuffer())));
    } else if (stage < stages.size()) {
      stages.get(stage).forEach(task -> task.channels.get(channel).add(element));
    }
  }
}
