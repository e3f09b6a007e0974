package dev.linchpin.flink.internal.graph;

import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.Summary;
import dev.linchpin.core.internal.spi.ManagedGraph;
import dev.linchpin.core.internal.spi.StoredGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.MemoryBudget;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.output.Answers;
import dev.linchpin.flink.internal.output.EventOutput;
import dev.linchpin.flink.internal.output.Outputs;
import dev.linchpin.flink.internal.output.TableOutput;
import dev.linchpin.flink.internal.output.TableWriters;
import dev.linchpin.flink.internal.state.GraphPages;
import dev.linchpin.flink.internal.state.GraphState;
import dev.linchpin.flink.internal.window.ChangeFilter;
import dev.linchpin.flink.internal.window.JobCounter;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;

/** Windows each graph's changes, applies them, answers questions, and emits what changed. */
// Flink sets the transient fields through its life-cycle methods, before any record arrives.
@SuppressWarnings("NullAway.Init")
public class GraphOperator<T> extends CachingOperator<ManagedGraph, T> {
  private static final long serialVersionUID = 1;

  protected final Outputs<T> outputs;
  protected transient EventOutput.Writer writer;

  private final GraphTopology topology;
  private transient TableWriters tables;

  private transient ChangeFilter filter;
  private transient SnapshotStep snapshots;

  /** For the graphs of this topology. */
  public GraphOperator(GraphTopology topology, Outputs<T> outputs) {
    super(topology.settings, topology.windowing());
    this.topology = topology;
    this.outputs = outputs;
  }

  @Override
  public void open() throws Exception {
    super.open();
    OutputTag<T> tag = outputs.rejections();
    writer =
        outputs
            .events()
            .open(
                collector::collect,
                tag == null
                    ? collector::collect
                    : each -> output.collect(tag, new StreamRecord<>(each)));
    tables = new TableWriters(outputs.tables(), output, writer);
    filter = new ChangeFilter(this, this::reject);
    snapshots = new SnapshotStep(this);
    guarded(this::fillNewTables);
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    super.processWatermark(mark);
    afterWatermark();
  }

  /**
   * Called after a watermark's timers have fired. A client may end the job once it sees the count.
   */
  protected void afterWatermark() {
    graphMetrics.add(JobCounter.ENDED, scheduler.hasEnded() ? 1 : 0);
  }

  @Override
  protected StoredGraph.Factory<ManagedGraph> graphs(Workers workers) {
    return topology.graphs(workers);
  }

  @Override
  protected MemoryBudget memoryBudget() {
    return topology.budget(subtasksInJvm);
  }

  @Override
  protected List<String> filledTables() {
    return outputs.tables().stream().map(TableOutput::identity).toList();
  }

  @Override
  protected void receive(Inbound message) throws Exception {
    if (message instanceof Inbound.Changes changes) {
      GraphState<ManagedGraph> state = use(changes.graph());
      // Of a snapshot that never came to its end.
      state.staged.clear();
      accept(state, changes);
      advance(state);
    } else if (message instanceof Inbound.SnapshotPart part) {
      GraphState<ManagedGraph> state = use(part.graph());
      snapshots.take(state, part);
      advance(state);
    } else if (message instanceof Inbound.Captured captured) {
      filter.check(captured, use(captured.graph()).reorderLimit);
      cache.release();
    } else if (message instanceof Inbound.Ask ask) {
      GraphState<ManagedGraph> state = use(ask.graph());
      state.await(ask.question());
      advance(state);
    } else {
      filter.report(message);
      flush();
    }
  }

  /** A window as the graph gets it, and the count of changes that its event gives. */
  public record Window(ChangeColumns changes, long count) {}

  /** Makes the window of the changes that waited for it, and makes room for it. */
  protected Window prepare(GraphState<ManagedGraph> state, ChangeColumns rows, long index, long now)
      throws IOException {
    long count = rows.size();
    ObjIntConsumer<ChangeColumns> refuse =
        (all, row) -> reject(ChangeFilter.late(state.name, all, row, null));
    return new Window(inTimeOrder(state, rows, index, now, refuse), count);
  }

