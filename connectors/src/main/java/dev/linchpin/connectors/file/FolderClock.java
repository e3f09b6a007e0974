package dev.linchpin.connectors.file;

import dev.linchpin.connectors.source.EventClock;
import dev.linchpin.core.internal.change.ChangeColumns;
import dev.linchpin.flink.internal.config.Windowing;

/**
 * Event time in a watched folder. A file's rows may be in any order, so time moves only between two
 * looks at the folder, and never past the wall clock.
 */
final class FolderClock {
  private final Windowing windowing;
  private final long maxDelay;
  private final long idleTimeout;
  private final EventClock clock;
  private long latest;
  private long lastArrival;
  private long openSlot = Long.MIN_VALUE;

  FolderClock(Windowing windowing, long maxDelay, long idleTimeout, Ledger.Times saved, long now) {
    this.windowing = windowing;
    this.maxDelay = maxDelay;
    this.idleTimeout = idleTimeout;
    clock = new EventClock(saved.confirmed(), ChangeColumns.NO_TIME);
    latest = saved.latest();
    lastArrival = now;
  }

  /** Takes the time of a record, or {@link ChangeColumns#NO_TIME}. */
  void observe(long time) {
    if (time != ChangeColumns.NO_TIME) {
      clock.observe(time);
      latest = Math.max(latest, time);
    }
  }

  Ledger.Times times() {
    return new Ledger.Times(clock.confirmed(), latest);
  }

  /**
   * The watermark after a look, or {@link FileScanner#NONE} if it has not moved.
   *
   * @param read whether files were read
   * @param waits whether more are about to be
   */
  long watermark(boolean read, boolean waits, long now) {
    lastArrival = read || waits ? now : lastArrival;
    long slot = Long.MIN_VALUE;
    if (clock.confirmed() != ChangeColumns.NO_TIME && (read || !waits)) {
      slot = windowing.slotOf(Math.min(clock.confirmed(), now) - maxDelay);
    }
    if (latest != ChangeColumns.NO_TIME && !read && !waits && now - lastArrival >= idleTimeout) {
      slot = Math.min(windowing.slotOf(latest) + 1, windowing.slotOf(now - maxDelay));
    }
    if (slot <= openSlot) {
      return FileScanner.NONE;
    }
    openSlot = slot;
    return windowing.start(slot) - 1;
  }
}
