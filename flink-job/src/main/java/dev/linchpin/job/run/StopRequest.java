package dev.linchpin.job.run;

import dev.linchpin.connectors.console.ConsoleBlockTimer;
import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.savedstate.WorkFolder;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * Whether Ctrl-C or SIGTERM has asked for a stop. A second one ends the process at once, and so
 * does a console that is not read, since nothing can interrupt a write to it.
 */
final class StopRequest {
  private static final Duration BLOCKED_LIMIT = Duration.ofSeconds(3);
  private static final Duration POLL = Duration.ofMillis(100);

  private final AtomicBoolean made = new AtomicBoolean();
  private final boolean hasState;
  private final WorkFolder scratch;

  StopRequest(boolean hasState, WorkFolder scratch) {
    this.hasState = hasState;
    this.scratch = scratch;
  }

  /**
   * A shutdown hook would not do: it runs beside Flink's own hooks, which delete the files that a
   * savepoint is made from. Naming sun.misc.Signal draws a warning that cannot be suppressed.
   */
  void listen() {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      MethodHandle onSignal =
          MethodHandles.lookup().bind(this, "onSignal", MethodType.methodType(void.class));
      Object proxy =
          MethodHandleProxies.asInterfaceInstance(
              handler, MethodHandles.dropArguments(onSignal, 0, signal));
      for (String name : List.of("INT", "TERM")) {
        signal
            .getMethod("handle", signal, handler)
            .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
      }
    } catch (ReflectiveOperationException e) {
      // A signal then ends the process at once, and the last checkpoint stands.
    }
  }

  boolean isMade() {
    return made.get();
  }

  /** Each signal has a daemon thread of its own, which stays here until the process ends. */
  void onSignal() {
    if (!made.getAndSet(true)) {
      if (hasState) {
        sayIfPossible("saving the state; a second Ctrl-C leaves it at the last checkpoint");
      }
      while (!ConsoleBlockTimer.exceeds(BLOCKED_LIMIT)) {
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
