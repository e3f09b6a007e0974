package dev.linchpin.benchmarks.directed;

import dev.linchpin.benchmarks.workload.Edges;
import dev.linchpin.core.Summary;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Arrays;

/** Kruskal's algorithm on edges sorted beforehand, with union by size and path halving. */
final class KruskalBaseline implements Baseline {
  private static final int HEAVIEST = 100;

  // By weight and then by ends. The edges of weight w lie from ends[w - 1] up to ends[w].
  private final long[] sorted;
  private final int[] ends = new int[HEAVIEST + 1];

  // A root holds its size, negated.
  private final int[] parents;
  private int count;
  private long total;

  KruskalBaseline(int vertices, LongList edges) {
    parents = new int[vertices];
    sorted = new long[edges.size()];
    edges.forEach((long edge) -> ends[weight(edge)]++);
    Arrays.parallelPrefix(ends, Integer::sum);
    int[] free = ends.clone();
    edges.forEach((long edge) -> sorted[--free[weight(edge)]] = edge);
    for (int weight = 1; weight <= HEAVIEST; weight++) {
      Arrays.sort(sorted, ends[weight - 1], ends[weight]);
    }
  }

  /** A whole number from 1 to 100, always the same for one edge. */
  static int weight(long edge) {
    return 1 + (int) Edges.weight(edge) % HEAVIEST;
  }

  @Override
  public void run() {
    Arrays.fill(parents, -1);
    count = 0;
    total = 0;
    for (int weight = 1; weight <= HEAVIEST && count < parents.length - 1; weight++) {
      for (int i = ends[weight - 1]; i < ends[weight]; i++) {
        int u = find(Edges.source(sorted[i]));
        int v = find(Edges.target(sorted[i]));
        if (u != v) {
          int larger = parents[u] <= parents[v] ? u : v;
          parents[larger] = parents[u] + parents[v];
          parents[u ^ v ^ larger] = larger;
          count++;
          total += weight;
        }
      }
    }
  }

  @Override
  public String answer() {
    return words(count, total);
  }

  @Override
  public String answerOf(Summary summary) {
    return words(summary.forestEdges(), Math.round(summary.forestWeight()));
  }

  private static String words(int count, long total) {
    return count + " edges, weight " + total;
  }

  private int find(int vertex) {
    while (parents[vertex] >= 0) {
      int parent = parents[vertex];
      if (parents[parent] < 0) {
        return parent;
      }
      parents[vertex] = parents[parent];
      vertex = parents[parent];
    }
    return vertex;
  }
}
