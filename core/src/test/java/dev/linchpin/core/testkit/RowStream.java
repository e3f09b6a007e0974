package dev.linchpin.core.testkit;

import dev.linchpin.core.Op;
import dev.linchpin.core.testkit.StreamWindow.Change;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Makes a stream the changelog of a table. Rows are repeated, reversed and given other weights,
 * some name one vertex twice, and a few removals are of rows that are not there.
 */
final class RowStream {
  private final Random random;
  private final List<Change> live = new ArrayList<>();

  RowStream(Random random) {
    this.random = random;
  }

  StreamWindow of(StreamWindow window) {
    return new StreamWindow(
        window.changes().stream().map(this::rowChange).toList(), window.expireBefore());
  }

  private Change rowChange(Change given) {
    if (given.op() == Op.ADD || given.op() == Op.ADD_VERTEX || live.isEmpty()) {
      Change like = live.isEmpty() || random.nextInt(4) > 0 ? given : live.get(anyLive());
      boolean reversed = random.nextInt(4) == 0;
      String source = reversed ? like.target() : like.source();
      String target = reversed ? like.source() : like.target();
      double weight = random.nextBoolean() ? like.weight() : given.weight();
      live.add(new Change(Op.ADD, source, target, weight, given.time()));
      return live.get(live.size() - 1);
    }
    Change row = random.nextInt(8) == 0 ? given : live.remove(anyLive());
    return new Change(Op.REMOVE, row.source(), row.target(), row.weight(), given.time());
  }

  private int anyLive() {
    return random.nextInt(live.size());
  }
}
