package dev.linchpin.core.internal.msf;

import static dev.linchpin.core.internal.msf.LinkCutTrees.LEFT;
import static dev.linchpin.core.internal.msf.LinkCutTrees.NIL;
import static dev.linchpin.core.internal.msf.LinkCutTrees.RIGHT;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Tells that a link belongs to the remainder without reshaping the {@link LinkCutTrees}, so that
 * many threads can classify a window's links at once, each with a probe of its own.
 *
 * <p>It climbs from both ends to where they meet, and on the way back down reads the summaries that
 * cover the path between them. Without splaying a climb has no amortized bound, so a long one is
 * given up and left to the splaying query, which shortens it.
 */
final class PathProbe {
  private static final int LONGEST_CLIMB = 256;

  private final LinkCutTrees trees;
  private final ForestEdges edges;
  private final IntArrayList fromSource = new IntArrayList();
  private final IntArrayList fromTarget = new IntArrayList();
  private int source;
  private int target;
  private double weight;

  PathProbe(LinkCutTrees trees, ForestEdges edges) {
    this.trees = trees;
    this.edges = edges;
  }

  /** True only if the forest joins the link's ends by lighter edges; false also when unsure. */
  boolean isRemainder(int source, int target, double weight) {
    this.source = source;
    this.target = target;
    this.weight = weight;
    if (!climb(source, fromSource)
        || !climb(target, fromTarget)
        || fromSource.topInt() != fromTarget.topInt()) {
      return false;
    }
    int fork;
    do {
      fork = fromSource.popInt();
      fromTarget.popInt();
    } while (!fromSource.isEmpty()
        && !fromTarget.isEmpty()
        && fromSource.topInt() == fromTarget.topInt());
    return isLighter(LinkCutTrees.edgeOf(fork))
        && isLighterDown(fork, fromSource)
        && isLighterDown(fork, fromTarget);
  }

  private boolean climb(int vertex, IntArrayList chain) {
    chain.clear();
    int node = LinkCutTrees.vertexNode(vertex);
    for (; node != NIL && chain.size() < LONGEST_CLIMB; node = trees.parent(node)) {
      chain.add(node);
    }
    return node == NIL;
  }

  /** Checks the part of the path between the fork and the foot of a chain. */
  private boolean isLighterDown(int fork, IntArrayList chain) {
    // The side of each node that faces the fork. In a path that hangs below, that is its top.
    int inner = !chain.isEmpty() && trees.child(fork, LEFT) == chain.topInt() ? RIGHT : LEFT;
    while (!chain.isEmpty()) {
      int node = chain.popInt();
      inner ^= trees.mirror(node);
      boolean last = chain.isEmpty();
      if (!last && trees.child(node, inner) == chain.topInt()) {
        continue;
      }
      if (!isLighter(LinkCutTrees.edgeOf(node))
          || !isLighter(trees.heaviest(trees.child(node, inner)))) {
        return false;
      }
      if (!last && trees.child(node, inner ^ 1) != chain.topInt()) {
        inner = LEFT;
      }
    }
    return true;
  }

  private boolean isLighter(int edge) {
    return edge == ForestEdges.NONE || !edges.isHeavier(edge, source, target, weight);
  }
}
