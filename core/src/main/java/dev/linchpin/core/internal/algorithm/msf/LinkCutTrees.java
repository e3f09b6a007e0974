package dev.linchpin.core.internal.algorithm.msf;

import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.spi.util.Prefetch;
import dev.linchpin.core.internal.util.Scratch;
import dev.linchpin.core.internal.util.SizeLimits;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * The forest as rooted trees that give the heaviest edge of any path: the link-cut trees of Sleator
 * and Tarjan (1985). Every operation takes O(log n) amortized time. 32 bytes a vertex.
 *
 * <p>Vertices and edges are both nodes. Each tree is divided into paths, and each path is a splay
 * tree ordered from the root down. A splay tree's top points to the node its path hangs from, which
 * does not point back. Even queries reshape the trees; {@link PathProbe} reads them without. Only a
 * deep node is brought to the top, since the rotations cost more than a short climb.
 */
final class LinkCutTrees {
  /** No node. */
  static final int NIL = -1;

  /** A node that is deeper than this is splayed before it is used, which keeps the time bound. */
  static final int LONGEST_CLIMB = 48;

  private static final int PREFETCHED_AT_ONCE = 32;
  private static final int FEWEST_PREFETCHED = 4;
  private static final int LEVELS_PREFETCHED_FOR_CUT = 8;

  static final int LEFT = 0;
  static final int RIGHT = 1;

  // A node's fields lie side by side. SUMMARY holds the heaviest edge of its splay subtree and, in
  // the lowest bit, whether that subtree is yet to be mirrored. Four NILs make a lone vertex.
  private static final int PARENT = 2;
  private static final int SUMMARY = 3;
  private static final int STRIDE = 4;

  private final ForestEdges edges;
  private final IntArrayList ancestors = new IntArrayList();
  private int[] nodes = {};

  LinkCutTrees(ForestEdges edges) {
    this.edges = edges;
  }

  static int vertexNode(int vertex) {
    return 2 * vertex;
  }

  static int edgeNode(int edge) {
    return 2 * edge + 1;
  }

  /** The edge that a node stands for; {@link ForestEdges#NONE} for a vertex. */
  static int edgeOf(int node) {
    return (node & 1) == 0 ? ForestEdges.NONE : node >> 1;
  }

  void grow(int vertexCapacity) {
    nodes = Scratch.grow(nodes, SizeLimits.length(2 * STRIDE, vertexCapacity), NIL);
  }

  /** Joins two trees by an edge that was just added to the forest's edges. */
  void link(int edge) {
    int source = vertexNode(edges.source(edge));
    int target = vertexNode(edges.target(edge));
    int sourceDepth = depth(source);
    int targetDepth = depth(target);
    // The shallower end is mostly in the smaller tree, which is the cheaper to turn over.
    int lower = sourceDepth < targetDepth ? source : target;
    int upper = source ^ target ^ lower;
    makeRoot(lower);
    if (Math.max(sourceDepth, targetDepth) == LONGEST_CLIMB) {
      expose(upper);
    }
    assemble(edgeNode(edge), NIL, NIL);
    setParent(lower, edgeNode(edge));
    setParent(edgeNode(edge), upper);
  }

  /** Takes out an edge that is still among the forest's edges. */
  void cut(int edge) {
    int node = edgeNode(edge);
    splay(node);
    if (child(node, LEFT) != NIL) {
      setParent(child(node, LEFT), parent(node));
    }
    if (child(node, RIGHT) != NIL) {
      setParent(child(node, RIGHT), NIL);
    } else {
      detach(vertexNode(edges.source(edge)), node);
      detach(vertexNode(edges.target(edge)), node);
    }
  }

  /** Acts on the indexes of some links, each soon after the ways up from its ends were read. */
  void forEachPrefetched(EdgeList links, int from, int to, IntConsumer action) {
    for (int start = from; start < to; start += PREFETCHED_AT_ONCE) {
      int end = Math.min(to, start + PREFETCHED_AT_ONCE);
      if (end - start >= FEWEST_PREFETCHED) {
        int[] climbers = new int[2 * (end - start)];
        for (int i = 0; i < climbers.length; i++) {
          climbers[i] = vertexNode(links.end(2 * start + i));
        }
        climb(climbers, LONGEST_CLIMB);
      }
      for (int i = start; i < end; i++) {
        action.accept(i);
      }
    }
  }

  /** Reads the first of what cutting these edges reads. */
  void prefetchEdges(int[] cuts) {
    int[] climbers = new int[cuts.length];
    Arrays.setAll(climbers, i -> edgeNode(cuts[i]));
    climb(climbers, LEVELS_PREFETCHED_FOR_CUT);
  }

  /** Makes an edge lighter or heavier where it is. */
  void setWeight(int edge, double weight) {
    splay(edgeNode(edge));
    edges.setWeight(edge, weight);
    summarize(edgeNode(edge));
  }

  /** The heaviest edge between two different vertices, or none if they are in different trees. */
  int heaviestBetween(int u, int v) {
    makeRoot(vertexNode(u));
    expose(vertexNode(v));
    return parent(vertexNode(u)) == NIL ? ForestEdges.NONE : heaviest(vertexNode(v));
  }

