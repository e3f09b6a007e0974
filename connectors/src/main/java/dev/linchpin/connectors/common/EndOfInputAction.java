package dev.linchpin.connectors.common;

/** What a source does once it has nothing more to read. */
public enum EndOfInputAction {
  /** Ends time, and finishes. */
  FINISH,
  /** Ends time but stays, because Flink discards the state of a job that finishes by itself. */
  LINGER,
  /** Goes idle, and leaves time to another source that has no end. */
  STAND_ASIDE
}
