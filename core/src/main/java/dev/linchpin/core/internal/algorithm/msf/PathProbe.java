package dev.linchpin.core.internal.algorithm.msf;

import static dev.linchpin.core.internal.algorithm.msf.LinkCutTrees.LEFT;
import static dev.linchpin.core.internal.algorithm.msf.LinkCutTrees.NIL;
import static dev.linchpin.core.internal.algorithm.msf.LinkCutTrees.RIGHT;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Finds the heaviest edge of a path without reshaping the {@link LinkCutTrees}, so that many
 * threads can classify a window's links at once, each with a probe of its own.
 *
 * <p>It climbs from both ends to where they meet, and on the way back down reads the summaries that
 * cover the path between them. Without splaying a climb has no amortized bound, so a long one is
 * given up and left to the splaying query, which shortens it.
 */
final class PathProbe {
  /** A climb was too long. */
  static final int UNKNOWN = -2;

  private final LinkCutTrees trees;
  private final ForestEdges edges;
  private final IntArrayList fromSource = new IntArrayList();
  private final IntArrayList fromTarget = new IntArrayList();

  PathProbe(LinkCutTrees trees, ForestEdges edges) {
    this.trees = trees;
    this.edges = edges;
  }

  /** True only if the forest joins the link's ends by lighter edges; false also when unsure. */
  boolean isRemainder(int source, int target, double weight) {
    int heaviest = heaviestBetween(source, target);
    return heaviest >= 0 && !edges.isHeavier(heaviest, source, target, weight);
  }

  /** As {@link LinkCutTrees#heaviestBetween}, or {@link #UNKNOWN}. */
  int heaviestBetween(int source, int target) {
    if (!climb(source, fromSource) || !climb(target, fromTarget)) {
      return UNKNOWN;
    }
    if (fromSource.topInt() != fromTarget.topInt()) {
      return ForestEdges.NONE;
    }
    int fork;
    do {
      fork = fromSource.popInt();
      fromTarget.popInt();
    } while (!fromSource.isEmpty()
        && !fromTarget.isEmpty()
        && fromSource.topInt() == fromTarget.topInt());
    return heaviestDown(
        fork, fromTarget, heaviestDown(fork, fromSource, LinkCutTrees.edgeOf(fork)));
  }

  private boolean climb(int vertex, IntArrayList chain) {
    chain.clear();
    int node = LinkCutTrees.vertexNode(vertex);
    for (; node != NIL && chain.size() < LinkCutTrees.LONGEST_CLIMB; node = trees.parent(node)) {
      chain.add(node);
    }
    return node == NIL;
  }

  /** The heavier of an edge and the part of the path between the fork and the foot of a chain. */
  private int heaviestDown(int fork, IntArrayList chain, int heaviest) {
    // The side of each node that faces the fork. In a path that hangs below, that is its top.
    int inner = !chain.isEmpty() && trees.child(fork, LEFT) == chain.topInt() ? RIGHT : LEFT;
    while (!chain.isEmpty()) {
      int node = chain.popInt();
      inner ^= trees.mirror(node);
      boolean last = chain.isEmpty();
      if (!last && trees.child(node, inner) == chain.topInt()) {
        continue;
      }
      heaviest = edges.heavier(heaviest, LinkCutTrees.edgeOf(node));
      heaviest = edges.heavier(heaviest, trees.heaviest(trees.child(node, inner)));
      if (!last && trees.child(node, inner ^ 1) != chain.topInt()) {
        inner = LEFT;
      }
    }
    return heaviest;
  }
}
