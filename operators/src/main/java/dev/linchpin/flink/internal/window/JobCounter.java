package dev.linchpin.flink.internal.window;

import dev.linchpin.core.internal.spi.option.Syntax;
import dev.linchpin.core.internal.spi.option.Wording;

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

  /** Its name in the group {@code linchpin}. */
  public String metric() {
    return Wording.camelCase(Syntax.word(this));
  }

  /** The name under which a client reads it. */
  public String accumulator() {
    return "linchpin." + metric();
  }
}
