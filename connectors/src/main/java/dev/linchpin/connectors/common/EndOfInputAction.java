package dev.linchpin.connectors.common;

import org.apache.flink.api.connector.source.Boundedness;

/** What a source does once it has nothing more to read. */
public enum EndOfInputAction {
  /** Ends time, and finishes. */
  FINISH,
  /** Ends time but stays, because Flink discards the state of a job that finishes by itself. */
  AWAIT_SAVEPOINT,
  /** Goes idle, and leaves time to another source that has no end. */
  GO_IDLE;

  public boolean finishes() {
    return this == FINISH;
  }

  public Boundedness boundedness() {
    return finishes() ? Boundedness.BOUNDED : Boundedness.CONTINUOUS_UNBOUNDED;
  }
}
