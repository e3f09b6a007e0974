package dev.linchpin.benchmarks.measure;

import java.util.ArrayList;
import java.util.List;

/** The middle of repeated measurements, and their other quantiles. */
public final class Median {
  private final List<Double> values = new ArrayList<>();

  public void add(double value) {
    values.add(value);
  }

  public int count() {
    return values.size();
  }

  public double get() {
    return quantile(0.5);
  }

  public double quantile(double share) {
    return values.stream().sorted().toList().get((int) Math.ceil(share * values.size()) - 1);
  }
}
