package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;
import static dev.linchpin.core.internal.algorithm.biconnectivity.repair.StOrders.memberSlot;

import dev.linchpin.core.internal.algorithm.biconnectivity.repair.OrderedForest.BlockRows;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * The detached vertices of the one block being repaired, and their return to the forest, which
 * costs as much as their edges.
 */
final class DetachedVertices extends RepairStep {
  private final LowPointSearch search;
  private final IntArrayList detached = new IntArrayList();
  private int draws;

  DetachedVertices(OrderedForest ordered, LowPointSearch search) {
    super(ordered);
    this.search = search;
  }

  int size() {
    return detached.size();
  }

  boolean contains(int vertex) {
    return search.isWaiting(vertex);
  }

  /** False if it was detached already. */
  boolean add(int vertex) {
    if (contains(vertex)) {
      return false;
    }
    search.await(vertex);
    detached.add(vertex);
    return true;
  }

  /** Forgets them, ahead of a rebuild. */
  void abandon() {
    detached.forEach((int vertex) -> search.forget(vertex));
    Scratch.clear(detached);
  }

  /** Gives up the core. The search will start at the head. */
  void addAll(int block) {
    detached.clear();
    detached.add(forest.head(block));
    Partition members = forest.members();
    for (int v = members.first(block); v != NONE; v = members.next(v)) {
      detached.add(v);
    }
    detached.forEach((int vertex) -> search.await(vertex));
  }

  /** New poles lie where the search starts; one flapping vertex must not keep parting them. */
  void startElsewhere() {
    int drawn = Math.floorMod(HashCommon.mix(++draws), detached.size());
    detached.set(0, detached.set(drawn, detached.getInt(0)));
  }

  /** Places them all. Lists the root of each piece that no longer reaches the block's head. */
  void reattach(BlockRows rows, IntArrayList newRoots) {
    boolean hasCore = detached.size() <= forest.members().size(rows.block);
    if (contains(forest.head(rows.block))) {
      attachWithHead(rows, hasCore, newRoots);
    } else {
      attach(rows, hasCore, newRoots);
    }
    Scratch.clear(detached);
  }

  /**
   * The head is placed like any detached member, which needs it cut off from its own parent for the
   * while. Then its piece is turned to hang from it again.
   */
  private void attachWithHead(BlockRows rows, boolean hasCore, IntArrayList newRoots) {
    int block = rows.block;
    int head = forest.head(block);
    int above = forest.parent(head);
    boolean aboveHasOrder = above != NONE && ordered.hasOrder(above);
    if (aboveHasOrder) {
      orders.move(memberSlot(head), StOrders.SPARE);
    }
    forest.setParent(head, block);
    forest.setHead(block, NONE);

    int known = newRoots.size();
    attach(rows, hasCore, newRoots);
    ordered.makeRoot(head);
    for (int i = newRoots.size() - 1; i >= known; i--) {
      if (newRoots.getInt(i) == head || forest.parent(newRoots.getInt(i)) != NONE) {
        newRoots.removeInt(i);
      }
    }
    if (hasCore && forest.head(block) == NONE) {
      newRoots.add(forest.members().first(block));
      ordered.makeRoot(newRoots.topInt());
    }

    forest.setParent(head, above);
    if (aboveHasOrder) {
      orders.move(StOrders.SPARE, memberSlot(head));
    }
  }

  private void attach(BlockRows rows, boolean hasCore, IntArrayList newRoots) {
    for (int i = 0; hasCore && i < detached.size(); i++) {
      int vertex = detached.getInt(i);
      int anchor = contains(vertex) ? coreNeighbor(rows, vertex) : NONE;
      if (anchor != NONE) {
        search.place(rows, vertex, anchor);
      }
    }
    for (int i = 0; i < detached.size(); i++) {
      int vertex = detached.getInt(i);
      if (contains(vertex)) {
        search.place(rows, vertex, NONE);
        newRoots.add(vertex);
      }
    }
  }

  private int coreNeighbor(BlockRows rows, int vertex) {
    int[] row = rows.row(vertex);
    int offset = rows.offset(vertex);
    for (int i = rows.degree(vertex) - 1; i >= 0; i--) {
      if (!contains(row[offset + i]) && forest.contains(rows.block, row[offset + i])) {
        return row[offset + i];
      }
    }
    return NONE;
  }
}
