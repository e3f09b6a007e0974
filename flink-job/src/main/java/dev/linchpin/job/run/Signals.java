package dev.linchpin.job.run;

import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;

/**
 * Catches Ctrl-C and SIGTERM. A shutdown hook would not do: it runs beside Flink's own hooks, which
 * delete the files that a savepoint is made from.
 */
final class Signals {
  private Signals() {}

  static void onStop(Runnable action) {
    // sun.misc.Signal is kept for this use, but naming it draws a warning that cannot be silenced.
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      Object proxy =
          MethodHandleProxies.asInterfaceInstance(
              handler,
              MethodHandles.dropArguments(
                  MethodHandles.publicLookup()
                      .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                      .bindTo(action),
                  0,
                  signal));
      for (String name : List.of("INT", "TERM")) {
        signal
            .getMethod("handle", signal, handler)
            .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
      }
    } catch (ReflectiveOperationException e) {
      // A signal then ends the process at once, and the last checkpoint stands.
    }
  }
}
