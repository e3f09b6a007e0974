package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/**
 * Joins trees of the block-cut forest, which are the components. That costs as much as all but the
 * largest part, once in a window.
 */
final class TreeJoiner extends RepairStep {
  private static final int RELABELLED_FOR_A_TURN = 8;

  private final Partition components;

  // By component label.
  private int[] firstEnds = {};

  TreeJoiner(OrderedForest ordered, Partition components) {
    super(ordered);
    this.components = components;
  }

  /**
   * Joins the trees that these edges connect, by making bridges of enough of them. Each new tree
   * grows from its largest part, so that no vertex moves twice.
   *
   * @return what is left of an allowance of moves; if that is negative, nothing was changed
   */
  long join(EdgeList edges, long allowance) {
    IntArrayList hung = chooseEnds(edges);
    long left = allowance;
    for (int i = 0; i < hung.size() && left >= 0; i++) {
      int far = edges.end(hung.getInt(i));
      left -= components.size(components.groupOf(far)) / RELABELLED_FOR_A_TURN;
      left -= ordered.depth(far, left);
    }
    for (int i = 0; i < hung.size() && left >= 0; i++) {
      int far = edges.end(hung.getInt(i));
      int near = edges.end(hung.getInt(i) ^ 1);
      components.absorb(components.groupOf(near), components.groupOf(far));
      ordered.makeRoot(far);
      forest.setParent(far, forest.newBlock(near));
    }
    return left;
  }

  /** The ends by which parts hang from others, each after the part that it hangs from. */
  private IntArrayList chooseEnds(EdgeList edges) {
    firstEnds = Scratch.grow(firstEnds, components.labelCapacity(), NONE);
    int[] nextEnds = new int[2 * edges.size()];
    LongArrayList bySize = new LongArrayList();
    for (int i = 0; i < edges.size(); i++) {
      int source = components.groupOf(edges.source(i));
      int target = components.groupOf(edges.target(i));
      if (source != target) {
        listEnd(2 * i, source, nextEnds, bySize);
        listEnd(2 * i + 1, target, nextEnds, bySize);
      }
    }
    Arrays.sort(bySize.elements(), 0, bySize.size());
    IntArrayList hung = new IntArrayList();
    IntArrayList waiting = new IntArrayList();
    for (int i = bySize.size() - 1; i >= 0; i--) {
      waiting.add(takeEnds(EdgeList.targetOf(bySize.getLong(i))));
      while (!waiting.isEmpty()) {
        for (int end = waiting.popInt(); end != NONE; end = nextEnds[end]) {
          int farEnds = takeEnds(components.groupOf(edges.end(end ^ 1)));
          if (farEnds != NONE) {
            hung.add(end ^ 1);
            waiting.add(farEnds);
          }
        }
      }
    }
    return hung;
  }

  /** The list of a part's ends the first time, and {@code NONE} after that. */
  private int takeEnds(int component) {
    int first = firstEnds[component];
    firstEnds[component] = NONE;
    return first;
  }

  private void listEnd(int end, int component, int[] nextEnds, LongArrayList bySize) {
    if (firstEnds[component] == NONE) {
      bySize.add(EdgeList.key(components.size(component), component));
    }
    nextEnds[end] = firstEnds[component];
    firstEnds[component] = end;
  }
}
