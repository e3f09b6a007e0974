package dev.linchpin.flink.internal.config;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.OrderColumns;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntComparator;
import java.io.Serializable;
import java.util.Arrays;

/**
 * How changes are cut into windows. The window with <em>index</em> n is the n-th run of {@code
 * size} changes, or the n-th {@code size} milliseconds since the epoch. Only a window in which
 * something happens closes, and gets the next <em>number</em>, which its events show.
 *
 * @param ttl how long an edge lives, in milliseconds; 0 for ever
 */
public record Windowing(Clock clock, long size, long ttl) implements Serializable {
  /** The index of window 0. */
  public static final long INITIAL_INDEX = Long.MIN_VALUE;

  /** Stands for no index; it is later than all. */
  public static final long NO_INDEX = Long.MAX_VALUE;

  /** The watermark that says only that the initial graph is complete. */
  public static final long START = Long.MIN_VALUE + 1;

  /** Times and durations stay below this, so that sums of a few cannot overflow. */
  public static final long TIME_LIMIT = 1L << 60;

  private static final String[] UNITS = {"d", "h", "m", "s", "ms"};
  private static final long[] UNIT_MILLIS = {86_400_000, 3_600_000, 60_000, 1000, 1};

  /** What moves a window on. */
  public enum Clock {
    COUNT,
    EVENT,
    ARRIVAL
  }

  /** Whether these epoch milliseconds are within {@link #TIME_LIMIT}. */
  public static boolean isTime(long time) {
    return -TIME_LIMIT < time && time < TIME_LIMIT;
  }

  /** A duration in its largest whole unit, such as {@code 90s}. */
  public static String format(long millis) {
    int unit = 0;
    while (millis % UNIT_MILLIS[unit] != 0) {
      unit++;
    }
    return millis / UNIT_MILLIS[unit] + UNITS[unit];
  }

  /** The milliseconds of a duration such as {@code 30d}. */
  public static long parse(String text) {
    if (text.equals("0")) {
      return 0;
    }
    for (int unit = 0; unit < UNITS.length; unit++) {
      if (text.matches("\\d{1,10}" + UNITS[unit])) {
        return Long.parseLong(text.replace(UNITS[unit], "")) * UNIT_MILLIS[unit];
      }
    }
    throw new IllegalArgumentException(
        "'" + text + "' is not a duration such as 500ms, 10s, 5m, 1h or 30d");
  }

  /**
   * What is wrong with these milliseconds as a window's size or an edge's life; empty if nothing.
   */
  static String problemOf(long millis) {
    return millis < 1 ? "must be at least 1ms" : millis >= TIME_LIMIT ? "is too long" : "";
  }

  /** The index of the window that holds a time, or a position among the changes. */
  public long indexOf(long time) {
    return Math.floorDiv(time, size);
  }

  /** The first time or position in the window. */
  public long start(long index) {
    return index * size;
  }

  /** The first time or position after the window. */
  public long end(long index) {
    return (index + 1) * size;
  }

  /** Whether the window is a span of time. */
  public boolean isTimed(long index) {
    return index != INITIAL_INDEX && clock != Clock.COUNT;
  }

  /** A window's changes as the graph gets them: in their order, and with what expires. */
  public ChangeColumns prepare(ChangeColumns changes, long index) {
    ChangeColumns window = isTimed(index) && clock == Clock.EVENT ? inTimeOrder(changes) : changes;
    if (isTimed(index) && ttl > 0) {
      window.setExpireBefore(end(index) - ttl);
    }
    return window;
  }

  /** Changes with one time keep their input order, in which the initial graph's come first. */
  private static ChangeColumns inTimeOrder(ChangeColumns changes) {
    OrderColumns order = changes.order();
    IntComparator byTime =
        (a, b) ->
            changes.time(a) != changes.time(b)
                ? Long.compare(changes.time(a), changes.time(b))
                : Boolean.compare(order.isInitial(b), order.isInitial(a));
    int ordered = 1;
    while (ordered < changes.size() && byTime.compare(ordered - 1, ordered) <= 0) {
      ordered++;
    }
    if (ordered >= changes.size()) {
      return changes;
    }
    int[] rows = new int[changes.size()];
    Arrays.setAll(rows, row -> row);
    IntArrays.mergeSort(rows, byTime);
    ChangeColumns sorted = new ChangeColumns();
    for (int row : rows) {
      sorted.append(changes, row);
    }
    return sorted;
  }
}
