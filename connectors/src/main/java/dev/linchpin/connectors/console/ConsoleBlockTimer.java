package dev.linchpin.connectors.console;

import java.time.Duration;
import java.util.Arrays;

/** How long a thread has been waiting for the reader of a standard stream. One waits at a time. */
public enum ConsoleBlockTimer {
  OUTPUT,
  ERROR;

  @SuppressWarnings("ImmutableEnumChecker") // The streams are the process's own state.
  private volatile long since;

  @SuppressWarnings("ImmutableEnumChecker")
  private volatile boolean waiting;

  /** Whether a wait for either stream is going on, and has lasted this long. */
  public static boolean exceeds(Duration limit) {
    return Arrays.stream(values())
        .anyMatch(each -> each.waiting && System.nanoTime() - each.since > limit.toNanos());
  }

  void begin() {
    since = System.nanoTime();
    waiting = true;
  }

  void end() {
    waiting = false;
  }
}
