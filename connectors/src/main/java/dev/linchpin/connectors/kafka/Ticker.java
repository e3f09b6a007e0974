package dev.linchpin.connectors.kafka;

import java.util.concurrent.TimeUnit;

/** A clock for durations, which the wall clock's steps do not move. */
public final class Ticker {
  private Ticker() {}

  /** Milliseconds from an arbitrary start; only differences mean anything. */
  public static long millis() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }
}
