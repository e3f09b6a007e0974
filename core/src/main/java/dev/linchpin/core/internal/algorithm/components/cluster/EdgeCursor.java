package dev.linchpin.core.internal.algorithm.components.cluster;

import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Yields the arcs that leave the vertices of some clusters in some slots. It keeps its place in the
 * tree and in the leaf's list, so that it enters no node twice; nothing may change meanwhile.
 */
final class EdgeCursor {
  private final Hierarchy hierarchy;
  private final ClusterTree tree;
  private final LevelEdges edges;
  private final IntArrayList waiting = new IntArrayList();
  private final IntArrayList entered = new IntArrayList();

  // The arc of each loop, then the level at which its ends meet.
  private final IntArrayList loops = new IntArrayList();
  private long wanted;
  private int vertex;
  private long slotsLeft;
  private int arc;
  private boolean foundStaleBit;

  EdgeCursor(Hierarchy hierarchy) {
    this.hierarchy = hierarchy;
    this.tree = hierarchy.tree;
    this.edges = hierarchy.edges;
  }

  /** Starts afresh. The slots must be of levels above that of every cluster that is added. */
  void open(long slots) {
    Scratch.clear(waiting);
    Scratch.clear(entered);
    wanted = slots;
    slotsLeft = 0;
    arc = LevelEdges.NONE;
    foundStaleBit = false;
  }

  /** Will visit this cluster's edges too, if it has any that are wanted. */
  void add(int cluster) {
    if ((tree.slots(cluster) & wanted) != 0) {
      waiting.add(cluster);
    }
  }

  /** The next arc, or {@link LevelEdges#NONE} until another cluster is added. */
  int next() {
    while (arc == LevelEdges.NONE) {
      if (slotsLeft != 0) {
        arc = edges.first(vertex, Long.numberOfTrailingZeros(slotsLeft));
        slotsLeft &= slotsLeft - 1;
      } else if (waiting.isEmpty()) {
        return LevelEdges.NONE;
      } else {
        enter(waiting.popInt());
      }
    }
    int found = arc;
    arc = edges.next(found);
    return found;
  }

  /** Clears the stale bits that the cursor met. Call it before the tree changes shape. */
  void close() {
    for (int i = foundStaleBit ? entered.size() - 1 : -1; i >= 0; i--) {
      int node = entered.getInt(i);
      tree.setSlots(node, tree.slots(node) & (tree.branchSlots(node) | ~wanted));
    }
  }

  /**
   * An arc that leaves the cluster in one of the slots, or {@link LevelEdges#NONE}. The loops that
   * it passes are lowered, which pays for them.
   */
  int findOutbound(int cluster, long slots) {
    if ((tree.slots(cluster) & slots) == 0) {
      return LevelEdges.NONE;
    }
    open(slots);
    add(cluster);
    int found = next();
    for (; found != LevelEdges.NONE; found = next()) {
      int level = tree.commonLevel(edges.source(found), edges.target(found));
      if (level > tree.level(cluster)) {
        break;
      }
      loops.add(found);
      loops.add(level);
    }
    for (int i = 0; i < loops.size(); i += 2) {
      hierarchy.place(loops.getInt(i), loops.getInt(i + 1), false);
    }
    Scratch.clear(loops);
    close();
    return found;
  }

  private void enter(int node) {
    if (tree.isLeaf(node)) {
      vertex = ClusterTree.vertexOf(node);
      slotsLeft = edges.slots(vertex) & wanted;
    } else {
      entered.add(node);
      int before = waiting.size();
      tree.addBranches(node, wanted, waiting);
      foundStaleBit |= waiting.size() == before;
    }
  }
}
