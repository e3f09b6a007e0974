package dev.linchpin.core.testkit;

import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import java.util.List;

/** One window of a test stream. */
public record StreamWindow(List<Change> changes, long expireBefore) {
  public record Change(
      Op op, String source, String target, double weight, long time, String edgeId, long until) {
    public Change(Op op, String source, String target, double weight, long time) {
      this(op, source, target, weight, time, null, ChangeColumns.NO_TIME);
    }
  }

  public ChangeBatch toBatch() {
    ChangeColumns columns = new ChangeColumns();
    for (Change c : changes) {
      columns.append(c.op(), c.source(), c.target(), c.weight(), c.time());
      columns.setLastIdAndUntil(c.edgeId(), c.until());
    }
    columns.setExpireBefore(expireBefore);
    return new ChangeBatch(columns);
  }
}
