package dev.linchpin.flink.internal.sharding;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.internal.ChunkBuilder;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.graph.Erasure;
import dev.linchpin.flink.internal.order.ReorderLimit;
import dev.linchpin.flink.internal.output.Outputs;
import dev.linchpin.flink.internal.output.TableOutput;
import dev.linchpin.flink.internal.state.ChecksummedValue;
import dev.linchpin.flink.internal.state.GraphPages;
import dev.linchpin.flink.internal.state.GraphState;
import dev.linchpin.flink.internal.state.RocksCompaction;
import dev.linchpin.flink.internal.window.ChangeFilter;
import dev.linchpin.flink.internal.window.JobCounter;
import dev.linchpin.flink.internal.window.WindowOperator;
import dev.linchpin.flink.internal.wire.ShardMessage;
import dev.linchpin.flink.internal.wire.ShardMessage.Part;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;

/**
 * Decides what must be decided once for a graph with shards: where its count windows end, what is
 * late, and when a change arrived. It holds no change. Keyed by graph.
 *
 * <p>The arrival clock becomes its watermarks, so that all shards close a window together.
 */
// Flink sets the transient fields through its life-cycle methods, before any record arrives.
@SuppressWarnings("NullAway.Init")
public final class ShardRouter extends WindowOperator<Inbound> {
  private static final long serialVersionUID = 1;
  private static final String POSITION = "position";

  private final ShardedTopology topology;
  private final ChunkSplitter splitter;
  private final Outputs<?> outputs;
  private transient ChangeFilter filter;
  private transient ShardAddresser out;
  private transient ValueState<Long> position;
  private transient ValueState<byte[]> reorderLimit;

  /** The outputs are those of the merge task. */
  public ShardRouter(ShardedTopology topology, Outputs<?> outputs) {
    super(topology.settings, topology.windowing());
    this.topology = topology;
    this.splitter = topology.splitter();
    this.outputs = outputs;
  }

  @Override
  public void open() throws Exception {
    super.open();
    topology.requireAligned(getContainingTask().getJobConfiguration());
    filter = new ChangeFilter(this, this::refuse);
    out =
        new ShardAddresser(
            splitter.layout().shards(),
            keyGroups(),
            message -> output.collect(new StreamRecord<>(message)));
    position = getRuntimeContext().getState(new ValueStateDescriptor<>(POSITION, Types.LONG));
    reorderLimit = getRuntimeContext().getState(ChecksummedValue.value("reorder-limit"));
    if (restored.stream().noneMatch(saved -> Settings.ofSaved(saved.options()).isSharded())) {
      migrate();
    }
    // The graphs that were migrated, now or under format 2, are still in RocksDB's files.
    try (RocksCompaction compaction = Erasure.compact(getKeyedStateBackend(), true)) {
      if (compaction != null) {
        compaction.await();
      }
    }
    if (windowing.clock() == Windowing.Clock.ARRIVAL) {
      tick(now());
    }
  }

  @Override
  public void processElement(StreamRecord<Inbound> record) throws Exception {
    Inbound message = record.getValue();
    if (message instanceof Inbound.Changes chunk) {
      routeByCount(chunk);
    } else if (message instanceof ShardMessage.Split split) {
      route(split);
    } else if (message instanceof Inbound.Captured captured) {
      filter.check(captured, limit());
    } else if (message instanceof Inbound.Ask) {
      out.toMerge(message);
    } else if (message instanceof Inbound.LastTime last) {
      scheduler.onLastTime(last.time());
    } else {
      filter.report(message);
    }
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    scheduler.onInputTime(mark.getTimestamp());
    boolean ends = mark.getTimestamp() == Long.MAX_VALUE;
    if (ends) {
      end();
    }
    if (ends || windowing.clock() != Windowing.Clock.ARRIVAL) {
      advance(mark);
    } else if (!scheduler.hasStarted()) {
      advance(new Watermark(Windowing.START));
    }
  }

  /** An idle router could fall behind the shards' watermark, and then send what is late there. */
  @Override
  public void processWatermarkStatus(WatermarkStatus status) {}

  /** The timers of state with no shards are left to run out. */
  @Override
  public void onEventTime(InternalTimer<String, VoidNamespace> timer) {}

  @Override
  public void onProcessingTime(InternalTimer<String, VoidNamespace> timer) {}

