package dev.linchpin.flink.internal.sharding;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.graph.GraphOperator;
import dev.linchpin.flink.internal.order.ReorderLimit;
import dev.linchpin.flink.internal.output.TableOutput;
import dev.linchpin.flink.internal.state.ByteOutput;
import dev.linchpin.flink.internal.state.ChecksummedValue;
import dev.linchpin.flink.internal.state.Compaction;
import dev.linchpin.flink.internal.state.GraphPages;
import dev.linchpin.flink.internal.state.GraphState;
import dev.linchpin.flink.internal.stream.OperatorTopology;
import dev.linchpin.flink.internal.window.CapturedTable;
import dev.linchpin.flink.internal.window.ChangeFilter;
import dev.linchpin.flink.internal.window.JobCounter;
import dev.linchpin.flink.internal.window.SubtaskStates;
import dev.linchpin.flink.internal.window.WindowScheduler;
import dev.linchpin.flink.internal.wire.Fields;
import dev.linchpin.flink.internal.wire.ShardMessage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.Triggerable;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.jspecify.annotations.Nullable;

/**
 * Decides what must be decided once for a graph with shards: where its count windows end, what is
 * late, and when a change arrived. It holds no change. Keyed by graph.
 *
 * <p>The arrival clock becomes its watermarks, so that all shards close a window together.
 */
