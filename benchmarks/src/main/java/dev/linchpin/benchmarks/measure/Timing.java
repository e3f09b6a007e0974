package dev.linchpin.benchmarks.measure;

/** The times of a series of windows, in milliseconds. */
public final class Timing {
  private int windows;
  private long events;
  private long rebuilds;
  private double total;
  private double worst;

  /** Takes one window's time, and what it did. */
  public void record(long nanos, long windowEvents, long windowRebuilds) {
    windows++;
    events += windowEvents;
    rebuilds += windowRebuilds;
    total += nanos / 1e6;
    worst = Math.max(worst, nanos / 1e6);
  }

  /** The number of windows taken. */
  public int windows() {
    return windows;
  }

  /** The mean time of a window. */
  public double mean() {
    return total / windows;
  }

  /** The time of the slowest window. */
  public double worst() {
    return worst;
  }

  public double total() {
    return total;
  }

  /** The mean number of events. */
  public double eventsPerWindow() {
    return (double) events / windows;
  }

  /** The rebuilds in all windows. */
  public long rebuilds() {
    return rebuilds;
  }
}
