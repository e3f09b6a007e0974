package dev.linchpin.benchmarks.job;

import java.util.ArrayList;
import java.util.List;

/** The middle of repeated measurements, and their other quantiles. */
final class Median {
  private final List<Double> values = new ArrayList<>();

  void add(double value) {
    values.add(value);
  }

  int count() {
    return values.size();
  }

  double get() {
    return quantile(0.5);
  }

  double quantile(double share) {
    return values.stream().sorted().toList().get((int) Math.ceil(share * values.size()) - 1);
  }
}
