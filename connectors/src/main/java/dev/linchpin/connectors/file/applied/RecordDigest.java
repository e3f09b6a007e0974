package dev.linchpin.connectors.file.applied;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.DEFAULT_GRAPH;
import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.CapturedRow;
import dev.linchpin.formats.ChangeReader;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.EdgeReference;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Sums up the records read from a file. Saved state holds its hashes, so they must not change. */
public final class RecordDigest implements ChangeHandler {
  private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;
  private static final int MOST_REJECTED_RUNS = 1000;
  private static final long MINUTE = 60_000;

  private final boolean weighted;
  private final List<Long> rejected = new ArrayList<>();
  private @Nullable ChangeHandler next;
  private long steps;
  private long changes;
  private long times;
  private long beforeLast;
  private int traits;
  private long orderTime = NO_TIME;

  RecordDigest(boolean weighted) {
    this.weighted = weighted;
  }

  /** From here on, passes everything to this handler, or to none. */
  public void forwardTo(@Nullable ChangeHandler handler) {
    next = handler;
  }

  /** Takes the next record. Returns false at the end of the file. */
  public boolean readFrom(ChangeReader reader) throws IOException {
    long before = RecordsRead.hash(changes, times);
    if (!reader.next(this)) {
      return false;
    }
    steps++;
    beforeLast = before;
    return true;
  }

  /** Takes records until it has had so many, or the file ends. */
  void readUpTo(long count, ChangeReader reader) throws IOException {
    boolean more = true;
    while (more && steps < count) {
      more = readFrom(reader);
    }
  }

  /** The records so far. */
  public RecordsRead sum() {
    return new RecordsRead(steps, changes, times, beforeLast, traits, List.copyOf(rejected));
  }

  @Override
  public void change(
      String graph,
      Op op,
      long source,
      long target,
      double weight,
      long time,
      EdgeReference reference) {
    mix(graph, op, source, target, weight, time, reference);
    if (next != null) {
      next.change(graph, op, source, target, weight, time, reference);
    }
  }

  @Override
  public void change(
      String graph,
      Op op,
      String source,
      String target,
      double weight,
      long time,
      EdgeReference reference) {
    mix(graph, op, source.hashCode(), target.hashCode(), weight, time, reference);
    if (next != null) {
      next.change(graph, op, source, target, weight, time, reference);
    }
  }

  @Override
  public void order(long time, boolean sequential) {
    orderTime = time;
    if (next != null) {
      next.order(time, sequential);
    }
  }

  @Override
  public void captured(String graph, CapturedRow row) {
    if (next != null) {
      next.captured(graph, row);
    }
  }

  @Override
  public void skipped() {
    if (next != null) {
      next.skipped();
    }
  }

  @Override
  public void reject(String reason, String location, String record) {
    noteRejected(steps + 1);
    if (next != null) {
      next.reject(reason, location, record);
    }
  }

  @Override
  public void described(String input, String description) {
    if (next != null) {
      next.described(input, description);
    }
  }

  @Override
  public void waiting(String input, String text) {
    if (next != null) {
      next.waiting(input, text);
    }
  }

  private void noteRejected(long step) {
    int end = rejected.size() - 1;
    if (end > 0 && rejected.get(end) >= step - 1) {
      rejected.set(end, step);
    } else if (rejected.size() < 2 * MOST_REJECTED_RUNS) {
      rejected.add(step);
      rejected.add(step);
    }
  }

  private void mix(
      String graph,
      Op op,
      long source,
      long target,
      double weight,
      long time,
      EdgeReference reference) {
    long rest = graph.hashCode() + 31L * op.name().hashCode() + Double.doubleToLongBits(weight);
    // An until is hashed as the time of the removal that follows.
    rest += Objects.hashCode(reference.edge());
    long row = ((source * MULTIPLIER + target) * MULTIPLIER + time) * MULTIPLIER + rest;
    changes = Long.rotateLeft(changes * MULTIPLIER, 31) + row;
    times = Long.rotateLeft(times * MULTIPLIER, 31) + orderTime;
    boolean isPlainAdd =
        (op == Op.ADD || op == Op.ADD_VERTEX)
            && reference.edge() == null
            && (weight == 1 || !weighted);
    traits |=
        RecordsRead.ANY_CHANGE
            | (isPlainAdd ? 0 : RecordsRead.ORDERED)
            | (orderTime == NO_TIME
                ? RecordsRead.UNTIMED
                : orderTime % MINUTE == 0 ? 0 : RecordsRead.FINE_TIME)
            | (graph.equals(DEFAULT_GRAPH) ? 0 : RecordsRead.NAMED_GRAPH);
  }
}
