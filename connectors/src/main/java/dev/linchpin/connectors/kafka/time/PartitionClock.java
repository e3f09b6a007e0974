package dev.linchpin.connectors.kafka.time;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.connectors.common.EventClock;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;

/**
 * How far one partition has been read, in offsets and in event time. Only the confirmed time moves
 * windows while records come. The other times say which windows are left to close when none do.
 */
public final class PartitionClock implements Serializable {
  private static final long serialVersionUID = 1;

  private final int index;
  private final EventClock times;
  private long next;
  private long heard;

  /** The latest time that the record after it was no more than the delay behind. */
  private long inOrder = NO_TIME;

  /** The last time that the record after it was further behind: a stray, or before a straggler. */
  private long doubted = NO_TIME;

  /** The first and the latest time of the records at the end that leapt past the wall clock. */
  private long aheadFrom = NO_TIME;

  private long aheadTo = NO_TIME;

  /** A partition that has shown no time yet. A negative offset stands for the earliest. */
  public PartitionClock(int index, long next) {
    this(index, next, new EventClock());
  }

  /** A partition that goes on at this offset, with a copy of these times. */
  public PartitionClock(int index, long next, EventClock times) {
    this.index = index;
    this.next = next;
    this.times = new EventClock(times.confirmed(), times.last());
  }

  /** The partition's number in its topic. */
  public int index() {
    return index;
  }

  /** The offset of the next record; negative for the earliest. */
  public long next() {
    return next;
  }

  /** Records with no time, transaction markers and aborted records move this, and nothing else. */
  public void moveTo(long offset) {
    next = offset;
  }

  /** The times that its records have reached. */
  public EventClock times() {
    return times;
  }

  /** A copy that later records leave alone. */
  public PartitionClock copy() {
    PartitionClock copy = new PartitionClock(index, next, times);
    copy.heard = heard;
    copy.inOrder = inOrder;
    copy.doubted = doubted;
    copy.aheadFrom = aheadFrom;
    copy.aheadTo = aheadTo;
    return copy;
  }

  /** Writes the times that are still waiting for a further record to confirm them. */
  public void writeUnconfirmed(DataOutput out) throws IOException {
    out.writeLong(inOrder);
    out.writeLong(doubted);
    out.writeLong(aheadFrom);
    out.writeLong(aheadTo);
  }

  /** Reads what {@link #writeUnconfirmed} wrote. */
  public void readUnconfirmed(DataInput in) throws IOException {
    inOrder = in.readLong();
    doubted = in.readLong();
    aheadFrom = in.readLong();
    aheadTo = in.readLong();
  }

  void observe(long time, long maxDelay) {
    long before = times.last();
    times.observe(time);
    heard++;
    if (before <= times.confirmed() + maxDelay) {
      inOrder = Math.max(inOrder, before);
    } else {
      doubted = before;
    }
    if (aheadFrom != NO_TIME) {
      doubted = doubted > times.confirmed() ? doubted : aheadTo;
      aheadFrom = NO_TIME;
      aheadTo = NO_TIME;
    }
  }

  void observeAhead(long time) {
    aheadFrom = aheadFrom == NO_TIME ? time : aheadFrom;
    aheadTo = Math.max(aheadTo, time);
  }

  /** The count of records with a usable time since the reader started. */
  long heard() {
    return heard;
  }

  long confirmed() {
    return times.confirmed();
  }

  long last() {
    return times.last();
  }

  long inOrder() {
    return inOrder;
  }

  long doubted() {
    return doubted;
  }

  long aheadFrom() {
    return aheadFrom;
  }

  long aheadTo() {
    return aheadTo;
  }
}
