package dev.linchpin.flink.internal.order;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.OrderColumns;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import java.time.Duration;
import java.util.List;

/**
 * A graph's <em>cutoff</em>, before which its changes may be forgotten, and the test of a change
 * that is older. It goes by the changes' times alone, and not by what a {@link ChangeHistory} still
 * has, so that the heap and the shards decide nothing. The cutoff never passes the graph's latest
 * change or the wall clock, less the limit.
 */
public final class ReorderLimit {
  private static final long LONGEST_BACKLOG_MILLIS = Duration.ofDays(1).toMillis();
  private static final int MANY_STREAMS = -1;

  /**
   * How far the input has come.
   *
   * @param watermark the time of the slowest partition, or {@code NO_TIME} if there is no such
   *     thing
   * @param run how many runs have read their input to its end
   * @param endless whether this run's input may never end
   */
  public record InputProgress(long watermark, long run, boolean endless, long now) {}

  private final TimeSet adds = new TimeSet();
  private final TimeSet removals = new TimeSet();
  private final TimeSet vertexRemovals = new TimeSet();
  private long latest = NO_TIME;
  private long cutoff = NO_TIME;
  private int onlyStream;
  private long run;
  private long limitOfRun;
  // Endless input with no watermark is as far as the graph was a while ago.
  private long markedAt;
  private long marked = NO_TIME;

  /** Whether any change has had a time. */
  public boolean isUsed() {
    return latest != NO_TIME;
  }

  /** {@code NO_TIME} while nothing may be forgotten. */
  public long cutoff() {
    return cutoff;
  }

  /** The heap in use. */
  public long heapBytes() {
    return adds.heapBytes() + removals.heapBytes() + vertexRemovals.heapBytes();
  }

  /** Moves the cutoff, before the next changes are tested. */
  public void advance(InputProgress input, OrderRules rules) {
    if (input.run() > run) {
      moveCutoff(latest, limitOfRun, input.now());
    }
    run = input.run();
    limitOfRun = rules.limit();
    if (input.watermark() != NO_TIME) {
      moveCutoff(input.watermark(), rules.limit(), input.now());
    } else if (input.endless()
        && input.now() - markedAt >= Math.min(rules.limit(), LONGEST_BACKLOG_MILLIS)) {
      moveCutoff(marked, rules.limit(), input.now());
      marked = latest;
      markedAt = input.now();
    }
  }

  /**
   * The time that a change goes by. One with none is as late as the latest before it. So, nearly,
   * is a sequential one while the graph has had a single stream: its place is known, and it must be
   * neither too old nor forgotten before those that it follows.
   */
  public long timeOf(long time, long position, long now) {
    if (time == NO_TIME) {
      return latest;
    }
    boolean follows =
        isUsed()
            && OrderColumns.isSequential(position)
            && OrderColumns.streamOf(position) == onlyStream;
    return follows ? Math.max(time, Math.min(latest, now) - limitOfRun / 2) : time;
  }

  /** Whether a change that may have been forgotten could overrule this one. */
  public boolean isTooOld(Op op, long time, OrderRules rules) {
    if (time >= cutoff) {
      return false;
    }
    boolean added = adds.mayHaveBetween(time, cutoff);
    boolean lostVertex = vertexRemovals.mayHaveBetween(time, cutoff);
    return switch (op) {
      case ADD ->
          lostVertex || removals.mayHaveBetween(time, cutoff) || (added && rules.addsDiffer());
      case ADD_VERTEX -> lostVertex;
      case REMOVE, REMOVE_VERTEX -> added;
    };
  }

  /** Takes a change that was accepted at this time. */
  public void accept(ChangeColumns changes, int row, long time) {
    Op op = changes.op(row);
    if (!changes.endsInterval(row)) {
      int stream = OrderColumns.streamOf(changes.order().position(row));
      onlyStream = !isUsed() || stream == onlyStream ? stream : MANY_STREAMS;
      latest = Math.max(latest, time);
      (op == Op.REMOVE ? removals : op == Op.REMOVE_VERTEX ? vertexRemovals : adds).add(time);
    } else if (op == Op.REMOVE_VERTEX) {
      vertexRemovals.add(time);
    }
  }

  /** The stored form. */
  public byte[] save() {
    if (!isUsed()) {
      return new byte[0];
    }
    return BinaryWriter.toBytes(
        out -> {
          for (long field :
              new long[] {latest, cutoff, onlyStream, run, limitOfRun, markedAt, marked}) {
            out.writeSigned(field);
          }
          List.of(adds, removals, vertexRemovals).forEach(times -> times.write(out));
        });
  }

  /** Reads what {@link #save} returned. */
  public void restore(byte[] saved) {
    if (saved.length > 0) {
      BinaryReader in = new BinaryReader(saved);
      latest = in.readSigned();
      cutoff = in.readSigned();
      onlyStream = (int) in.readSigned();
      run = in.readSigned();
      limitOfRun = in.readSigned();
      markedAt = in.readSigned();
      marked = in.readSigned();
      List.of(adds, removals, vertexRemovals).forEach(times -> times.read(in));
    }
  }

  private void moveCutoff(long time, long limit, long now) {
    if (time != NO_TIME && isUsed()) {
      cutoff = Math.max(cutoff, Math.min(Math.min(time, latest), now) - limit);
    }
  }
}
