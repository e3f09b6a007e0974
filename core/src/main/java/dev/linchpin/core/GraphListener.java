package dev.linchpin.core;

/** Receives a batch's events in order, on the calling thread. It must not use the graph. */
@FunctionalInterface
public interface GraphListener {
  /** Takes one event, of a type that is wanted. */
  void onEvent(GraphEvent event);

  /** Events of a type that is not wanted are never built. */
  default boolean wants(EventType type) {
    return true;
  }
}
