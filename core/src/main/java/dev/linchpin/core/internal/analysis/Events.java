package dev.linchpin.core.internal.analysis;

import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.GraphListener;
import org.jspecify.annotations.Nullable;

/**
 * Passes events to a listener. An exception of the listener's is held back until the window is
 * complete, so that it cannot leave the graph half updated.
 */
public final class Events {
  private final @Nullable GraphListener listener;
  private @Nullable RuntimeException failure;

  /** With no listener, nothing is wanted. */
  public Events(@Nullable GraphListener listener) {
    this.listener = listener;
  }

  /** Ask before building, or sorting, the events of a type. */
  public boolean wants(EventType type) {
    try {
      return listener != null && failure == null && listener.wants(type);
    } catch (RuntimeException e) {
      failure = e;
      return false;
    }
  }

  /** Hands over an event of a type that is wanted. */
  public void emit(GraphEvent event) {
    try {
      if (listener != null && failure == null) {
        listener.onEvent(event);
      }
    } catch (RuntimeException e) {
      failure = e;
    }
  }

  /** Throws what the listener threw, if anything. */
  public void rethrow() {
    if (failure != null) {
      throw failure;
    }
  }
}
