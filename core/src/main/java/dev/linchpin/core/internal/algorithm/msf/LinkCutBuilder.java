package dev.linchpin.core.internal.algorithm.msf;

import static dev.linchpin.core.internal.algorithm.msf.ForestEdges.NONE;

import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Builds {@link LinkCutTrees} for a whole forest in linear time. Each path follows the largest
 * subtree and starts as a balanced splay tree, so every climb is O(log^2 n) from the outset.
 */
final class LinkCutBuilder {
  private final ForestEdges edges;
  private final LinkCutTrees trees;

  // The exclusive-or of a vertex's edges to what is not yet peeled: in the end, its parent edge.
  private final int[] upEdges;
  private final int[] degrees;
  private final int[] sizes;
  private final int[] largestChildren;
  private final IntArrayList path = new IntArrayList();

  private LinkCutBuilder(ForestEdges edges, LinkCutTrees trees, int vertexLimit) {
    this.edges = edges;
    this.trees = trees;
    upEdges = new int[vertexLimit];
    degrees = new int[vertexLimit];
    sizes = new int[vertexLimit];
    largestChildren = Scratch.filled(vertexLimit, NONE);
  }

  static void build(ForestEdges edges, LinkCutTrees trees, int vertexLimit) {
    trees.clear();
    LinkCutBuilder builder = new LinkCutBuilder(edges, trees, vertexLimit);
    builder.peelLeaves();
    for (int vertex = 0; vertex < vertexLimit; vertex++) {
      if (builder.isRoot(vertex) || builder.largestChildren[builder.parent(vertex)] != vertex) {
        builder.buildPath(vertex);
      }
    }
  }

  /** Finds parents and subtree sizes. A peeled vertex keeps degree 1, and a root ends with 0. */
  private void peelLeaves() {
    for (int edge = 0; edge < edges.limit(); edge++) {
      if (edges.isPresent(edge)) {
        count(edges.source(edge), edge, 1);
        count(edges.target(edge), edge, 1);
      }
    }
    for (int start = 0; start < degrees.length; start++) {
      for (int leaf = start; leaf <= start && degrees[leaf] == 1; leaf = parent(leaf)) {
        int parent = parent(leaf);
        count(parent, upEdges[leaf], -1);
        sizes[parent] += sizes[leaf] + 1;
        if (largestChildren[parent] == NONE || sizes[leaf] > sizes[largestChildren[parent]]) {
          largestChildren[parent] = leaf;
        }
      }
    }
  }

  private void count(int vertex, int edge, int change) {
    upEdges[vertex] ^= edge;
    degrees[vertex] += change;
  }

  private boolean isRoot(int vertex) {
    return degrees[vertex] == 0;
  }

  private int parent(int vertex) {
    return edges.source(upEdges[vertex]) ^ edges.target(upEdges[vertex]) ^ vertex;
  }

  private void buildPath(int head) {
    path.clear();
    for (int vertex = head; vertex != NONE; vertex = largestChildren[vertex]) {
      if (!isRoot(vertex)) {
        path.add(LinkCutTrees.edgeNode(upEdges[vertex]));
      }
      path.add(LinkCutTrees.vertexNode(vertex));
    }
    int top = balance(0, path.size());
    if (!isRoot(head)) {
      trees.setParent(top, LinkCutTrees.vertexNode(parent(head)));
    }
  }

  private int balance(int from, int to) {
    if (from == to) {
      return LinkCutTrees.NIL;
    }
    int middle = (from + to) >>> 1;
    trees.assemble(path.getInt(middle), balance(from, middle), balance(middle + 1, to));
    return path.getInt(middle);
  }
}
