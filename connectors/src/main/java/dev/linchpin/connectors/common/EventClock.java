package dev.linchpin.connectors.common;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import java.io.Serializable;

/**
 * How far one ordered stream of records has come in event time. It believes a time only when two
 * records in a row have reached it, so one wrong time cannot make the records after it late.
 */
public final class EventClock implements Serializable {
  private static final long serialVersionUID = 1;

  private long confirmed;
  private long last;

  /** Has seen no record. */
  public EventClock() {
    this(ChangeColumns.NO_TIME, ChangeColumns.NO_TIME);
  }

  /** Goes on from saved times. */
  public EventClock(long confirmed, long last) {
    this.confirmed = confirmed;
    this.last = last;
  }

  /** Takes the time of the next record. */
  public void observe(long time) {
    confirmed = Math.max(confirmed, Math.min(time, last));
    last = time;
  }

  /** The latest time that two records in a row reached, or {@link ChangeColumns#NO_TIME}. */
  public long confirmed() {
    return confirmed;
  }

  /** The time of the last record, or {@link ChangeColumns#NO_TIME}. */
  public long last() {
    return last;
  }
}