  /** Names a vertex's tree, until that tree is linked, cut or asked for a heaviest edge. */
  int root(int vertex) {
    int node = vertexNode(vertex);
    expose(node);
    while (child(node, LEFT) != NIL) {
      node = child(node, LEFT);
      pushMirror(node);
    }
    splay(node);
    return node >> 1;
  }

  int parent(int node) {
    return nodes[STRIDE * node + PARENT];
  }

  /** As stored: a mirroring that is due here or above has not been applied. */
  int child(int node, int side) {
    return nodes[STRIDE * node + side];
  }

  /** 1 if the node's splay subtree is yet to be mirrored, else 0. */
  int mirror(int node) {
    return nodes[STRIDE * node + SUMMARY] & 1;
  }

  /** The heaviest edge in a splay subtree, which may be {@link #NIL}. */
  int heaviest(int node) {
    return node == NIL ? ForestEdges.NONE : nodes[STRIDE * node + SUMMARY] >> 1;
  }

  /** Makes every vertex a tree of its own. */
  void clear() {
    Arrays.fill(nodes, NIL);
  }

  /** Makes a node the top of a splay tree with these subtrees. */
  void assemble(int node, int left, int right) {
    setChild(node, LEFT, left);
    setChild(node, RIGHT, right);
    setParent(node, NIL);
    summarize(node);
  }

  void setParent(int node, int parent) {
    nodes[STRIDE * node + PARENT] = parent;
  }

  void endWindow() {
    Scratch.clear(ancestors);
  }

  /** Climbs from many nodes side by side, so that their cache misses overlap. */
  private void climb(int[] climbers, int levels) {
    int count = climbers.length;
    for (int level = 0; level < levels && count > 0; level++) {
      for (int i = 0; i < count; i++) {
        climbers[i] = parent(climbers[i]);
      }
      int going = 0;
      for (int i = 0; i < count; i++) {
        int node = climbers[i];
        climbers[going] = node;
        going += ~node >>> 31;
      }
      count = going;
    }
    Prefetch.keep(count);
  }

  private int depth(int node) {
    int depth = 0;
    for (int at = parent(node); at != NIL && depth < LONGEST_CLIMB; at = parent(at)) {
      depth++;
    }
    return depth;
  }

  private void detach(int node, int from) {
    splay(node);
    if (parent(node) == from) {
      setParent(node, NIL);
    }
  }

  private void makeRoot(int node) {
    expose(node);
    flip(node);
  }

  /** Makes the path from the root to the node one splay tree, with the node on top. */
  private void expose(int node) {
    for (int below = NIL, at = node; at != NIL; below = at, at = parent(at)) {
      splay(at);
      if (child(at, RIGHT) != below) {
        nodes[STRIDE * at + RIGHT] = below;
        summarize(at);
      }
    }
    splay(node);
  }

  private void splay(int node) {
    int top = node;
    for (; !isTop(top); top = parent(top)) {
      ancestors.add(top);
    }
    pushMirror(top);
    int depth = ancestors.size();
    while (!ancestors.isEmpty()) {
      pushMirror(ancestors.popInt());
    }
    for (; depth >= 2; depth -= 2) {
      int parent = parent(node);
      rotate(sideOf(node) == sideOf(parent) ? parent : node);
      rotate(node);
    }
    if (depth == 1) {
      rotate(node);
    }
  }

  private void rotate(int node) {
    int parent = parent(node);
    int side = sideOf(node);
    if (isTop(parent)) {
      setParent(node, parent(parent));
    } else {
      setChild(parent(parent), sideOf(parent), node);
    }
    setChild(parent, side, child(node, side ^ 1));
    setChild(node, side ^ 1, parent);
    nodes[STRIDE * node + SUMMARY] = nodes[STRIDE * parent + SUMMARY];
    summarize(parent);
  }

  private boolean isTop(int node) {
    int parent = parent(node);
    return parent == NIL || (child(parent, LEFT) != node && child(parent, RIGHT) != node);
  }

  private int sideOf(int node) {
    return child(parent(node), RIGHT) == node ? RIGHT : LEFT;
  }

  private void setChild(int node, int side, int child) {
    nodes[STRIDE * node + side] = child;
    if (child != NIL) {
      setParent(child, node);
    }
  }

  private void pushMirror(int node) {
    if (mirror(node) == 1) {
      int left = child(node, LEFT);
      int right = child(node, RIGHT);
      nodes[STRIDE * node + LEFT] = right;
      nodes[STRIDE * node + RIGHT] = left;
      flip(node);
      flip(left);
      flip(right);
    }
  }

  private void flip(int node) {
    if (node != NIL) {
      nodes[STRIDE * node + SUMMARY] ^= 1;
    }
  }

  /** For a node with no mirroring due. */
  private void summarize(int node) {
    nodes[STRIDE * node + SUMMARY] = heaviestBelow(node) << 1;
  }

  int heaviestBelow(int node) {
    int below = edges.heavier(heaviest(child(node, LEFT)), heaviest(child(node, RIGHT)));
    return edges.heavier(edgeOf(node), below);
  }
}
