package dev.linchpin.benchmarks.workload;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.SplittableRandom;

/** New R-MAT edges, with no loops and no repeats. */
final class RmatSupply implements EdgeSupply {
  private static final int MOST_MISSES_IN_A_ROW = 10_000;

  private final Rmat rmat;
  private final SplittableRandom random;
  private final LongOpenHashSet present;

  RmatSupply(Rmat rmat, int expected, SplittableRandom random) {
    this.rmat = rmat;
    this.random = random;
    this.present = new LongOpenHashSet(expected);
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
        drawn[i] = rmat.draw(random);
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
}
