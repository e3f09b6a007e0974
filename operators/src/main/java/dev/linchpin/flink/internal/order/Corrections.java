package dev.linchpin.flink.internal.order;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.EdgeState;
import dev.linchpin.core.internal.spi.batch.EdgeState.Name;

/** Appends the changes that set an edge or a vertex to what a replay has found. */
record Corrections(OrderRules rules, ChangeColumns out) {
  void addVertex(String vertex, long until) {
    out.append(Op.ADD_VERTEX, vertex, vertex, 1, NO_TIME);
    out.setLastIdAndUntil(null, until);
  }

  /**
   * Sets an edge that no other change of the window names.
   *
   * @param mayBeGone whether the window may have removed one of its ends
   */
  void setEdge(Name edge, EdgeState before, EdgeState after, boolean mayBeGone) {
    if (rules.copies()
        && !mayBeGone
        && before.intervals().isEmpty()
        && after.intervals().isEmpty()) {
      // Only an add sets the weight and the time.
      int adds = after.copies() == 0 ? 0 : Math.max(1, after.copies() - before.copies());
      repeat(adds, Op.ADD, edge, after.weight(), after.time(), NO_TIME);
      repeat(before.copies() + adds - after.copies(), Op.REMOVE, edge, 1, NO_TIME, NO_TIME);
      return;
    }
    int removals = rules.copies() ? before.copies() + before.intervals().size() : 1;
    repeat(removals, Op.REMOVE, edge, 1, NO_TIME, NO_TIME);
    after
        .intervals()
        .forEach(
            interval -> repeat(1, Op.ADD, edge, interval.weight(), after.time(), interval.until()));
    repeat(after.copies(), Op.ADD, edge, after.weight(), after.time(), NO_TIME);
  }

  private void repeat(int count, Op op, Name edge, double weight, long time, long until) {
    for (int i = 0; i < count; i++) {
      out.append(op, edge.source(), edge.target(), weight, time);
      out.setLastIdAndUntil(edge.id(), until);
    }
  }
}
