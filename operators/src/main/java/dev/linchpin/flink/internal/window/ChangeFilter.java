package dev.linchpin.flink.internal.window;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.OrderColumns;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.Origins;
import dev.linchpin.flink.internal.config.LatePolicy;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.order.OrderRules;
import dev.linchpin.flink.internal.order.ReorderLimit;
import dev.linchpin.flink.internal.output.ChangeText;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decides which changes are accepted, and passes on the records that were no changes. */
public final class ChangeFilter {
  private final OrderRules rules;

  private final boolean rejectsLate;
  private final WindowOperator<?> operator;
  private final Consumer<LinchpinEvent.Rejected> reject;
  private @Nullable CapturedTable table;

  /** For an operator whose state has been initialized. */
  public ChangeFilter(WindowOperator<?> operator, Consumer<LinchpinEvent.Rejected> reject) {
    rules = new OrderRules(operator.settings);
    rejectsLate = operator.settings.get(Settings.LATE) == LatePolicy.REJECT;
    this.operator = operator;
    this.reject = reject;
  }

  /** The rejection of a change that came too late. */
  public static LinchpinEvent.Rejected late(
      String graph, ChangeColumns changes, int row, @Nullable Origins origins) {
    return new LinchpinEvent.Rejected(
        graph,
        "late",
        origins == null ? "the stream of changes" : origins.location(row),
        ChangeText.of(graph, changes, row));
  }

  /** The accepted changes: the chunk's own columns, if it has them all as they are. */
  public ChangeColumns admit(Inbound.Changes chunk, ReorderLimit limit, long now) {
    ChangeColumns changes = chunk.columns();
    OrderColumns order = changes.order();
    if (!rules.byEventTime() && !(rules.applies() && (order.isUsed() || limit.isUsed()))) {
      return changes;
    }
    limit.advance(operator.scheduler.progress(now), rules);
    ChangeColumns altered = null;
    long rejectedUntil = NO_TIME;
    for (int row = 0; row < changes.size(); row++) {
      long own = order.time(row) != NO_TIME ? order.time(row) : changes.time(row);
      long time = chunk.initial() ? own : limit.timeOf(own, order.position(row), now);
      boolean accepted;
      // The ends of a row's intervals come right after its adds, and share their fate.
      if (changes.endsInterval(row)) {
        accepted = changes.until(row) != rejectedUntil;
      } else {
        accepted = chunk.initial() || accepts(chunk, row, time, limit);
        rejectedUntil = accepted ? NO_TIME : changes.until(row);
      }
      if (altered == null && (!accepted || time != own)) {
        altered = new ChangeColumns();
        altered.append(changes, 0, row);
      }
      if (accepted && altered != null) {
        altered.append(changes, row);
        altered.order().set(altered.size() - 1, time, order.position(row));
      }
      if (accepted && time != NO_TIME && rules.applies()) {
        limit.accept(changes, row, time);
      }
    }
    return altered == null ? changes : altered;
  }

  /** Stops the job unless the rows pass their checks. The limit is that of their graph. */
  public void check(Inbound.Captured rows, ReorderLimit limit) throws Exception {
    // Only now, since each of its states costs RocksDB memory and files.
    if (table == null) {
      table = new CapturedTable(rules.limit(), operator.getRuntimeContext());
    }
    table.check(rows, limit.cutoff());
  }

  /** Takes a source's rejection, or one of its counts. */
  public void report(Inbound message) {
    if (message instanceof Inbound.Rejection bad) {
      reject.accept(
          new LinchpinEvent.Rejected(bad.graph(), bad.reason(), bad.location(), bad.record()));
    } else if (message instanceof Inbound.Skipped skipped) {
      operator.graphMetrics.add(JobCounter.TOMBSTONES, skipped.count());
    } else {
      operator.graphMetrics.add(JobCounter.SKIPPED, ((Inbound.Filtered) message).count());
    }
  }

  private boolean accepts(Inbound.Changes chunk, int row, long time, ReorderLimit limit) {
    ChangeColumns changes = chunk.columns();
    boolean missed = rules.byEventTime() && operator.scheduler.isLate(changes.time(row));
    boolean rejected = (missed && rejectsLate) || limit.isTooOld(changes.op(row), time, rules);
    if (missed || rejected) {
      operator.graphMetrics.add(JobCounter.LATE, 1);
    }
    if (rejected) {
      reject.accept(late(chunk.graph(), changes, row, chunk.origins()));
    }
    return !rejected;
  }
}
