package dev.linchpin.flink.internal.window;

import java.util.Locale;
import java.util.regex.Pattern;

/** What a job counts. Each is both a Flink counter and an accumulator, which a client can read. */
public enum JobCounter {
  CHANGES,
  WINDOWS,
  EVENTS,
  /** Includes the late changes that were rejected. */
  REJECTIONS,
  /** Whether rejected or applied. */
  LATE,
  /** The changes that came after a later one, which left them no effect. */
  OVERRULED,
  TOMBSTONES,
  /** The rows that failed a condition, or had an id to ignore. */
  SKIPPED,
  ANSWERS,
  REBUILDS,
  EVICTIONS,
  COMPONENT_EVICTIONS,
  COMPONENT_LOADS,
  /** The subtasks that have closed their last window. */
  ENDED;

  String metric() {
    return Pattern.compile("_(.)")
        .matcher(name().toLowerCase(Locale.ROOT))
        .replaceAll(start -> start.group(1).toUpperCase(Locale.ROOT));
  }

  /** The name under which a client reads it. */
  public String accumulator() {
    return "linchpin." + metric();
  }
}
