package dev.linchpin.core.testkit;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.FOR_EVER;
import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.Op;
import dev.linchpin.core.testkit.StreamWindow.Change;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;

/**
 * Gives the changes of a stream edge ids, spans or both. Ids are repeated, moved, and heaped on one
 * edge. Spans overlap, touch, are empty, and lie among plain adds and removals of the same edges.
 */
public final class IntervalStream {
  private final Random random;
  private final boolean edgeIds;
  private final double spanShare;
  private final int longestSpan;
  private final int ids;
  private final List<Change> adds = new ArrayList<>();
  private final PriorityQueue<Change> ends =
      new PriorityQueue<>(Comparator.comparingLong(Change::time));
  private long clock;

  public IntervalStream(Random random, boolean edgeIds, boolean spans) {
    this.random = random;
    this.edgeIds = edgeIds;
    spanShare = spans ? List.of(0.05, 0.5, 1.0).get(random.nextInt(3)) : 0;
    longestSpan = List.of(4, 30, 200).get(random.nextInt(3));
    ids = List.of(6, 60, 100_000).get(random.nextInt(3));
  }

  public StreamWindow of(StreamWindow window) {
    if (!edgeIds && spanShare == 0) {
      return window;
    }
    List<Change> changes = new ArrayList<>();
    for (Change change : window.changes()) {
      clock += random.nextInt(2);
      takeEnds(clock - random.nextInt(2), changes);
      changes.add(qualify(change));
    }
    takeEnds(clock++, changes);
    boolean shifts = spanShare > 0 && window.expireBefore() != NO_TIME;
    return new StreamWindow(changes, shifts ? clock - random.nextInt(150) : window.expireBefore());
  }

  private void takeEnds(long upTo, List<Change> into) {
    while (!ends.isEmpty() && ends.peek().time() <= upTo) {
      into.add(ends.remove());
    }
  }

  private Change qualify(Change change) {
    Op op = change.op();
    boolean ofEdge = op == Op.ADD || op == Op.REMOVE;
    Change like = ofEdge && random.nextInt(3) == 0 ? earlier(change) : change;
    String id = null;
    if (edgeIds && ofEdge) {
      id = like.edgeId() != null && random.nextBoolean() ? like.edgeId() : anyId();
      id =
          op == Op.REMOVE && !adds.isEmpty() && random.nextInt(4) > 0 ? earlier(like).edgeId() : id;
    }
    long time = spanShare > 0 ? clock : change.time();
    long until = NO_TIME;
    if ((op == Op.ADD || op == Op.ADD_VERTEX) && random.nextDouble() < spanShare) {
      until = op == Op.ADD_VERTEX && random.nextInt(5) == 0 ? FOR_EVER : endAfter(time);
      Op end = op == Op.ADD ? Op.REMOVE : Op.REMOVE_VERTEX;
      ends.add(new Change(end, like.source(), like.target(), 1, until, id, until));
    }
    Change held = new Change(op, like.source(), like.target(), change.weight(), time, id, until);
    if (op == Op.ADD) {
      adds.add(held);
    }
    return held;
  }

  private long endAfter(long time) {
    return time + random.nextInt(longestSpan);
  }

  private Change earlier(Change otherwise) {
    int among = Math.min(adds.size(), random.nextBoolean() ? 3 : 200);
    return among == 0 ? otherwise : adds.get(adds.size() - 1 - random.nextInt(among));
  }

  private String anyId() {
    int number = random.nextInt(ids);
    return number % 3 == 0 ? "circuit/ü/" + number : Long.toString((long) number << (number % 40));
  }
}
