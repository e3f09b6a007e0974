package dev.linchpin.connectors.file;

import dev.linchpin.connectors.common.EventClock;
import dev.linchpin.connectors.file.ProcessedFiles.EventTimes;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.internal.config.Windowing;
import java.util.HashSet;
import java.util.Set;

/**
 * Event time in a watched folder. A file's rows may be in any order, so time moves only between two
 * scans of the folder, and never past the wall clock.
 */
final class FolderClock {
  private final Windowing windowing;
  private final long maxDelay;
  private final long idleTimeout;
  private final EventClock clock;
  private final Set<String> awaited = new HashSet<>();
  private long latest;
  private long lastArrival;
  private long heldSlot = Long.MIN_VALUE;
  private long openSlot = Long.MIN_VALUE;

  FolderClock(Windowing windowing, long maxDelay, long idleTimeout, EventTimes saved, long now) {
    this.windowing = windowing;
    this.maxDelay = maxDelay;
    this.idleTimeout = idleTimeout;
    clock = new EventClock(saved.confirmed(), ChangeColumns.NO_TIME);
    latest = saved.latest();
    lastArrival = now;
  }

  /** Takes the time of a record, or {@link ChangeColumns#NO_TIME}. */
  void observe(long time) {
    clock.observe(time);
    latest = Math.max(latest, time);
  }

  EventTimes times() {
    return new EventTimes(clock.confirmed(), latest);
  }

  /**
   * The watermark after a scan, or {@link BatchWriter#NONE} if it has not moved. The times of one
   * scan count once every file that was there at that scan has been read. So time passes no file
   * that waits its turn, and still moves in a folder that always has a new one.
   *
   * @param read the files that were read
   * @param unread those that are there, and are not applied as they are
   */
  long watermark(Set<String> read, Set<String> unread, long now) {
    boolean isQuiet = read.isEmpty() && unread.isEmpty();
    lastArrival = isQuiet ? lastArrival : now;
    awaited.removeIf(name -> read.contains(name) || !unread.contains(name));
    long slot = Long.MIN_VALUE;
    if (awaited.isEmpty()) {
      slot = heldSlot;
      if (clock.confirmed() != ChangeColumns.NO_TIME) {
        heldSlot = windowing.indexOf(Math.min(clock.confirmed(), now) - maxDelay);
      }
      awaited.addAll(unread);
      slot = unread.isEmpty() ? heldSlot : slot;
    }
    if (latest != ChangeColumns.NO_TIME && isQuiet && now - lastArrival >= idleTimeout) {
      slot = Math.min(windowing.indexOf(latest) + 1, windowing.indexOf(now - maxDelay));
    }
    if (slot <= openSlot) {
      return BatchWriter.NONE;
    }
    openSlot = slot;
    return windowing.start(slot) - 1;
  }
}