  private void migrate() throws IOException {
    outputs.tablesBut(restoredTables()).forEach(TableOutput::requireEmpty);
    ShardMigrationSender sender =
        new ShardMigrationSender(settings, openPages(), splitter, out, restoredTables());
    for (String graph : keysOf(GraphPages.HEADER)) {
      setCurrentKey(graph);
      GraphState<?> old = sender.send(graph, now());
      position.update(old.position);
      save(old.reorderLimit);
    }
  }

  private void routeByCount(Inbound.Changes chunk) throws IOException {
    ReorderLimit limit = limit();
    ChangeColumns changes = filter.admit(chunk, limit, now());
    save(limit);
    short[] homes = splitter.layout().homes(changes);
    long at = position();
    for (int from = 0, to; from < changes.size(); from = to) {
      long index = windowing.indexOf(at);
      to = from + (int) Math.min(changes.size() - from, windowing.end(index) - at);
      at += to - from;
      List<byte[]> parts = splitter.parts(changes, homes, from, to);
      for (int shard = 0; shard < parts.size(); shard++) {
        // Every shard must hear of a window's end.
        if (parts.get(shard).length > 0 || at == windowing.end(index)) {
          String key = out.keyOf(chunk.graph(), shard);
          out.send(new Part(key, index, false, at, NO_TIME, limit.cutoff(), parts.get(shard)));
        }
      }
    }
    position.update(at);
    graphMetrics.add(JobCounter.CHANGES, changes.size());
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
      send(split, Windowing.INITIAL_INDEX, NO_TIME, limit);
    } else if (byEventTime) {
      scheduler.onLastIndex(Math.max(windowing.indexOf(split.latest()), scheduler.earliestIndex()));
      send(split, scheduler.earliestIndex(), NO_TIME, limit);
    } else {
      scheduler.onLastIndex(scheduler.arrivalIndex(now));
      send(split, scheduler.arrivalIndex(now), windowing.ttl() > 0 ? now : NO_TIME, limit);
    }
  }

  @SuppressWarnings("ReferenceEquality") // The very columns say that all were accepted.
  private ShardMessage.Split admitted(ShardMessage.Split split, ReorderLimit limit, long now)
      throws IOException {
    Inbound.Changes chunk = splitter.join(split);
    ChangeColumns admitted = filter.admit(chunk, limit, now);
    save(limit);
    return admitted == chunk.columns()
        ? split
        : splitter.split(new Inbound.Changes(chunk.graph(), admitted, chunk.initial(), null));
  }

  private void send(ShardMessage.Split split, long index, long arrival, ReorderLimit limit) {
    out.toShards(
        split.graph(),
        split.parts(),
        (key, rows) -> new Part(key, index, split.initial(), 0, arrival, limit.cutoff(), rows));
    graphMetrics.add(JobCounter.CHANGES, split.homes().length);
  }

  private ReorderLimit limit() throws IOException {
    ReorderLimit limit = new ReorderLimit();
    byte[] sealed = reorderLimit.value();
    if (sealed != null) {
      limit.restore(ChecksummedValue.contents(sealed));
    }
    return limit;
  }

  private void save(ReorderLimit limit) throws IOException {
    if (limit.isUsed()) {
      reorderLimit.update(ChecksummedValue.seal(limit.save()));
    }
  }

  private void refuse(LinchpinEvent.Rejected event) {
    try {
      out.toMerge(new ShardMessage.Refusal(event.graph(), scheduler.firstOpen(position()), event));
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
        position.update(windowing.end(windowing.indexOf(position() - 1)));
      }
    } else if (scheduler.lastIndex() != Long.MIN_VALUE) {
      ChunkBuilder.announce(windowing.start(scheduler.lastIndex()), keyGroups(), out::send);
    }
  }

  private void tick(long time) throws Exception {
    if (scheduler.hasEnded()) {
      return;
    }
    long index = windowing.indexOf(Math.max(time, now()));
    if (scheduler.hasStarted()) {
      advance(new Watermark(windowing.start(index) - 1));
    }
    var unused = getProcessingTimeService().registerTimer(windowing.end(index), this::tick);
  }

  private void advance(Watermark mark) throws Exception {
    scheduler.onWatermark(mark.getTimestamp());
    super.processWatermark(mark);
  }

  private long position() throws IOException {
    Long stored = windowing.clock() == Windowing.Clock.COUNT ? position.value() : null;
    return stored == null ? 0 : stored;
  }

  private int keyGroups() {
    return getRuntimeContext().getTaskInfo().getMaxNumberOfParallelSubtasks();
  }
}
