package dev.linchpin.core.internal.spi.batch;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import java.util.Arrays;

/**
 * Where each of some changes stands in time order. No graph reads this, and it takes no room until
 * a change has a time.
 *
 * <p>A change's <em>position</em> holds, from its highest bits down: its sequence number, which
 * gives the input order and is 0 until it is known; its stream, a partition or a file, or 0; and
 * whether it is <em>sequential</em>, so that it keeps its place in that stream whatever its time.
 */
public final class OrderColumns {
  /** Streams are numbered below this. */
  public static final int STREAMS = 1 << 19;

  private static final int SEQUENCE_SHIFT = 20;

  private long[] times = {};
  private long[] positions = {};
  private int capacity;

  OrderColumns() {}

  /** The position of a change that has no sequence number yet. */
  public static long positionIn(int stream, boolean sequential) {
    return 2L * stream + (sequential ? 1 : 0);
  }

  /** That position, with its sequence number. */
  public static long numbered(long position, long sequence) {
    return sequence << SEQUENCE_SHIFT | position;
  }

  /** The sequence number of a position. */
  public static long sequenceOf(long position) {
    return position >> SEQUENCE_SHIFT;
  }

  /** The stream of a position. */
  public static int streamOf(long position) {
    return (int) (position >> 1) & (STREAMS - 1);
  }

  /** Whether the change at a position keeps its place in its stream. */
  public static boolean isSequential(long position) {
    return (position & 1) != 0;
  }

  /** False if no change has been given a time. */
  public boolean isUsed() {
    return times.length > 0;
  }

  /** Epoch milliseconds, or {@code NO_TIME}. */
  public long time(int index) {
    return index < times.length ? times[index] : NO_TIME;
  }

  /** 0 for a change that has no time. */
  public long position(int index) {
    return index < times.length ? positions[index] : 0;
  }

  /** Whether a change is numbered as one of the initial graph, whose sequences are negative. */
  public boolean isInitial(int index) {
    return position(index) < 0;
  }

  /** Gives a change its place. */
  public void set(int index, long time, long position) {
    if (time != NO_TIME || index < times.length) {
      reserve(index + 1);
      times[index] = time;
      positions[index] = time == NO_TIME ? 0 : position;
    }
  }

  /** Forgets all places. */
  public void clear() {
    if (isUsed()) {
      times = new long[0];
      positions = new long[0];
    }
  }

  /** Says how many changes to make room for, if any has a time. */
  void expect(int changes) {
    capacity = changes;
  }

  void copy(int index, OrderColumns from, int start, int count) {
    int known = Math.min(count, from.times.length - start);
    if (known > 0) {
      reserve(index + known);
      System.arraycopy(from.times, start, times, index, known);
      System.arraycopy(from.positions, start, positions, index, known);
    }
  }

  void write(int size, BinaryWriter out) {
    for (int i = 0; i < size; i++) {
      out.writeSigned(time(i) - (i == 0 ? 0 : time(i - 1)));
      out.writeSigned(sequenceOf(position(i)) - (i == 0 ? 0 : sequenceOf(position(i - 1))));
      out.writeUnsigned(position(i) & (2L * STREAMS - 1));
    }
  }

  void read(int size, BinaryReader in) {
    reserve(size);
    long time = 0;
    long sequence = 0;
    for (int i = 0; i < size; i++) {
      time += in.readSigned();
      sequence += in.readSigned();
      times[i] = time;
      positions[i] = numbered(in.readBelow(2 * STREAMS), sequence);
    }
  }

  private void reserve(int needed) {
    int had = times.length;
    if (needed > had) {
      times = Arrays.copyOf(times, Math.max(needed, Math.max(capacity, had + had / 2)));
      positions = Arrays.copyOf(positions, times.length);
      Arrays.fill(times, had, times.length, NO_TIME);
    }
  }
}
