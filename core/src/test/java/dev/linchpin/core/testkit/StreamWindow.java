package dev.linchpin.core.testkit;

import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.Op;
import dev.linchpin.core.internal.change.ChangeColumns;
import java.util.List;

/** One window of a test stream. */
public record StreamWindow(List<Change> changes, long expireBefore) {
  public record Change(Op op, String source, String target, double weight, long time) {}

  public ChangeBatch toBatch() {
    ChangeColumns columns = new ChangeColumns();
    changes.forEach(c -> columns.append(c.op(), c.source(), c.target(), c.weight(), c.time()));
    columns.setExpireBefore(expireBefore);
    return new ChangeBatch(columns);
  }
}
