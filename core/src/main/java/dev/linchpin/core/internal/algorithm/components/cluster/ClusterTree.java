package dev.linchpin.core.internal.algorithm.components.cluster;

import dev.linchpin.core.internal.spi.util.SizeLimitError;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * The clusters, as a forest whose leaves are the vertices. A {@link TreeEditor} changes it.
 *
 * <p>It is path-compressed: a cluster is stored only if it has two children or more. A cluster
 * holds its children in a flattened local tree, which is a short array of <em>branches</em>. A
 * branch is a child, or a <em>pair</em> of two branches of equal rank, the logarithm of their size.
 * So a leaf is O(log n) nodes from its root. A child also points straight at its cluster, its
 * <em>owner</em>, so that finding a vertex's cluster skips the pairs.
 *
 * <p>Each node has a bitmap of the slots in which the vertices under it have edges. It holds only
 * for levels above the node's own, so filing an edge never writes outside the edge's cluster. And
 * above the leaves it may claim too much: a bit is cleared by the first search that it misleads.
 */
final class ClusterTree {
  /** No node. */
  static final int NONE = -1;

  /** The largest capacity. */
  static final int MOST_VERTICES = 1 << 26;

  // Every vertex has three cells of eight ints: one for its leaf, and two for some cluster or pair.
  // There are fewer of those than leaves, so the array never grows while threads are at work. A
  // cluster's second cell holds its first branches, which for most is all. A pair has the level
  // of its cluster. Above the level's five bits, a child has its mark and a pair the size of its
  // smallest child.
  private static final int CELLS = 3;
  static final int STRIDE = 8;
  static final int OWNER = 0;
  static final int LEVEL = 1;
  static final int SIZE = 2;
  static final int UP = 3;
  static final int LOW_SLOTS = 4;
  static final int HIGH_SLOTS = 5;
  static final int LEFT = 6;
  static final int RIGHT = 7;
  static final int BRANCH_COUNT = LEFT;
  static final int CHILD_COUNT = RIGHT;
  static final int FIRST_ARC = LEFT;
  private static final int LEVEL_BITS = 5;

  /** In place of an owner, says that the node is a pair. */
  static final int PAIR = -2;

  private static final int[] NO_BRANCHES = {};

  private final IntArrayList free = new IntArrayList();
  int[] nodes = {};
  private int[][] moreBranches = {};
  private int innerLimit;

  /** How many unused nodes an editor fetches at a time, so as to take the lock seldom. */
  int spareCount;

  /** Makes room for vertices below {@code capacity}, and for the nodes that editors keep ready. */
  void grow(int capacity, int editors) {
    int before = moreBranches.length;
    spareCount = Math.min(32, 1 + capacity / 256);
    // An editor that takes a local tree apart holds its pairs for a moment, beyond its spare nodes.
    int after =
        capacity
            + editors * (2 * spareCount + 2)
            + (editors - 1) * LevelSlots.levelFor(capacity + 1);
    if (after <= before) {
      return;
    }
    if (capacity > MOST_VERTICES) {
      throw new SizeLimitError(
          "a cluster forest holds at most " + MOST_VERTICES + " vertices; use the rooted forest");
    }
    nodes = Arrays.copyOf(nodes, CELLS * STRIDE * after);
    moreBranches = Arrays.copyOf(moreBranches, after);
    Arrays.fill(moreBranches, before, after, NO_BRANCHES);
    for (int vertex = before; vertex < after; vertex++) {
      set(leaf(vertex), OWNER, NONE);
      set(leaf(vertex), UP, NONE);
      set(leaf(vertex), SIZE, 1);
    }
  }

  /** The node of a vertex. */
  static int leaf(int vertex) {
    return CELLS * vertex;
  }

  /** The cluster of which this leaf or cluster is a child, or {@link #NONE}. */
  int owner(int node) {
    return get(node, OWNER);
  }

  /** The level at which the node lies. */
  int level(int node) {
    return get(node, LEVEL) & (LevelSlots.LEVELS - 1);
  }

  /** The level of a node's owner; above every level if it has none. */
  int ownerLevel(int node) {
    return owner(node) == NONE ? LevelSlots.LEVELS : level(owner(node));
  }

  /** The number of vertices under a node. */
  int size(int node) {
    return get(node, SIZE);
  }

  /** The clusters and leaves that lie directly in it. */
  int childCount(int cluster) {
    return get(cluster, CHILD_COUNT);
  }

  /** At least the slots, of levels above the node's, in which its vertices have edges. */
  long slots(int node) {
    return (long) get(node, HIGH_SLOTS) << 32 | Integer.toUnsignedLong(get(node, LOW_SLOTS));
  }

  /** A number that an algorithm keeps on a leaf or cluster while it runs; otherwise 0. */
  int mark(int node) {
    return get(node, LEVEL) >>> LEVEL_BITS;
  }

  /** Leaves a note for a search on the node, beside its level. */
  void setMark(int node, int mark) {
    set(node, LEVEL, mark << LEVEL_BITS | level(node));
  }

  /** The largest cluster below a level that holds a vertex; it may be the vertex's leaf. */
  int below(int vertex, int level) {
    int node = leaf(vertex);
    for (int owner = owner(node); owner != NONE && level(owner) < level; owner = owner(node)) {
      node = owner;
    }
    return node;
  }

  /** The top cluster of a vertex, which is its component. */
  int root(int vertex) {
    return below(vertex, LevelSlots.LEVELS);
  }

