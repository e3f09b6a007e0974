package dev.linchpin.core.internal.algorithm.components.cluster;

import static dev.linchpin.core.internal.algorithm.components.cluster.ClusterTree.BRANCH_COUNT;
import static dev.linchpin.core.internal.algorithm.components.cluster.ClusterTree.CHILD_COUNT;
import static dev.linchpin.core.internal.algorithm.components.cluster.ClusterTree.LEFT;
import static dev.linchpin.core.internal.algorithm.components.cluster.ClusterTree.LEVEL;
import static dev.linchpin.core.internal.algorithm.components.cluster.ClusterTree.NONE;
import static dev.linchpin.core.internal.algorithm.components.cluster.ClusterTree.OWNER;
import static dev.linchpin.core.internal.algorithm.components.cluster.ClusterTree.RIGHT;
import static dev.linchpin.core.internal.algorithm.components.cluster.ClusterTree.SIZE;
import static dev.linchpin.core.internal.algorithm.components.cluster.ClusterTree.UP;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * One thread's means of changing a {@link ClusterTree}. Editors may work at once on clusters that
 * have no vertex in common.
 *
 * <p>An operation takes O(log n) amortized time and writes to one cluster, never to its owner. So a
 * cluster may gain vertices only while it is detached, and one that lost some must be {@link
 * #reposition repositioned}.
 */
final class TreeEditor {
  private static final int SPARE_BRANCHES = 6;

  private final ClusterTree tree;
  private final IntArrayList spareNodes = new IntArrayList();
  private final IntArrayList stack = new IntArrayList();
  private int[] byRank = {};

  TreeEditor(ClusterTree tree) {
    this.tree = tree;
  }

  /** Branches are paired only when a cluster has more than this many; pairing leaves fewer. */
  static int mostBranches(int level) {
    return level + SPARE_BRANCHES;
  }

  /** An empty cluster with no owner. */
  int newCluster(int level) {
    int cluster = allocate();
    tree.set(cluster, OWNER, NONE);
    tree.set(cluster, UP, NONE);
    tree.set(cluster, LEVEL, level);
    tree.set(cluster, SIZE, 0);
    tree.set(cluster, BRANCH_COUNT, 0);
    tree.set(cluster, CHILD_COUNT, 0);
    tree.setSlots(cluster, 0);
    return cluster;
  }

  /** Puts a node that has no owner into a cluster, which grows by its size. */
  void attach(int cluster, int child) {
    add(cluster, SIZE, tree.size(child));
    link(cluster, child);
  }

  /** Takes a node out of its cluster, which shrinks by its size. */
  void detach(int child) {
    add(tree.owner(child), SIZE, -tree.size(child));
    unlink(child);
  }

  /** Notes that a piece has been detached from one of a cluster's children. */
  void discount(int cluster, int piece) {
    add(cluster, SIZE, -tree.size(piece));
  }

  /**
   * Puts a cluster that has lost vertices where its new size belongs in its owner's local tree. If
   * it has only one child left, the child takes its place. Returns whichever stands there.
   */
  int reposition(int cluster) {
    int owner = tree.owner(cluster);
    if (tree.childCount(cluster) > 1 && tree.get(cluster, UP) == owner) {
      return cluster;
    }
    if (owner != NONE) {
      unlink(cluster);
    }
    int replacement = cluster;
    if (tree.childCount(cluster) == 1) {
      replacement = tree.branch(cluster, 0);
      unlink(replacement);
      release(cluster);
    }
    if (owner != NONE) {
      link(owner, replacement);
    }
    return replacement;
  }

  /**
   * Makes one cluster of a level out of two without owners, of that level or lower. Where both have
   * the level, the one with fewer children hands them over.
   */
  int merge(int a, int b, int level) {
    boolean swap =
        tree.level(b) == level
            && (tree.level(a) < level || tree.childCount(a) < tree.childCount(b));
    int into = swap ? b : a;
    int other = swap ? a : b;
    if (tree.level(into) < level) {
      int child = into;
      into = newCluster(level);
      attach(into, child);
    }
    if (tree.level(other) < level) {
      attach(into, other);
    } else {
      absorb(into, other);
    }
    return into;
  }

  private void absorb(int into, int other) {
    add(into, SIZE, tree.size(other));
    add(into, CHILD_COUNT, tree.childCount(other));
    tree.setSlots(into, tree.slots(into) | tree.slots(other));
    tree.addBranches(other, stack);
    for (int i = 0; i < stack.size(); i++) {
      append(into, stack.getInt(i));
    }
    while (!stack.isEmpty()) {
      int node = stack.popInt();
      if (tree.isPair(node)) {
        tree.addBranches(node, stack);
      } else {
        tree.set(node, OWNER, into);
      }
    }
    release(other);
    pairIfCrowded(into);
  }

  private void link(int cluster, int child) {
    tree.set(child, OWNER, cluster);
    add(cluster, CHILD_COUNT, 1);
    tree.setSlots(cluster, tree.slots(cluster) | tree.slots(child));
    append(cluster, child);
    pairIfCrowded(cluster);
  }

  /** Takes apart the pairs above a child; their other halves become branches of the cluster. */
  private void unlink(int child) {
    int cluster = tree.owner(child);
    int top = child;
    while (tree.get(top, UP) != cluster) {
      top = tree.get(top, UP);
    }
    int last = tree.get(cluster, BRANCH_COUNT) - 1;
    int at = last;
    while (tree.branch(cluster, at) != top) {
      at--;
    }
    tree.setBranch(cluster, at, tree.branch(cluster, last));
    tree.set(cluster, BRANCH_COUNT, last);
    for (int node = child; node != top; ) {
      int pair = tree.get(node, UP);
      append(cluster, tree.get(pair, tree.get(pair, LEFT) == node ? RIGHT : LEFT));
      spareNodes.add(pair);
      node = pair;
    }
    add(cluster, CHILD_COUNT, -1);
    tree.set(child, OWNER, NONE);
    tree.set(child, UP, NONE);
    if (top != child) {
      pairIfCrowded(cluster);
      returnSpareNodes();
    }
  }

  private void append(int cluster, int branch) {
    int count = tree.get(cluster, BRANCH_COUNT);
    tree.setBranch(cluster, count, branch);
    tree.set(cluster, BRANCH_COUNT, count + 1);
    tree.set(branch, UP, cluster);
  }

  /** Pairs branches of equal rank, as a binary counter carries, until all ranks differ. */
  private void pairIfCrowded(int cluster) {
    int count = tree.get(cluster, BRANCH_COUNT);
    if (count <= mostBranches(tree.level(cluster))) {
      return;
    }
    if (byRank.length == 0) {
      byRank = new int[LevelSlots.LEVELS];
    }
    int taken = 0;
    for (int i = 0; i < count; i++) {
      int branch = tree.branch(cluster, i);
      int rank = rankOf(tree.size(branch));
      while ((taken & 1 << rank) != 0) {
        branch = pair(cluster, byRank[rank], branch);
        taken &= ~(1 << rank++);
      }
      byRank[rank] = branch;
      taken |= 1 << rank;
    }
    tree.set(cluster, BRANCH_COUNT, Integer.bitCount(taken));
    for (int i = 0; taken != 0; taken &= taken - 1) {
      tree.setBranch(cluster, i++, byRank[Integer.numberOfTrailingZeros(taken)]);
    }
  }

  static int rankOf(int size) {
    return Integer.SIZE - 1 - Integer.numberOfLeadingZeros(size);
  }

  private int pair(int cluster, int left, int right) {
    int pair = allocate();
    tree.set(pair, OWNER, ClusterTree.PAIR);
    tree.set(pair, UP, cluster);
    tree.set(pair, LEVEL, tree.level(cluster));
    tree.setMark(pair, Math.min(tree.smallestSize(left), tree.smallestSize(right)));
    tree.set(pair, SIZE, tree.size(left) + tree.size(right));
    tree.setSlots(pair, tree.slots(left) | tree.slots(right));
    tree.set(pair, LEFT, left);
    tree.set(pair, RIGHT, right);
    tree.set(left, UP, pair);
    tree.set(right, UP, pair);
    return pair;
  }

  private int allocate() {
    if (spareNodes.isEmpty()) {
      tree.allocate(spareNodes, tree.spareCount);
    }
    return spareNodes.popInt();
  }

  private void release(int cluster) {
    tree.dropBranches(cluster);
    spareNodes.add(cluster);
    returnSpareNodes();
  }

  private void returnSpareNodes() {
    if (spareNodes.size() > 2 * tree.spareCount) {
      tree.deallocate(spareNodes, spareNodes.size() - tree.spareCount);
    }
  }

  private void add(int node, int field, int amount) {
    tree.set(node, field, tree.get(node, field) + amount);
  }
}
