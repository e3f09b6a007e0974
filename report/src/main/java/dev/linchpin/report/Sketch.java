package dev.linchpin.report;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * The part of a forest that is drawn. A small forest is drawn whole. Of a large one the heaviest
 * branches are drawn, and every other vertex is folded into its nearest drawn ancestor.
 */
final class Sketch {
  static final int MAX_NODES = 240;

  /** Siblings, heaviest first, of which the first {@code rank} are drawn already. */
  private record Siblings(List<Integer> nodes, int rank, double priority) {}

  /** The drawn nodes, parents first. */
  final IntArrayList drawn = new IntArrayList();

  private final BlockCutForest forest;
  private final boolean whole;
  private final int[] anchor;
  private final int[] folded;
  private final PriorityQueue<Siblings> queue =
      new PriorityQueue<>(Comparator.comparingDouble(siblings -> -siblings.priority()));

  Sketch(BlockCutForest forest) {
    this.forest = forest;
    whole = forest.order.size() <= MAX_NODES;
    anchor = new int[forest.size()];
    Arrays.fill(anchor, -1);
    offer(heaviest(forest.roots.toIntArray()), 0);
    while (!queue.isEmpty() && drawn.size() < MAX_NODES) {
      Siblings next = queue.remove();
      int node = next.nodes().get(next.rank());
      anchor[node] = drawn.size();
      drawn.add(node);
      offer(next.nodes(), next.rank() + 1);
      offer(heaviest(forest.children(node)), 0);
    }
    folded = new int[drawn.size()];
    for (int i = 0; i < forest.order.size(); i++) {
      int node = forest.order.getInt(i);
      if (anchor[node] < 0 && forest.parent(node) != BlockCutForest.ROOT) {
        anchor[node] = anchor[forest.parent(node)];
        if (anchor[node] >= 0 && !forest.isBlock(node)) {
          folded[anchor[node]]++;
        }
      }
    }
  }

  /** Later siblings count for less, so that one hub does not use up the whole picture. */
  private void offer(List<Integer> nodes, int rank) {
    if (rank < nodes.size()) {
      queue.add(new Siblings(nodes, rank, forest.weight(nodes.get(rank)) / Math.sqrt(rank + 1.0)));
    }
  }

  private List<Integer> heaviest(int[] nodes) {
    Top<Integer> top = new Top<>(MAX_NODES);
    for (int node : nodes) {
      // Ties go to the vertex that came first, which keeps the picture steady between windows.
      long score = (long) forest.weight(node) << 32 | (Integer.MAX_VALUE - node);
      if ((whole || !forest.isInnerVertex(node)) && top.admits(score)) {
        top.add(score, node);
      }
    }
    return top.items();
  }

  /** The place in {@link #drawn} of the node, or of the one it is folded into; else -1. */
  int anchor(int node) {
    return anchor[node];
  }

  /** How many vertices are folded into the drawn node at this place. */
  int folded(int place) {
    return folded[place];
  }
}
