package dev.linchpin.benchmarks.workload;

import java.util.SplittableRandom;

/** Draws R-MAT edges (Chakrabarti, Zhan and Faloutsos 2004), loops and repeats included. */
public final class Rmat {
  private static final int BITS = 16;

  private final int scale;
  private final int[] thresholds = new int[3];
  private final boolean directed;

  /** On 2^scale vertices. The quadrants have the probabilities a, b, c and the rest. */
  public Rmat(int scale, double[] abc, boolean directed) {
    this.scale = scale;
    this.directed = directed;
    double sum = 0;
    for (int i = 0; i < 3; i++) {
      sum += abc[i];
      thresholds[i] = (int) (sum * (1 << BITS));
    }
  }

  /** One of the {@link Edges}. */
  public long draw(SplittableRandom random) {
    int source = 0;
    int target = 0;
    long bits = 0;
    for (int level = 0; level < scale; level++) {
      bits = level % (Long.SIZE / BITS) == 0 ? random.nextLong() : bits >>> BITS;
      int roll = (int) bits & ((1 << BITS) - 1);
      int quadrant = 3 - below(roll, 0) - below(roll, 1) - below(roll, 2);
      source = 2 * source + (quadrant >> 1);
      target = 2 * target + (quadrant & 1);
    }
    return Edges.of(source, target, directed);
  }

  private int below(int roll, int threshold) {
    return (roll - thresholds[threshold]) >>> 31;
  }
}
