package dev.linchpin.core.internal.algorithm.twoedge;

import static dev.linchpin.core.internal.groups.Partition.NONE;

import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;

/**
 * What one window has left whole of the old trees. A piece is a vertex, or a block without its
 * head, with all that still hangs below it. The pieces of one group that now have one top are a
 * <em>share</em>, and every share needs a group of its own before shares can be merged.
 */
final class IntactSubtrees {
  private static final int FIRST_TURN = 16;

  private final BlockForest forest;
  private final CyclicBlocks cyclic;
  private final Partition groups;
  // A vertex, or the complement of a block.
  private final IntArrayList nodes = new IntArrayList();
  // The old group and the new top of each.
  private final LongArrayList shares = new LongArrayList();
  private final IntArrayList listed = new IntArrayList();

  IntactSubtrees(BlockForest forest, CyclicBlocks cyclic, Partition groups) {
    this.forest = forest;
    this.cyclic = cyclic;
    this.groups = groups;
  }

  void addVertex(int vertex) {
    add(vertex, groups.groupOf(vertex), vertex);
  }

  void addBlock(int block, int headBefore) {
    add(~block, groups.groupOf(headBefore), forest.head(block));
  }

  /** Leaves all pieces that have one top in one group, which has that top for its head. */
  void regroup() {
    if (nodes.isEmpty()) {
      return;
    }
    addOldTops();
    int[] order = new int[nodes.size()];
    Arrays.setAll(order, i -> i);
    LongArrays.radixSortIndirect(order, shares.elements(), /* stable= */ false);
    EdgeList groupsAndTops = new EdgeList(false);
    for (int from = 0, to = 0; from < order.length; from = to) {
      int group = EdgeList.sourceOf(shares.getLong(order[from]));
      IntArrayList starts = new IntArrayList();
      for (; to < order.length && EdgeList.sourceOf(shares.getLong(order[to])) == group; to++) {
        if (to == from || shares.getLong(order[to]) != shares.getLong(order[to - 1])) {
          starts.add(to);
        }
      }
      divide(group, order, starts, groupsAndTops);
    }
    for (int i = 0; i < groupsAndTops.size(); i++) {
      int top = groupsAndTops.target(i);
      groups.setHead(groups.merge(groups.groupOf(top), groupsAndTops.source(i)), top);
    }
    Scratch.clear(nodes);
    Scratch.clear(shares);
    Scratch.clear(listed);
  }

  private void add(int node, int group, int vertex) {
    nodes.add(node);
    shares.add(EdgeList.key(group, cyclic.topOf(vertex)));
  }

  /** A top that still is one heads a piece too, though nothing about it has changed. */
  private void addOldTops() {
    IntOpenHashSet seen = new IntOpenHashSet();
    for (int i = 0, count = nodes.size(); i < count; i++) {
      int group = EdgeList.sourceOf(shares.getLong(i));
      int top = groups.head(group);
      if (seen.add(group) && !cyclic.isCyclic(forest.parent(top))) {
        addVertex(top);
      }
    }
  }

  /** Lists a group's shares in ever longer turns, and moves all but the last out of it. */
  private void divide(int group, int[] order, IntArrayList starts, EdgeList groupsAndTops) {
    for (long turn = FIRST_TURN; starts.size() > 1; turn *= 4) {
      for (int i = starts.size() - 1; i >= 0 && starts.size() > 1; i--) {
        int start = starts.getInt(i);
        if (list(order, start, turn)) {
          int own = groups.newGroup();
          listed.forEach((int vertex) -> groups.move(vertex, own));
          groupsAndTops.add(own, EdgeList.targetOf(shares.getLong(order[start])));
          starts.set(i, starts.topInt());
          starts.popInt();
        }
      }
    }
    groupsAndTops.add(group, EdgeList.targetOf(shares.getLong(order[starts.getInt(0)])));
  }

  /** Lists the vertices of the share that starts here; false if that takes over so many steps. */
  private boolean list(int[] order, int start, long steps) {
    listed.clear();
    long share = shares.getLong(order[start]);
    long left = steps;
    for (int at = start;
        at < order.length && shares.getLong(order[at]) == share && left > 0;
        at++) {
      int node = nodes.getInt(order[at]);
      if (node >= 0) {
        listed.add(node);
      } else {
        left = listMembers(~node, left);
      }
    }
    for (int i = 0; i < listed.size() && left > 0; i++) {
      for (int block = cyclic.first(listed.getInt(i));
          block != NONE && left > 0;
          block = cyclic.next(block)) {
        left = listMembers(block, left);
      }
    }
    return left > 0;
  }

  /** Those that it had before the window. Returns the steps that are left. */
  private long listMembers(int block, long steps) {
    Partition members = forest.members();
    long left = steps - members.size(block);
    for (int v = members.first(block); v != NONE && left > 0; v = members.next(v)) {
      if (members.groupBefore(v) == block) {
        listed.add(v);
      }
    }
    return left;
  }
}
