package dev.linchpin.flink.internal.operator;

import dev.linchpin.core.internal.util.Workers;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.Origins;
import dev.linchpin.flink.internal.config.LatePolicy;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.failure.Fatal;
import dev.linchpin.flink.internal.json.ChangeText;
import dev.linchpin.flink.internal.output.EventOutput;
import dev.linchpin.flink.internal.output.TableOutput;
import dev.linchpin.flink.internal.output.TableWriters;
import dev.linchpin.flink.internal.state.GraphPages;
import dev.linchpin.flink.internal.state.GraphState;
import dev.linchpin.flink.internal.state.SubtaskState;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.TimeDomain;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** Windows each graph's changes, applies them, and emits what changed. Keyed by graph. */
// Flink sets the transient fields through its life-cycle methods, before any record arrives.
@SuppressWarnings("NullAway.Init")
final class GraphFunction<T> extends KeyedProcessFunction<String, Inbound, T>
    implements CheckpointedFunction {
  private static final long serialVersionUID = 1;

  private final Settings settings;
  private final EventOutput<T> output;
  private final @Nullable OutputTag<T> rejections;

  @SuppressWarnings("serial") // The lists that callers give are serializable.
  private final List<TableOutput<?>> tables;

  private transient Consumer<String> selectKey;
  private transient TableWriters.SideOutputs sideOutputs;
  private transient int subtasksInJvm;
  private transient List<TableOutput<?>> newTables;
  private transient ListState<byte[]> subtaskStates;
  private transient Meters meters;
  private transient Schedule schedule;
  private transient Workers workers;
  private transient GraphCache cache;
  private transient EventOutput.Writer writer;
  private transient WindowCloser closer;
  private transient Context context;
  private transient Collector<T> collector;

  /** The graphs whose edges are still to expire when the input ends. */
  private transient List<String> unfinished;

  GraphFunction(
      Settings settings,
      EventOutput<T> output,
      @Nullable OutputTag<T> rejections,
      List<TableOutput<?>> tables) {
    this.settings = settings;
    this.output = output;
    this.rejections = rejections;
    this.tables = tables;
  }

  /** Called before {@link #open}. */
  void bind(Consumer<String> selectKey, TableWriters.SideOutputs sideOutputs, int subtasksInJvm) {
    this.sideOutputs = sideOutputs;
    this.selectKey = selectKey;
    this.subtasksInJvm = subtasksInJvm;
  }

  @Override
  public void initializeState(FunctionInitializationContext init) throws Exception {
    meters = new Meters(getRuntimeContext());
    schedule = new Schedule(settings);
    newTables = new ArrayList<>(tables);
    subtaskStates = init.getOperatorStateStore().getUnionListState(SubtaskState.descriptor());
    for (byte[] bytes : subtaskStates.get()) {
      SubtaskState saved = SubtaskState.fromBytes(bytes);
      settings.requireSameAs(saved.options());
      schedule.resume(saved);
      newTables.removeIf(table -> saved.tables().contains(table.identity()));
      if (saved.job().equals(jobId())
          && getRuntimeContext().getTaskInfo().getIndexOfThisSubtask() == 0) {
        meters.resume(saved.totals());
      }
    }
  }

  @Override
  public void open(OpenContext unused) {
    RuntimeContext runtime = getRuntimeContext();
    workers = new Workers(settings.threads(subtasksInJvm));
    cache =
        new GraphCache(
            new GraphPages(
                runtime.getState(GraphPages.headerDescriptor()),
                runtime.getMapState(GraphPages.pagesDescriptor()),
                runtime.getMapState(GraphPages.coldDescriptor())),
            selectKey,
            settings.graphs(workers),
            settings.memoryBudget(subtasksInJvm),
            meters);
    writer = output.open(event -> collector.collect(event), this::emitRejection);
    closer =
        new WindowCloser(
            settings.windowing(), cache, writer, new TableWriters(tables, sideOutputs), meters);
    unfinished = new ArrayList<>();
  }

  /** Writes the present rows to the tables that have none. Called right after {@link #open}. */
  void fillNewTables(Supplier<List<String>> savedGraphs) throws IOException {
    if (newTables.isEmpty()) {
      return;
    }
    newTables.forEach(TableOutput::requireEmpty);
    TableWriters fresh = new TableWriters(newTables, sideOutputs);
    for (String name : savedGraphs.get()) {
      selectKey.accept(name);
      GraphState state = cache.use(name);
      try {
        if (state.window >= 0) {
          fresh.beginWindow(name, state.window);
          state.graph.get().describe(fresh);
          fresh.endWindow();
        }
      } catch (OutOfMemoryError e) {
        throw cache.outOfMemory(name, e);
      }
      cache.release(state);
    }
  }

  @Override
  public void processElement(Inbound message, Context context, Collector<T> collector)
      throws IOException {
    this.context = context;
    this.collector = collector;
    if (message instanceof Inbound.Changes changes) {
      GraphState state = cache.use(changes.graph());
      accept(state, changes);
      advance(state);
    } else if (message instanceof Inbound.Ask ask) {
      GraphState state = cache.use(ask.graph());
      state.await(ask.question());
      advance(state);
    } else if (message instanceof Inbound.Rejection bad) {
      reject(new LinchpinEvent.Rejected(bad.graph(), bad.reason(), bad.location(), bad.record()));
      flush();
    } else if (message instanceof Inbound.Skipped skipped) {
      meters.add(Total.TOMBSTONES, skipped.count());
    } else if (message instanceof Inbound.Filtered filtered) {
      meters.add(Total.SKIPPED, filtered.count());
    } else {
      schedule.onLastTime(((Inbound.LastTime) message).time());
    }
  }

  @Override
  public void onTimer(long time, OnTimerContext context, Collector<T> collector)
      throws IOException {
    this.context = context;
    this.collector = collector;
    GraphState state = cache.use(context.getCurrentKey());
    if (context.timeDomain() == TimeDomain.EVENT_TIME) {
      state.eventTimer = GraphState.NO_TIMER;
    } else {
      state.processingTimer = GraphState.NO_TIMER;
    }
    advance(state);
  }

  boolean hasEnded() {
    return schedule.hasEnded();
  }

  /** Called before the watermark's timers fire. */
  void beforeWatermark(long watermark) {
    schedule.onWatermark(watermark);
  }

  /**
   * Called after the last watermark's timers have fired. A later run may go on from this state, so
   * graphs with edges still to expire need timers; one set earlier would have fired without end.
   */
  void afterEnd() throws IOException {
    for (String name : unfinished) {
      selectKey.accept(name);
      GraphState state = cache.use(name);
      schedule.setTimers(state, context.timerService());
      cache.release(state);
    }
    unfinished.clear();
    meters.add(Total.ENDED, 1);
  }

  @Override
  public void snapshotState(FunctionSnapshotContext unused) throws Exception {
    cache.saveAll();
    SubtaskState state =
        new SubtaskState(
            settings.fixed(),
            schedule.openSlot(),
            schedule.lastSlot(),
            schedule.hasEnded(),
            jobId(),
            meters.totals(),
            tables.stream().map(TableOutput::identity).toList());
    subtaskStates.update(List.of(state.toBytes()));
  }

  @Override
  public void close() {
    if (workers != null) {
      workers.close();
    }
  }

  private void accept(GraphState state, Inbound.Changes chunk) {
    int accepted = chunk.columns().size();
    if (!chunk.initial()) {
      accepted = schedule.assign(state, chunk.columns(), now(), row -> admitLate(chunk, row));
    } else if (state.window < 0) {
      state.open.add(Windowing.INITIAL_SLOT, chunk.columns(), 0, accepted);
    } else {
      throw new Fatal(
          "%s comes too late for graph '%s', whose saved state is at window %d"
              .formatted(settings.nameOf(Settings.INITIAL), state.name, state.window));
    }
    meters.add(Total.CHANGES, accepted);
  }

  /** Closes the graph's windows that are due, and arranges to be woken for the next. */
  private void advance(GraphState state) throws IOException {
    try {
      long now = now();
      for (long slot = schedule.nextSlot(state);
          schedule.isDue(state, slot, now);
          slot = schedule.nextSlot(state)) {
        closer.close(state, slot, now);
      }
      if (schedule.hasStarted()) {
        closer.answer(state, schedule.hasEnded() ? Long.MAX_VALUE : state.window);
      }
    } catch (OutOfMemoryError e) {
      throw cache.outOfMemory(state.name, e);
    }
    flush();
    if (!schedule.hasEnded()) {
      schedule.setTimers(state, context.timerService());
    } else if (schedule.nextSlot(state) != Windowing.NO_SLOT) {
      unfinished.add(state.name);
    }
    cache.release(state);
  }

  private boolean admitLate(Inbound.Changes chunk, int row) {
    meters.add(Total.LATE, 1);
    if (settings.get(Settings.LATE) == LatePolicy.APPLY) {
      return true;
    }
    Origins origins = chunk.origins();
    reject(
        new LinchpinEvent.Rejected(
            chunk.graph(),
            "late",
            origins == null ? "the stream of changes" : origins.location(row),
            ChangeText.of(chunk.graph(), chunk.columns(), row)));
    return false;
  }

  private void reject(LinchpinEvent.Rejected event) {
    meters.add(Total.REJECTIONS, 1);
    writer.rejected(event);
    if (settings.get(Settings.STRICT)) {
      flush();
      throw new Fatal(
          "%s: %s (stopped by %s)"
              .formatted(event.location(), event.reason(), settings.nameOf(Settings.STRICT)));
    }
  }

  private void emitRejection(T event) {
    if (rejections == null) {
      collector.collect(event);
    } else {
      context.output(rejections, event);
    }
  }

  private void flush() {
    meters.add(Total.EVENTS, writer.flush());
  }

  private long now() {
    return context.timerService().currentProcessingTime();
  }

  private String jobId() {
    return getRuntimeContext().getJobInfo().getJobId().toHexString();
  }
}
