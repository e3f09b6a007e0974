package dev.linchpin.core.internal.runtime;

import dev.linchpin.core.internal.adjacency.WindowEndpoints;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;

/** What a window asks of the components that are not on the heap. By default there are none. */
public interface SpilledComponents {
  /** For a graph that is never spilled. */
  SpilledComponents NONE = new SpilledComponents() {};

  /** Loads those that a window names, and those in which something expires or ends. */
  default void loadFor(ChangeColumns window) {}

  /** Loads those at the hubs that may cease to be hubs, and returns the changes to apply. */
  default ChangeColumns loadAtHubs(ChangeColumns plain) {
    return plain;
  }

  /** Notes the vertices in use, which are the last to be spilled. */
  default void touch(WindowEndpoints endpoints) {}
}
