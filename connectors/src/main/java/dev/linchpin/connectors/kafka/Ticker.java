package dev.linchpin.connectors.kafka;

import java.util.concurrent.TimeUnit;

/** A clock for durations, which the wall clock's steps do not move. */
public final class Ticker {
  private Ticker() {}

  public static long millis() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }
}