  /** The level of the smallest cluster that holds two vertices; above every level if none does. */
  int commonLevel(int u, int v) {
    int a = leaf(u);
    int b = leaf(v);
    while (a != b) {
      if (level(a) <= level(b)) {
        a = owner(a);
      } else {
        b = owner(b);
      }
      if (a == NONE || b == NONE) {
        return LevelSlots.LEVELS;
      }
    }
    return level(a);
  }

  /** The child with the fewest vertices. */
  int smallestChild(int cluster) {
    int node = branch(cluster, 0);
    for (int i = 1; i < get(cluster, BRANCH_COUNT); i++) {
      int branch = branch(cluster, i);
      node = smallestSize(branch) < smallestSize(node) ? branch : node;
    }
    while (isPair(node)) {
      node = get(node, smallestSize(get(node, LEFT)) == smallestSize(node) ? LEFT : RIGHT);
    }
    return node;
  }

  /** Some vertex below the node. */
  int anyVertex(int node) {
    int at = node;
    while (!isLeaf(at)) {
      at = isPair(at) ? get(at, LEFT) : branch(at, 0);
    }
    return vertexOf(at);
  }

  /** Replaces the contents of {@code vertices} with those under a node. */
  void collectVertices(int node, IntArrayList vertices) {
    vertices.clear();
    vertices.add(node);
    int found = 0;
    for (int head = 0; head < vertices.size(); head++) {
      int at = vertices.getInt(head);
      if (isLeaf(at)) {
        vertices.set(found++, vertexOf(at));
      } else {
        addBranches(at, vertices);
      }
    }
    vertices.size(found);
  }

  /** Adds the nodes right under a cluster or pair. */
  void addBranches(int node, IntArrayList out) {
    if (isPair(node)) {
      out.add(get(node, LEFT));
      out.add(get(node, RIGHT));
    } else {
      for (int i = 0, count = get(node, BRANCH_COUNT); i < count; i++) {
        out.add(branch(node, i));
      }
    }
  }

  /** Adds those nodes right under a cluster or pair that claim one of the wanted slots. */
  void addBranches(int node, long wanted, IntArrayList out) {
    if (isPair(node)) {
      addIfClaimed(get(node, LEFT), wanted, out);
      addIfClaimed(get(node, RIGHT), wanted, out);
    } else {
      for (int i = 0, count = get(node, BRANCH_COUNT); i < count; i++) {
        addIfClaimed(branch(node, i), wanted, out);
      }
    }
  }

  /** The slots that the nodes right under a cluster or pair claim. */
  long branchSlots(int node) {
    if (isPair(node)) {
      return slots(get(node, LEFT)) | slots(get(node, RIGHT));
    }
    long slots = 0;
    for (int i = 0, count = get(node, BRANCH_COUNT); i < count; i++) {
      slots |= slots(branch(node, i));
    }
    return slots;
  }

  /** Notes above its leaf that a vertex has an edge in a slot. */
  void propagateSlot(int vertex, int slot) {
    int field = slot < LevelSlots.LEVELS ? LOW_SLOTS : HIGH_SLOTS;
    int level = LevelSlots.levelOf(slot);
    int node = get(leaf(vertex), UP);
    while (node != NONE && level(node) < level && (get(node, field) & 1 << level) == 0) {
      set(node, field, get(node, field) | 1 << level);
      node = get(node, UP);
    }
  }

  void setSlots(int node, long slots) {
    set(node, LOW_SLOTS, (int) slots);
    set(node, HIGH_SLOTS, (int) (slots >>> 32));
  }

  int smallestSize(int branch) {
    return isPair(branch) ? mark(branch) : size(branch);
  }

  boolean isLeaf(int node) {
    return level(node) == 0;
  }

  static int vertexOf(int leaf) {
    return leaf / CELLS;
  }

  boolean isPair(int node) {
    return get(node, OWNER) == PAIR;
  }

  int branch(int cluster, int index) {
    return index < STRIDE ? get(cluster + 1, index) : moreBranches[cluster / CELLS][index - STRIDE];
  }

  /** The index is at most the number of branches. */
  void setBranch(int cluster, int index, int branch) {
    if (index < STRIDE) {
      set(cluster + 1, index, branch);
      return;
    }
    int[] row = moreBranches[cluster / CELLS];
    if (index - STRIDE == row.length) {
      row = Arrays.copyOf(row, 2 * row.length + STRIDE);
      moreBranches[cluster / CELLS] = row;
    }
    row[index - STRIDE] = branch;
  }

  void dropBranches(int cluster) {
    if (level(cluster) > LevelSlots.levelFor(STRIDE)) {
      moreBranches[cluster / CELLS] = NO_BRANCHES;
    }
  }

  int get(int node, int field) {
    return nodes[STRIDE * node + field];
  }

  void set(int node, int field, int value) {
    nodes[STRIDE * node + field] = value;
  }

  /** Hands unused nodes to an editor. */
  synchronized void allocate(IntArrayList spareNodes, int count) {
    for (int i = 0; i < count; i++) {
      spareNodes.add(free.isEmpty() ? CELLS * innerLimit++ + 1 : free.popInt());
    }
  }

  synchronized void deallocate(IntArrayList spareNodes, int count) {
    for (int i = 0; i < count; i++) {
      free.add(spareNodes.popInt());
    }
  }

  long estimatedBytes() {
    return 4L * nodes.length + 4L * moreBranches.length;
  }

  private void addIfClaimed(int node, long wanted, IntArrayList out) {
    if ((slots(node) & wanted) != 0) {
      out.add(node);
    }
  }
}
