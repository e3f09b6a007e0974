package dev.linchpin.report;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A bridge or a cut vertex, with what its loss would do.
 *
 * @param other the bridge's other end; -1 for a cut vertex
 * @param sides the sizes of the largest pieces that would be left
 * @param pieces how many pieces there would be
 */
record RankedSpot(int vertex, int other, int cutOff, IntList sides, int pieces) {
  private static final int SPOTS = 10;
  private static final int SIDES = 3;

  /** Those that cut off the most vertices; a bridge comes before a cut vertex that does as much. */
  static List<RankedSpot> worst(BlockCutForest forest) {
    TopK<Supplier<RankedSpot>> top = new TopK<>(SPOTS);
    int root = 0;
    for (int i = 0; i < forest.order.size(); i++) {
      int node = forest.order.getInt(i);
      root = forest.parent[node] == BlockCutForest.ROOT ? node : root;
      int total = forest.weight[root];
      if (forest.hangsByBridge(node) && top.admits(2L * forest.weight[node] + 1)) {
        top.add(2L * forest.weight[node] + 1, () -> bridge(forest, node, total));
      }
      if (forest.isCutVertex(node) && top.admits(2L * forest.cutOff(node))) {
        top.add(2L * forest.cutOff(node), () -> cutVertex(forest, node, total));
      }
    }
    return top.items.stream().map(Supplier::get).toList();
  }

  private static RankedSpot bridge(BlockCutForest forest, int lower, int total) {
    int below = forest.weight[lower];
    return new RankedSpot(forest.parent[lower], lower, below, IntList.of(total - below, below), 2);
  }

  private static RankedSpot cutVertex(BlockCutForest forest, int vertex, int total) {
    IntArrayList sides =
        IntArrayList.toList(
            IntStream.of(forest.children(vertex)).map(child -> forest.weight[child]));
    if (forest.parent[vertex] != BlockCutForest.ROOT) {
      sides.add(total - forest.weight[vertex]);
    }
    sides.unstableSort((a, b) -> Integer.compare(b, a));
    IntList largest = new IntArrayList(sides.subList(0, Math.min(SIDES, sides.size())));
    return new RankedSpot(vertex, -1, forest.cutOff(vertex), largest, sides.size());
  }
}
