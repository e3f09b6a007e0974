package dev.linchpin.benchmarks.workload;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.SplittableRandom;

/** New R-MAT edges (Chakrabarti, Zhan and Faloutsos 2004), with no loops and no repeats. */
final class RmatSupply implements EdgeSupply {
  private static final int BITS = 16;
  private static final int MOST_MISSES_IN_A_ROW = 10_000;

  private final int scale;
  private final int[] thresholds;
  private final boolean directed;
  private final SplittableRandom random;
  private final LongOpenHashSet present;

  /** The quadrants have the probabilities a, b, c and the rest. */
  RmatSupply(int scale, int expected, double[] abc, boolean directed, SplittableRandom random) {
    this.scale = scale;
    this.directed = directed;
    this.random = random;
    this.present = new LongOpenHashSet(expected);
    this.thresholds = new int[3];
    double sum = 0;
    for (int i = 0; i < 3; i++) {
      sum += abc[i];
      thresholds[i] = (int) (sum * (1 << BITS));
    }
  }

  @Override
  public LongArrayList take(int count) {
    LongArrayList taken = new LongArrayList(count);
    long[] drawn = new long[Math.min(count, 1024)];
    int misses = 0;
    while (taken.size() < count && misses < MOST_MISSES_IN_A_ROW) {
      // Drawing ahead lets the set's cache misses overlap.
      int wanted = Math.min(drawn.length, count - taken.size());
      for (int i = 0; i < wanted; i++) {
        drawn[i] = draw();
      }
      for (int i = 0; i < wanted; i++) {
        misses++;
        if (Edges.source(drawn[i]) != Edges.target(drawn[i]) && present.add(drawn[i])) {
          taken.add(drawn[i]);
          misses = 0;
        }
      }
    }
    return taken;
  }

  @Override
  public void release(LongList edges) {
    for (int i = 0; i < edges.size(); i++) {
      present.remove(edges.getLong(i));
    }
  }

  private long draw() {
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
