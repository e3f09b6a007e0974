package dev.linchpin.benchmarks;

/** The times of a series of windows, in milliseconds. */
public final class Timing {
  private int windows;
  private long events;
  private long rebuilds;
  private double total;
  private double worst;

  public void record(long nanos, long windowEvents, long windowRebuilds) {
    windows++;
    events += windowEvents;
    rebuilds += windowRebuilds;
    total += nanos / 1e6;
    worst = Math.max(worst, nanos / 1e6);
  }

  public int windows() {
    return windows;
  }

  public double mean() {
    return total / windows;
  }

  public double worst() {
    return worst;
  }

  double total() {
    return total;
  }

  public double eventsPerWindow() {
    return (double) events / windows;
  }

  public long rebuilds() {
    return rebuilds;
  }
}
