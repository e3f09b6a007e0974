package dev.linchpin.flink.internal.graph;

import dev.linchpin.core.internal.spi.StoredGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.MemoryBudget;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.output.EventOutput;
import dev.linchpin.flink.internal.output.TableOutput;
import dev.linchpin.flink.internal.output.TableWriters;
import dev.linchpin.flink.internal.state.GraphState;
import dev.linchpin.flink.internal.window.CapturedTable;
import dev.linchpin.flink.internal.window.ChangeFilter;
import dev.linchpin.flink.internal.window.JobCounter;
import java.io.IOException;
import java.util.List;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** Windows each graph's changes, applies them, and emits what changed. Keyed by graph. */
// Flink sets the transient fields through its life-cycle methods, before any record arrives.
@SuppressWarnings("NullAway.Init")
public class GraphFunction<T> extends WindowedFunction<T> {
  private static final long serialVersionUID = 1;

  private final EventOutput<T> output;
  private final @Nullable OutputTag<T> rejections;

  @SuppressWarnings("serial") // The lists that callers give are serializable.
  private final List<TableOutput<?>> tables;

  public transient EventOutput.Writer writer;
  private transient WindowCloser closer;
  private transient ChangeFilter admission;
  private transient SnapshotStep snapshots;
  private transient @Nullable CapturedTable table;

  public GraphFunction(
      Settings settings,
      EventOutput<T> output,
      @Nullable OutputTag<T> rejections,
      List<TableOutput<?>> tables) {
    super(settings);
    this.output = output;
    this.rejections = rejections;
    this.tables = tables;
  }

  @Override
  public StoredGraph.Factory<?> graphs(Workers workers) {
    return settings.graphs(workers);
  }

  @Override
  public MemoryBudget budget() {
    return settings.memoryBudget(host.subtasksInJvm());
  }

  @Override
  public List<TableOutput<?>> tables() {
    return tables;
  }

  @Override
  public void open(OpenContext context) {
    super.open(context);
    writer = output.open(event -> collector.collect(event), this::emitRejection);
    closer =
        new WindowCloser(
            settings,
            cache,
            order,
            this::reject,
            writer,
            new TableWriters(tables, host.sideOutputs()),
            meters);
    admission = new ChangeFilter(settings, schedule, meters, this::reject);
    long heapBytes = Runtime.getRuntime().maxMemory() / host.subtasksInJvm();
    snapshots =
        new SnapshotStep(order.rules, cache, heapBytes, new SnapshotWindows(), writer::notice);
  }

  /** Writes the present rows to the tables that have none. */
  @Override
  public void start() throws IOException {
    List<TableOutput<?>> fresh = TableOutput.without(tables, states.filledTables());
    if (fresh.isEmpty()) {
      return;
    }
    fresh.forEach(TableOutput::requireEmpty);
    for (String name : host.savedKeys().get()) {
      host.selectKey().accept(name);
      GraphState state = cache.use(name);
      fill(fresh, state);
      cache.release(state);
    }
  }

  @Override
  public void receive(Inbound message) throws IOException {
    if (message instanceof Inbound.Changes changes) {
      GraphState state = cache.use(changes.graph());
      // Of a snapshot that never came to its end.
      state.staged.clear();
      accept(state, changes);
      advance(state);
    } else if (message instanceof Inbound.SnapshotPart part) {
      GraphState state = cache.use(part.graph());
      try {
        snapshots.take(state, part);
      } catch (OutOfMemoryError e) {
        throw cache.outOfMemory(state.name, e);
      }
      advance(state);
    } else if (message instanceof Inbound.Captured captured) {
      GraphState state = cache.use(captured.graph());
      table().check(captured, state.reorderLimit.horizon());
      cache.release(state);
    } else if (message instanceof Inbound.Ask ask) {
      GraphState state = cache.use(ask.graph());
      state.await(ask.question());
      advance(state);
    } else {
      admission.note(message);
      flush();
    }
  }

  @Override
  public void closeWindow(GraphState state, long slot, long now) throws IOException {
    closer.close(state, slot, now);
  }

  @Override
  public void afterWindows(GraphState state) throws IOException {
    if (schedule.hasStarted()) {
      closer.answer(state, schedule.hasEnded() ? Long.MAX_VALUE : state.window);
    }
    flush();
  }

  @Override
  public void afterWatermark() throws IOException {
    super.afterWatermark();
    meters.add(JobCounter.ENDED, schedule.hasEnded() ? 1 : 0);
  }

  public void fill(List<TableOutput<?>> fresh, GraphState state) throws IOException {
    if (state.window < 0 || fresh.isEmpty()) {
      return;
    }
    try {
      TableWriters writers = new TableWriters(fresh, host.sideOutputs());
      writers.beginWindow(state.name, state.window);
      state.graph.managed().view().describe(writers);
      writers.endWindow();
    } catch (OutOfMemoryError e) {
      throw cache.outOfMemory(state.name, e);
    }
  }

  public void reject(LinchpinEvent.Rejected event) {
    meters.add(JobCounter.REJECTIONS, 1);
    writer.rejected(event);
    if (settings.get(Settings.STRICT)) {
      flush();
      throw new FatalException(
          "%s: %s (stopped by %s)"
              .formatted(event.location(), event.reason(), settings.nameOf(Settings.STRICT)));
    }
  }

  private void accept(GraphState state, Inbound.Changes chunk) {
    if (chunk.initial() && state.window >= 0) {
      throw new FatalException(
          "%s comes too late for graph '%s', whose saved state is at window %d"
              .formatted(settings.nameOf(Settings.INITIAL), state.name, state.window));
    }
    long now = now();
    ChangeColumns accepted = admission.admit(chunk, state.reorderLimit, now);
    if (accepted.size() == 0) {
      return;
    }
    if (chunk.initial()) {
      schedule.assignInitial(state, accepted);
    } else {
      state.history.admit(
          accepted, state.reorderLimit.horizon(), schedule.currentSlot(state, now), order.rules);
      schedule.assign(state, accepted, now);
    }
    meters.add(JobCounter.CHANGES, accepted.size());
  }

  /** Made when it is first needed, since each state costs RocksDB memory and files. */
  private CapturedTable table() {
    if (table == null) {
      table = new CapturedTable(settings, getRuntimeContext());
    }
    return table;
  }

  private void emitRejection(T event) {
    if (rejections == null) {
      collector.collect(event);
    } else {
      host.sideOutputs().emit(rejections, event);
    }
  }

  private void flush() {
    meters.add(JobCounter.EVENTS, writer.flush());
  }

  /** The windows of snapshots, which close at once, whatever their count of changes. */
  private final class SnapshotWindows implements SnapshotStep.Windows {
    @Override
    public void add(GraphState state, long slot, ChangeColumns changes) {
      Inbound.Changes chunk = new Inbound.Changes(state.name, changes, false, null);
      ChangeColumns accepted = admission.admit(chunk, state.reorderLimit, now());
      state.history.admit(accepted, state.reorderLimit.horizon(), slot, order.rules);
      state.open.add(slot, accepted, 0, accepted.size());
      meters.add(JobCounter.CHANGES, accepted.size());
    }

    @Override
    public void close(GraphState state, long slot) throws IOException {
      closeWindow(state, slot, now());
    }
  }
}