  @Override
  protected void closeWindow(GraphState<ManagedGraph> state, long index, long now)
      throws IOException {
    long began = System.nanoTime();
    ManagedGraph graph = state.graph.get();
    ChangeColumns rows = state.open.take(index, Long.MAX_VALUE, cache::makeRoomToGather);
    Window window = prepare(state, rows, index, now);
    long rebuilds = graph.rebuilds();
    writer.beginWindow(state.name, state.numberOf(index));
    tables.beginWindow(state.name, state.numberOf(index));
    state.graph.apply(window.changes, outputs.tables().isEmpty() ? writer : tables);
    tables.endWindow();
    state.markClosed(index, windowing);

    boolean timed = windowing.isTimed(index);
    Instant start = timed ? Instant.ofEpochMilli(windowing.start(index)) : null;
    Instant end = timed ? Instant.ofEpochMilli(windowing.end(index)) : null;
    Summary summary = topology.summary(state, graph.view());
    writer.closed(
        new LinchpinEvent.WindowClosed(
            state.name, state.window, window.count, start, end, summary));

    boolean byArrival = timed && windowing.clock() == Windowing.Clock.ARRIVAL;
    long overdueMillis = byArrival ? Math.max(0, now - windowing.end(index)) : 0;
    graphMetrics.windowLatencyMicros.update(
        1000 * overdueMillis + (System.nanoTime() - began) / 1000);
    graphMetrics.add(JobCounter.WINDOWS, 1);
    graphMetrics.add(JobCounter.REBUILDS, graph.rebuilds() - rebuilds);
    answer(state, state.window);
  }

  @Override
  protected void afterWindows(GraphState<ManagedGraph> state) throws IOException {
    if (scheduler.hasStarted()) {
      answer(state, scheduler.hasEnded() ? Long.MAX_VALUE : state.window);
    }
    flush();
  }

  /**
   * Writes the present rows to the tables that have none. No checkpoint can come before it ends.
   */
  protected void fillNewTables() throws IOException {
    List<TableOutput<?>> fresh = outputs.tablesBut(restoredTables());
    fresh.forEach(TableOutput::requireEmpty);
    for (String name : fresh.isEmpty() ? List.<String>of() : keysOf(GraphPages.HEADER)) {
      setCurrentKey(name);
      fill(fresh, use(name));
      cache.release();
    }
  }

  /** Writes one graph's rows to these tables. */
  protected final void fill(List<TableOutput<?>> fresh, GraphState<ManagedGraph> state)
      throws IOException {
    if (state.window >= 0 && !fresh.isEmpty()) {
      TableWriters writers = new TableWriters(fresh, output);
      writers.beginWindow(state.name, state.window);
      state.graph.get().view().describe(writers);
      writers.endWindow();
    }
  }

  /** Emits a rejection, and stops a job that is strict. */
  protected final void reject(LinchpinEvent.Rejected event) {
    graphMetrics.add(JobCounter.REJECTIONS, 1);
    writer.rejected(event);
    if (settings.get(Settings.STRICT)) {
      flush();
      throw new FatalException(
          "%s: %s (stopped by %s)"
              .formatted(event.location(), event.reason(), settings.nameOf(Settings.STRICT)));
    }
  }

  /** Puts changes in the window of this index, whatever its size. */
  void addToWindow(GraphState<?> state, long index, ChangeColumns changes) {
    Inbound.Changes chunk = new Inbound.Changes(state.name, changes, false, null);
    ChangeColumns accepted = filter.admit(chunk, state.reorderLimit, now());
    state.history.admit(accepted, state.reorderLimit.cutoff(), index, rules);
    state.open.add(index, accepted, 0, accepted.size());
    graphMetrics.add(JobCounter.CHANGES, accepted.size());
  }

  private void accept(GraphState<?> state, Inbound.Changes chunk) {
    if (chunk.initial() && state.window >= 0) {
      throw new FatalException(
          "%s comes too late for graph '%s', whose saved state is at window %d"
              .formatted(settings.nameOf(Settings.INITIAL), state.name, state.window));
    }
    long now = now();
    ChangeColumns accepted = filter.admit(chunk, state.reorderLimit, now);
    if (accepted.size() == 0) {
      return;
    }
    if (chunk.initial()) {
      scheduler.assignInitial(state, accepted);
    } else {
      state.history.admit(
          accepted, state.reorderLimit.cutoff(), scheduler.currentIndex(state, now), rules);
      scheduler.assign(state, accepted, now);
    }
    graphMetrics.add(JobCounter.CHANGES, accepted.size());
  }

  /** Answers the questions that wait for this window or an earlier one. */
  private void answer(GraphState<ManagedGraph> state, long upTo) throws IOException {
    for (Question question : state.takeQuestions(upTo)) {
      if (state.window < 0) {
        writer.answered(Answers.noWindow(question));
      } else {
        DynamicGraph graph = state.graph.get().view();
        cache.makeRoom(Answers.namedBy(question));
        writer.answered(topology.answer(question, state, graph));
      }
      graphMetrics.add(JobCounter.ANSWERS, 1);
    }
  }

  private void flush() {
    graphMetrics.add(JobCounter.EVENTS, writer.flush());
  }
}
