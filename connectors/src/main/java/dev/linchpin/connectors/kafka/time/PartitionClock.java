package dev.linchpin.connectors.kafka.time;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.connectors.common.EventClock;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * How far one partition has been read, in offsets and in event time. Only the confirmed time moves
 * windows while records come. The other times say which windows are left to close when none do.
 */
public final class PartitionClock extends EventClock {
  private static final long serialVersionUID = 1;

  private final int index;

  private long next;

  /** The count of records with a usable time since the reader started. */
  long timedRecords;

  /** The latest time that the record after it was no more than the delay behind. */
  long inOrder = NO_TIME;

  /**
   * The last time that the record after it was further behind: an outlier, or before a late one.
   */
  long outlier = NO_TIME;

  /** The first and the latest time of the records at the end that are ahead of the wall clock. */
  long aheadFrom = NO_TIME;

  long aheadTo = NO_TIME;

  /** A partition that has shown no time yet. A negative offset stands for the earliest. */
  public PartitionClock(int index, long next) {
    this(index, next, NO_TIME, NO_TIME);
  }

  /** A partition that goes on at this offset, from saved times. */
  public PartitionClock(int index, long next, long confirmed, long last) {
    super(confirmed, last);
    this.index = index;
    this.next = next;
  }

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

  /** A copy that later records leave alone. */
  public PartitionClock copy() {
    PartitionClock copy = new PartitionClock(index, next, confirmed(), last());
    copy.timedRecords = timedRecords;
    copy.inOrder = inOrder;
    copy.outlier = outlier;
    copy.aheadFrom = aheadFrom;
    copy.aheadTo = aheadTo;
    return copy;
  }

  /** Writes the times that are still waiting for a further record to confirm them. */
  public void writeUnconfirmed(DataOutput out) throws IOException {
    out.writeLong(inOrder);
    out.writeLong(outlier);
    out.writeLong(aheadFrom);
    out.writeLong(aheadTo);
  }

  /** Reads what {@link #writeUnconfirmed} wrote. */
  public void readUnconfirmed(DataInput in) throws IOException {
    inOrder = in.readLong();
    outlier = in.readLong();
    aheadFrom = in.readLong();
    aheadTo = in.readLong();
  }

  void observe(long time, long maxDelay) {
    long before = last();
    observe(time);
    timedRecords++;
    if (before <= confirmed() + maxDelay) {
      inOrder = Math.max(inOrder, before);
    } else {
      outlier = before;
    }
    if (aheadFrom != NO_TIME) {
      outlier = outlier > confirmed() ? outlier : aheadTo;
      aheadFrom = NO_TIME;
      aheadTo = NO_TIME;
    }
  }

  void observeAhead(long time) {
    aheadFrom = aheadFrom == NO_TIME ? time : aheadFrom;
    aheadTo = Math.max(aheadTo, time);
  }
}