// Flink sets the transient fields through its life-cycle methods, before any record arrives.
@SuppressWarnings("NullAway.Init")
public final class ShardRouter extends AbstractStreamOperator<Inbound>
    implements OneInputStreamOperator<Inbound, Inbound>,
        BoundedOneInput,
        Triggerable<String, VoidNamespace> {
  private static final long serialVersionUID = 1;
  private static final String POSITION = "position";

  private final Settings settings;
  private final Windowing windowing;
  private final ChunkSplitter splitter;

  @SuppressWarnings("serial") // The lists that callers give are serializable.
  private final List<TableOutput<?>> tables;

  private transient SubtaskStates states;
  private transient WindowScheduler schedule;
  private transient ChangeFilter admission;
  private transient @Nullable CapturedTable table;
  private transient ShardAddresser post;
  private transient ValueState<Long> position;
  private transient ValueState<byte[]> reorderLimit;

  public ShardRouter(Settings settings, ChunkSplitter splitter, List<TableOutput<?>> tables) {
    this.settings = settings;
    this.windowing = settings.windowing();
    this.splitter = splitter;
    this.tables = tables;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    states = new SubtaskStates(settings, getRuntimeContext(), context.getOperatorStateStore());
    schedule = states.schedule;
  }

  @Override
  public void open() throws Exception {
    OperatorTopology.requireAligned(getContainingTask().getJobConfiguration(), settings);
    admission = new ChangeFilter(settings, schedule, states.meters, this::refuse);
    post =
        new ShardAddresser(
            settings.get(Settings.SHARDS),
            getRuntimeContext().getTaskInfo().getMaxNumberOfParallelSubtasks(),
            message -> output.collect(new StreamRecord<>(message)));
    position = getRuntimeContext().getState(new ValueStateDescriptor<>(POSITION, Types.LONG));
    reorderLimit = getRuntimeContext().getState(ChecksummedValue.value("reorder-limit"));
    // The timers of state with no shards are left to run out.
    getInternalTimerService("user-timers", VoidNamespaceSerializer.INSTANCE, this);
    if (states.restored.stream()
        .noneMatch(saved -> Settings.ofSaved(saved.options()).isSharded())) {
      TableOutput.without(tables, states.filledTables()).forEach(TableOutput::requireEmpty);
      ShardMigrationSender handover =
          new ShardMigrationSender(
              settings, GraphPages.of(getRuntimeContext()), splitter, post, states.filledTables());
      for (String graph : keysOf(GraphPages.headerDescriptor().getName())) {
        setCurrentKey(graph);
        GraphState old = handover.send(graph, now());
        position.update(old.position);
        save(old.reorderLimit);
      }
    }
    // The graphs that were handed over, now or under format 2, are still in RocksDB's files.
    try (Compaction compaction = Compaction.start(getKeyedStateBackend(), /* withCold= */ true)) {
      compaction.await();
    }
    if (windowing.clock() == Windowing.Clock.ARRIVAL) {
      tick(now());
    }
  }

  @Override
  public void processElement(StreamRecord<Inbound> record) throws IOException {
    Inbound message = record.getValue();
    if (message instanceof Inbound.Changes chunk) {
      routeByCount(chunk);
    } else if (message instanceof ShardMessage.Split split) {
      route(split);
    } else if (message instanceof Inbound.Captured captured) {
      table().check(captured, limit().horizon());
    } else if (message instanceof Inbound.Ask) {
      post.toTop(message);
    } else if (message instanceof Inbound.LastTime last) {
      schedule.onLastTime(last.time());
    } else {
      admission.note(message);
    }
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    schedule.onInputTime(mark.getTimestamp());
    boolean ends = mark.getTimestamp() == Long.MAX_VALUE;
    if (ends) {
      end();
    }
    if (ends || windowing.clock() != Windowing.Clock.ARRIVAL) {
      advance(mark);
    } else if (!schedule.hasStarted()) {
      advance(new Watermark(Windowing.START));
    }
  }

  /** An idle router could fall behind the shards' watermark, and then send what is late there. */
  @Override
  public void processWatermarkStatus(WatermarkStatus status) {}

  /** Flink drops the last watermark of a source that is idle when the job is drained. */
  @Override
  public void endInput() throws Exception {
    if (!schedule.hasEnded()) {
      processWatermark(Watermark.MAX_WATERMARK);
    }
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    states.save(List.of());
  }

  @Override
  public void onEventTime(InternalTimer<String, VoidNamespace> timer) {}

  @Override
  public void onProcessingTime(InternalTimer<String, VoidNamespace> timer) {}

  private void routeByCount(Inbound.Changes chunk) throws IOException {
    ReorderLimit limit = limit();
    ChangeColumns changes = admission.admit(chunk, limit, now());
    save(limit);
    short[] homes = splitter.layout().homes(changes);
    long at = position();
    for (int from = 0, to; from < changes.size(); from = to) {
      long slot = windowing.slotOf(at);
      to = from + (int) Math.min(changes.size() - from, windowing.end(slot) - at);
      long next = at + to - from;
      post.toShards(
          chunk.graph(),
          splitter.parts(changes, homes, from, to),
          /* toAll= */ next == windowing.end(slot),
          (key, rows) ->
              new ShardMessage.Share(
                  key, slot, /* initial= */ false, next, NO_TIME, limit.horizon(), rows));
      at = next;
    }
    position.update(at);
    states.meters.add(JobCounter.CHANGES, changes.size());
  }

  private void route(ShardMessage.Split given) throws IOException {
    long now = now();
    ReorderLimit limit = limit();
    boolean byEventTime = windowing.clock() == Windowing.Clock.EVENT;
    ShardMessage.Split split =
        byEventTime || given.ordered() || limit.isUsed() ? admitted(given, limit, now) : given;
    if (split.homes().length == 0) {
      return;
    }
    if (split.initial()) {
      send(split, Windowing.INITIAL_SLOT, NO_TIME, limit);
    } else if (byEventTime) {
      schedule.onLastSlot(Math.max(windowing.slotOf(split.latest()), schedule.earliestSlot()));
      send(split, schedule.earliestSlot(), NO_TIME, limit);
    } else {
      long slot = Math.max(windowing.slotOf(now), schedule.openSlot());
      schedule.onLastSlot(slot);
      send(split, slot, windowing.ttl() > 0 ? now : NO_TIME, limit);
    }
  }

  @SuppressWarnings("ReferenceEquality") // The very columns say that all were accepted.
  private ShardMessage.Split admitted(ShardMessage.Split split, ReorderLimit limit, long now)
      throws IOException {
    Inbound.Changes chunk = splitter.join(split);
    ChangeColumns admitted = admission.admit(chunk, limit, now);
    save(limit);
    return admitted == chunk.columns()
        ? split
        : splitter.split(new Inbound.Changes(chunk.graph(), admitted, chunk.initial(), null));
  }

  private void send(ShardMessage.Split split, long slot, long arrival, ReorderLimit limit) {
    post.toShards(
        split.graph(),
        split.parts(),
        /* toAll= */ false,
        (key, rows) ->
            new ShardMessage.Share(key, slot, split.initial(), 0, arrival, limit.horizon(), rows));
    states.meters.add(JobCounter.CHANGES, split.homes().length);
  }

  /** Made when it is first needed, since each state costs RocksDB memory and files. */
  private CapturedTable table() {
    if (table == null) {
      table = new CapturedTable(settings, getRuntimeContext());
    }
    return table;
  }

  private ReorderLimit limit() throws IOException {
    ReorderLimit limit = new ReorderLimit();
    byte[] sealed = reorderLimit.value();
    if (sealed != null) {
      limit.restore(Fields.readBytes(ChecksummedValue.open(sealed)));
    }
    return limit;
  }

  private void save(ReorderLimit limit) throws IOException {
    if (limit.isUsed()) {
      ByteOutput out = new ByteOutput(256);
      Fields.writeBytes(limit.save(), out);
      reorderLimit.update(ChecksummedValue.seal(out));
    }
  }

  private void refuse(LinchpinEvent.Rejected event) {
    try {
      post.toTop(new ShardMessage.Refusal(schedule.firstOpen(position()), event));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * The end closes the count windows that are not full, and the same time windows in all shards.
   */
  private void end() throws IOException {
    if (windowing.clock() == Windowing.Clock.COUNT) {
      for (String graph : keysOf(POSITION)) {
        setCurrentKey(graph);
        position.update(windowing.end(windowing.slotOf(position() - 1)));
      }
    } else if (schedule.lastSlot() != Long.MIN_VALUE) {
      post.announceLastTime(windowing.start(schedule.lastSlot()));
    }
  }

  private void tick(long time) throws Exception {
    if (schedule.hasEnded()) {
      return;
    }
    long slot = windowing.slotOf(Math.max(time, now()));
    if (schedule.hasStarted()) {
      advance(new Watermark(windowing.start(slot) - 1));
    }
    var unused = getProcessingTimeService().registerTimer(windowing.end(slot), this::tick);
  }

  private void advance(Watermark mark) throws Exception {
    schedule.onWatermark(mark.getTimestamp());
    super.processWatermark(mark);
  }

  private long position() throws IOException {
    Long stored = windowing.clock() == Windowing.Clock.COUNT ? position.value() : null;
    return stored == null ? 0 : stored;
  }

  private List<String> keysOf(String state) {
    return GraphOperator.keysOf(getKeyedStateBackend(), state);
  }

  private long now() {
    return getProcessingTimeService().getCurrentProcessingTime();
  }
}
