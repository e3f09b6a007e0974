package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;
import static dev.linchpin.core.internal.algorithm.biconnectivity.repair.StOrders.memberSlot;

import dev.linchpin.core.internal.algorithm.biconnectivity.repair.OrderedForest.BlockRows;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * The loose vertices of the one block being mended, and their return to the forest, which costs as
 * much as their edges.
 */
final class LooseVertices extends RepairStep {
  private final LooseSearch search;
  private final IntArrayList loose = new IntArrayList();
  private int draws;

  LooseVertices(OrderedForest ordered, LooseSearch search) {
    super(ordered);
    this.search = search;
  }

  int size() {
    return loose.size();
  }

  boolean contains(int vertex) {
    return search.isWaiting(vertex);
  }

  /** False if it was loose already. */
  boolean add(int vertex) {
    if (contains(vertex)) {
      return false;
    }
    search.await(vertex);
    loose.add(vertex);
    return true;
  }

  /** Forgets them, ahead of a rebuild. */
  void abandon() {
    loose.forEach((int vertex) -> search.forget(vertex));
    Scratch.clear(loose);
  }

  /** Gives up the core. The search will start at the head. */
  void addAll(int block) {
    loose.clear();
    loose.add(forest.head(block));
    Partition members = forest.members();
    for (int v = members.first(block); v != NONE; v = members.next(v)) {
      loose.add(v);
    }
    loose.forEach((int vertex) -> search.await(vertex));
  }

  /** New poles lie where the search starts; one flapping vertex must not keep parting them. */
  void startElsewhere() {
    int drawn = Math.floorMod(HashCommon.mix(++draws), loose.size());
    loose.set(0, loose.set(drawn, loose.getInt(0)));
  }

  /** Places them all. Lists the root of each piece that no longer reaches the block's head. */
  void putBack(BlockRows rows, IntArrayList newRoots) {
    boolean hasCore = loose.size() <= forest.members().size(rows.block);
    if (contains(forest.head(rows.block))) {
      attachWithHead(rows, hasCore, newRoots);
    } else {
      attach(rows, hasCore, newRoots);
    }
    Scratch.clear(loose);
  }

  /**
   * The head is placed like any loose member, which needs it cut off from its own parent for the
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
    for (int i = 0; hasCore && i < loose.size(); i++) {
      int vertex = loose.getInt(i);
      int anchor = contains(vertex) ? coreNeighbor(rows, vertex) : NONE;
      if (anchor != NONE) {
        search.place(rows, vertex, anchor);
      }
    }
    for (int i = 0; i < loose.size(); i++) {
      int vertex = loose.getInt(i);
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
