package dev.linchpin.job.run;

import dev.linchpin.connectors.console.ConsoleBlockTimer;
import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.savedstate.WorkFolder;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * Whether Ctrl-C or SIGTERM has asked for a stop. A second one ends the process at once, and so
 * does a console that is not read, since nothing can interrupt a write to it.
 */
final class StopRequest {
  private static final Duration PATIENCE = Duration.ofSeconds(3);
  private static final Duration POLL = Duration.ofMillis(100);

  private final AtomicBoolean made = new AtomicBoolean();
  private final boolean hasState;
  private final WorkFolder scratch;

  StopRequest(boolean hasState, WorkFolder scratch) {
    this.hasState = hasState;
    this.scratch = scratch;
  }

  void listen() {
    Signals.onStop(this::onSignal);
  }

  boolean isMade() {
    return made.get();
  }

  /** Each signal has a daemon thread of its own, which stays here until the process ends. */
  private void onSignal() {
    if (!made.getAndSet(true)) {
      if (hasState) {
        sayIfPossible("saving the state; a second Ctrl-C leaves it at the last checkpoint");
      }
      while (!ConsoleBlockTimer.exceeds(PATIENCE)) {
        LockSupport.parkNanos(POLL.toNanos());
      }
      sayIfPossible(
          "stopped at once, since standard output is not being read"
              + (hasState ? "; the next run goes on from the last checkpoint" : ""));
    }
    try {
      // With state, a checkpoint may be reading the folder, and the next run empties it anyway.
      if (!hasState) {
        scratch.close();
      }
    } finally {
      Runtime.getRuntime().halt(ExitStatus.INTERRUPTED);
    }
  }

  /** Standard error may be the same full pipe. */
  private static void sayIfPossible(String message) {
    CompletableFuture.runAsync(() -> Diagnostics.say(message), task -> new Thread(task).start())
        .completeOnTimeout(null, 1, TimeUnit.SECONDS)
        .join();
  }
}
