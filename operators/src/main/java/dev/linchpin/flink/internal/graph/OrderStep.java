package dev.linchpin.flink.internal.graph;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.internal.config.MemoryBudget;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.order.OrderRules;
import dev.linchpin.flink.internal.order.TimeOrder;
import dev.linchpin.flink.internal.state.GraphState;
import dev.linchpin.flink.internal.window.GraphMetrics;
import dev.linchpin.flink.internal.window.JobCounter;
import dev.linchpin.flink.internal.window.WindowScheduler;
import java.io.IOException;
import java.util.function.ObjIntConsumer;

/** Takes a slot's changes through time order, to the window that its graph or shard gets. */
public final class OrderStep {
  // A log of notes takes up to twice its length, with its index and its room to grow.
  private static final int LOGS_IN_A_BUDGET = 16;

  public final OrderRules rules;
  public final long logBytes;

  private final GraphCache cache;
  private final WindowScheduler schedule;
  private final GraphMetrics meters;

  public OrderStep(
      Settings settings,
      MemoryBudget budget,
      GraphCache cache,
      WindowScheduler schedule,
      GraphMetrics meters) {
    rules = new OrderRules(settings);
    long share = budget.bytes() / LOGS_IN_A_BUDGET / Math.max(1, settings.get(Settings.SHARDS));
    logBytes = Math.min(share, TimeOrder.LARGEST_LOG_BYTES);
    this.cache = cache;
    this.schedule = schedule;
    this.meters = meters;
  }

  /**
   * Returns the window, with room made for it.
   *
   * @param refuse takes each row that turns out too late to be applied
   */
  @SuppressWarnings("ReferenceEquality") // Room is made for the very columns.
  public ChangeColumns window(
      GraphState state,
      ChangeColumns ofSlot,
      long slot,
      long now,
      ObjIntConsumer<ChangeColumns> refuse)
      throws IOException {
    ChangeColumns changes = rules.windowing().prepare(ofSlot, slot);
    cache.makeRoom(state, changes);
    if (!TimeOrder.isNeeded(changes, slot, rules)) {
      changes.order().clear();
      return changes;
    }
    TimeOrder.Result result =
        TimeOrder.apply(
            state.history,
            rules,
            changes,
            state.graph.get().edges(),
            new TimeOrder.Closure(slot, slot == state.closedSlot, logBytes, now));
    if (rules.windowing().clock() != Windowing.Clock.EVENT && schedule.followsInput()) {
      meters.add(JobCounter.LATE, result.late());
    }
    meters.add(JobCounter.OVERRULED, result.overruled());
    result.refused().forEach((int row) -> refuse.accept(changes, row));
    if (result.window() != changes) {
      cache.makeRoom(state, result.window());
    }
    return result.window();
  }
}
