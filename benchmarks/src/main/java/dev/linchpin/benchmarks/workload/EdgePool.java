package dev.linchpin.benchmarks.workload;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.SplittableRandom;

/** A bag of edges, drawn at random. */
final class EdgePool implements EdgeSupply {
  private final LongArrayList edges;
  private final SplittableRandom random;

  EdgePool(LongArrayList edges, SplittableRandom random) {
    this.edges = edges;
    this.random = random;
  }

  LongArrayList edges() {
    return edges;
  }

  boolean coin() {
    return random.nextBoolean();
  }

  @Override
  public LongArrayList take(int count) {
    LongArrayList taken = new LongArrayList(Math.min(count, edges.size()));
    while (taken.size() < count && !edges.isEmpty()) {
      int index = random.nextInt(edges.size());
      taken.add(edges.set(index, edges.topLong()));
      edges.popLong();
    }
    return taken;
  }

  @Override
  public void release(LongList released) {
    edges.addAll(released);
  }
}
