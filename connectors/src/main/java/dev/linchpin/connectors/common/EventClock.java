package dev.linchpin.connectors.common;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import java.io.Serializable;

/**
 * How far one ordered stream of records has come in event time. It confirms a time only when two
 * records in a row have reached it, so one wrong time cannot make the records after it late.
 */
public class EventClock implements Serializable {
  private static final long serialVersionUID = 1;

  private long confirmed;
  private long last;

  /** Starts from these times. Either may be {@link ChangeColumns#NO_TIME}, here and below. */
  public EventClock(long confirmed, long last) {
    this.confirmed = confirmed;
    this.last = last;
  }

  /** Takes the time of the next record. One that has no time does not count. */
  public final void observe(long time) {
    if (time != ChangeColumns.NO_TIME) {
      confirmed = Math.max(confirmed, Math.min(time, last));
      last = time;
    }
  }

  /** The latest time that two records in a row reached. */
  public final long confirmed() {
    return confirmed;
  }

  /** The time of the last record. */
  public final long last() {
    return last;
  }
}
