package dev.linchpin.flink.internal.graph;

import dev.linchpin.core.internal.spi.StoredGraph;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.MemoryBudget;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.output.TableOutput;
import dev.linchpin.flink.internal.output.TableWriters;
import dev.linchpin.flink.internal.state.GraphPages;
import dev.linchpin.flink.internal.state.GraphState;
import dev.linchpin.flink.internal.window.GraphMetrics;
import dev.linchpin.flink.internal.window.SubtaskStates;
import dev.linchpin.flink.internal.window.WindowScheduler;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.TimeDomain;
import org.apache.flink.streaming.api.TimerService;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;

/** Keeps a graph for each key, with its open windows, and closes those when they are due. */
// Flink sets the transient fields through its life-cycle methods, before any record arrives.
@SuppressWarnings("NullAway.Init")
public abstract class WindowedFunction<T> extends KeyedProcessFunction<String, Inbound, T>
    implements CheckpointedFunction {
  private static final long serialVersionUID = 1;

  public final Settings settings;

  public transient Host host;
  public transient SubtaskStates states;
  public transient GraphMetrics meters;
  public transient WindowScheduler schedule;
  public transient GraphCache cache;
  public transient OrderStep order;
  public transient Collector<T> collector;

  private transient Workers workers;
  private transient TimerService timers;

  /** The graphs whose edges are still to expire, or spans to end, when the input ends. */
  private transient List<String> unfinished;

  /** What the operator can do, and a function cannot. */
  public record Host(
      Consumer<String> selectKey,
      Supplier<List<String>> savedKeys,
      TableWriters.SideOutputs sideOutputs,
      int subtasksInJvm) {}

  public WindowedFunction(Settings settings) {
    this.settings = settings;
  }

  public abstract StoredGraph.Factory<?> graphs(Workers workers);

  public abstract MemoryBudget budget();

  public abstract void receive(Inbound message) throws IOException;

  public abstract void closeWindow(GraphState state, long slot, long now) throws IOException;

  /** Called when no more windows of the graph are due. */
  public abstract void afterWindows(GraphState state) throws IOException;

  /** Called right after {@link #open}. No checkpoint can come before it ends. */
  public void start() throws IOException {}

  /** Called right before a checkpoint's barrier is sent on. */
  public void beforeBarrier() {}

  public List<TableOutput<?>> tables() {
    return List.of();
  }

  @Override
  public void initializeState(FunctionInitializationContext init) throws Exception {
    states = new SubtaskStates(settings, getRuntimeContext(), init.getOperatorStateStore());
    meters = states.meters;
    schedule = states.schedule;
  }

  @Override
  public void open(OpenContext unused) {
    workers = new Workers(settings.threads(host.subtasksInJvm()));
    cache =
        new GraphCache(
            GraphPages.of(getRuntimeContext()),
            host.selectKey(),
            graphs(workers),
            budget(),
            meters);
    order = new OrderStep(settings, budget(), cache, schedule, meters);
    unfinished = new ArrayList<>();
  }

  @Override
  public void processElement(Inbound message, Context context, Collector<T> collector)
      throws IOException {
    this.timers = context.timerService();
    this.collector = collector;
    if (message instanceof Inbound.LastTime last) {
      schedule.onLastTime(last.time());
    } else {
      receive(message);
    }
  }

  @Override
  public void onTimer(long time, OnTimerContext context, Collector<T> collector)
      throws IOException {
    this.timers = context.timerService();
    this.collector = collector;
    GraphState state = cache.use(context.getCurrentKey());
    if (context.timeDomain() == TimeDomain.EVENT_TIME) {
      state.eventTimer = GraphState.NO_TIMER;
    } else {
      state.processingTimer = GraphState.NO_TIMER;
    }
    advance(state);
  }

  /**
   * Called after a watermark's timers have fired. A later run may go on from the state at the end,
   * so graphs with windows still to come need timers; one set earlier would have fired without end.
   */
  public void afterWatermark() throws IOException {
    for (String name : unfinished) {
      host.selectKey().accept(name);
      GraphState state = cache.use(name);
      schedule.setTimers(state, timers);
      cache.release(state);
    }
    unfinished.clear();
  }

  @Override
  public void snapshotState(FunctionSnapshotContext unused) throws Exception {
    cache.saveAll();
    states.save(tables());
  }

  @Override
  public void close() {
    if (workers != null) {
      workers.close();
    }
  }

  /** Closes the graph's windows that are due, and arranges to be woken for the next. */
  public void advance(GraphState state) throws IOException {
    try {
      long now = now();
      for (long slot = schedule.nextSlot(state);
          schedule.isDue(state, slot, now);
          slot = schedule.nextSlot(state)) {
        closeWindow(state, slot, now);
      }
      state.history.forget(state.open.firstSlot(), schedule.hasEnded(), now, order.rules);
      afterWindows(state);
    } catch (OutOfMemoryError e) {
      throw cache.outOfMemory(state.name, e);
    }
    if (!schedule.hasEnded()) {
      schedule.setTimers(state, timers);
    } else if (schedule.nextSlot(state) != Windowing.NO_SLOT) {
      unfinished.add(state.name);
    }
    cache.release(state);
  }

  public long now() {
    return timers.currentProcessingTime();
  }
}
