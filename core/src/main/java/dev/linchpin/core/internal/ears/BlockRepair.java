package dev.linchpin.core.internal.ears;

import static dev.linchpin.core.internal.block.BlockForest.NONE;
import static dev.linchpin.core.internal.ears.Orders.memberSlot;

import dev.linchpin.core.internal.Scratch;
import dev.linchpin.core.internal.Tuning;
import dev.linchpin.core.internal.block.BlockForest;
import dev.linchpin.core.internal.graph.Adjacency;
import dev.linchpin.core.internal.group.Partition;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Mends one block at a time: {@link #begin}, name what is wrong, {@link #finish}. The cost is the
 * edges of the vertices that come loose, and at worst about two searches of the block.
 */
final class BlockRepair {
  private final Adjacency links;
  private final BlockForest forest;
  private final Orders orders;
  private final OrderedForest ordered;
  private final LooseSearch search;
  private final Placement placement;
  private final Tuning tuning;
  private final IntArrayList loose = new IntArrayList();
  private final IntArrayList unannounced = new IntArrayList();
  private int block;
  private boolean polesParted;
  private int draws;

  BlockRepair(
      Adjacency links,
      BlockForest forest,
      Orders orders,
      OrderedForest ordered,
      LooseSearch search,
      Placement placement,
      Tuning tuning) {
    this.links = links;
    this.forest = forest;
    this.orders = orders;
    this.ordered = ordered;
    this.search = search;
    this.placement = placement;
    this.tuning = tuning;
  }

  void begin(int block) {
    this.block = block;
    polesParted = false;
  }

  /** The edge between the poles is gone; for a bridge, its one edge. */
  void partPoles() {
    polesParted = true;
  }

  /** Names a vertex that is loose already or lacks a witness. Repeats do no harm. */
  void loosen(int vertex) {
    if (search.isWaiting(vertex)) {
      return;
    }
    search.await(vertex);
    loose.add(vertex);
    int slot = ordered.slot(block, vertex);
    if (!orders.isLoose(slot)) {
      orders.remove(slot);
      unannounced.add(vertex);
    }
  }

  /** Adds to {@code newRoots} the root of each piece that no longer reaches the block's head. */
  void finish(IntArrayList newRoots) {
    if (forest.isBridge(block)) {
      int member = forest.members().first(block);
      forest.setParent(member, NONE);
      newRoots.add(member);
      return;
    }
    BlockRows rows = new BlockRows(links, ordered, block);
    boolean hasCore = !polesParted && peel(rows);
    if (!hasCore) {
      loosenAll();
    }
    if (search.isWaiting(forest.head(block))) {
      attachWithHead(rows, hasCore, newRoots);
    } else {
      attach(rows, hasCore, newRoots);
    }
    Scratch.clear(loose);
    Scratch.clear(unannounced);
  }

  /** Loosens all who relied on a loose vertex alone; gives up if starting afresh is cheaper. */
  private boolean peel(BlockRows rows) {
    long affordable = 64 + forest.members().size(block) / 4;
    for (int peeled = 0; !unannounced.isEmpty(); peeled++) {
      if (tuning.shouldRebuild(peeled, affordable)) {
        return false;
      }
      int vertex = unannounced.popInt();
      int[] row = rows.neighbors(vertex);
      for (int i = rows.degree(vertex) - 1; i >= 0; i--) {
        int neighbor = row[i];
        int slot = search.isWaiting(neighbor) ? NONE : ordered.slot(block, neighbor);
        if (slot != NONE) {
          boolean higher = orders.witness(slot, /* higher= */ true) == vertex;
          if ((higher || orders.witness(slot, /* higher= */ false) == vertex)
              && !ordered.replaceWitness(block, neighbor, higher)) {
            loosen(neighbor);
          }
        }
      }
    }
    return true;
  }

  private void loosenAll() {
    loose.clear();
    loose.add(forest.head(block));
    Partition members = forest.members();
    for (int v = members.first(block); v != NONE; v = members.next(v)) {
      loose.add(v);
    }
    loose.forEach((int vertex) -> search.await(vertex));
    if (polesParted) {
      // The next poles lie elsewhere, so that one flapping vertex cannot keep parting them.
      int drawn = Math.floorMod(HashCommon.mix(++draws), loose.size());
      loose.set(0, loose.set(drawn, loose.getInt(0)));
    }
  }

  /**
   * The head is placed like any loose member, which needs it cut off from its own parent for the
   * while. Then its piece is turned to hang from it again.
   */
  private void attachWithHead(BlockRows rows, boolean hasCore, IntArrayList newRoots) {
    int head = forest.head(block);
    int above = forest.parent(head);
    boolean aboveHasOrder = above != NONE && !forest.isBridge(above);
    if (aboveHasOrder) {
      orders.move(memberSlot(head), Orders.SPARE);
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
      orders.move(Orders.SPARE, memberSlot(head));
    }
  }

  private void attach(BlockRows rows, boolean hasCore, IntArrayList newRoots) {
    for (int i = 0; hasCore && i < loose.size(); i++) {
      int vertex = loose.getInt(i);
      int anchor = search.isWaiting(vertex) ? coreNeighbor(rows, vertex) : NONE;
      if (anchor != NONE) {
        search.run(rows, vertex, anchor);
        placement.place(search, block);
      }
    }
    for (int i = 0; i < loose.size(); i++) {
      int vertex = loose.getInt(i);
      if (search.isWaiting(vertex)) {
        search.run(rows, vertex, NONE);
        forest.setParent(vertex, NONE);
        placement.place(search, NONE);
        newRoots.add(vertex);
      }
    }
  }

  private int coreNeighbor(BlockRows rows, int vertex) {
    int[] row = rows.neighbors(vertex);
    for (int i = rows.degree(vertex) - 1; i >= 0; i--) {
      if (!search.isWaiting(row[i]) && forest.contains(block, row[i])) {
        return row[i];
      }
    }
    return NONE;
  }
}
