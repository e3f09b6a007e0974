package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.internal.algorithm.biconnectivity.repair.OrderedForest.BlockRows;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.function.IntConsumer;

/**
 * Moves vertices of a block's core to one end of its order, where the alternative is to search the
 * whole block. Those that relied on a moved vertex get other witnesses, or are detached.
 */
final class PoleMoves extends RepairStep {
  private final BlockRows rows;
  private final int block;
  private final boolean higher;
  private final IntConsumer detach;

  /**
   * For the high end of the rows' block, or the low one.
   *
   * @param detach is told of the vertices that are left without a witness
   */
  PoleMoves(OrderedForest ordered, BlockRows rows, boolean higher, IntConsumer detach) {
    super(ordered);
    this.rows = rows;
    this.block = rows.block;
    this.higher = higher;
    this.detach = detach;
  }

  /**
   * Repairs an order whose poles have lost their edge. A short path from this pole to the other
   * moves past it, and the path's last inner vertex is the new pole. False if no path was found
   * among so many vertices.
   */
  boolean rejoin(int pole, TwoPathSearch search, long limit) {
    int poleSlot = ordered.slot(block, pole);
    int opposite = orders.witness(poleSlot, !higher);
    IntArrayList path =
        search.shortPath(block, pole, opposite, (from, to) -> coreSlot(to) != NONE, limit);
    if (path.isEmpty()) {
      return false;
    }
    int last = path.size() - 2;
    int newPoleSlot = coreSlot(path.getInt(last));
    for (int i = 1; i <= last; i++) {
      orders.remove(coreSlot(path.getInt(i)));
    }
    orders.move(poleSlot, newPoleSlot);
    orders.setWitness(coreSlot(opposite), higher, path.getInt(last));
    for (int i = 0; i < last; i++) {
      int slot = ordered.slot(block, path.getInt(i));
      orders.place(slot, newPoleSlot, /* after= */ !higher);
      orders.setWitness(slot, higher, path.getInt(i + 1));
    }
    orders.rankRun(poleSlot);
    for (int i = 0; i < last; i++) {
      renewWitness(path.getInt(i));
    }
    for (int i = 1; i <= last; i++) {
      renewDependants(path.getInt(i));
    }
    return true;
  }

  /**
   * Stops a long cascade of detached vertices, if the pole is within {@code count} places of a slot
   * of the core.
   *
   * <p>Few vertices have a neighbour beyond the last stretch of an order, so a break there detaches
   * a large part of the block before a witness turns up. Moving a breadth-first ball of so many
   * vertices to that end gives all their neighbours a witness, and in a small-world graph those are
   * many.
   */
  void widen(int nearSlot, int count) {
    int pole = nearSlot;
    for (int steps = 0; orders.beside(pole, higher) != NONE; steps++) {
      if (steps > count) {
        return;
      }
      pole = orders.beside(pole, higher);
    }
    IntArrayList ball = moveBall(pole, count);
    for (int i = 1; i < ball.size(); i++) {
      renewWitness(ball.getInt(i));
      renewDependants(ball.getInt(i));
    }
  }

  /** Returns the pole and the vertices moved, each with its parent as its witness on that side. */
  private IntArrayList moveBall(int pole, int count) {
    IntArrayList ball = IntArrayList.of(ordered.vertexOf(pole));
    IntOpenHashSet seen = new IntOpenHashSet(ball);
    seen.add(orders.witness(pole, !higher));
    int innermost = pole;
    for (int i = 0; i < ball.size() && ball.size() <= count; i++) {
      int parent = ball.getInt(i);
      int[] row = rows.row(parent);
      int offset = rows.offset(parent);
      for (int k = rows.degree(parent) - 1; k >= 0 && ball.size() <= count; k--) {
        int slot = coreSlot(row[offset + k]);
        if (slot != NONE && seen.add(row[offset + k])) {
          orders.remove(slot);
          orders.place(slot, innermost, /* after= */ !higher);
          orders.setWitness(slot, higher, parent);
          innermost = slot;
          ball.add(row[offset + k]);
        }
      }
    }
    orders.rankRun(innermost);
    return ball;
  }

  private void renewDependants(int moved) {
    int[] row = rows.row(moved);
    int offset = rows.offset(moved);
    for (int k = rows.degree(moved) - 1; k >= 0; k--) {
      int slot = coreSlot(row[offset + k]);
      if (slot != NONE && orders.witness(slot, !higher) == moved) {
        renewWitness(row[offset + k]);
      }
    }
  }

  private void renewWitness(int vertex) {
    if (coreSlot(vertex) != NONE && !ordered.replaceWitness(block, vertex, !higher)) {
      detach.accept(vertex);
    }
  }

  private int coreSlot(int vertex) {
    int slot = ordered.slot(block, vertex);
    return slot == NONE || orders.isDetached(slot) ? NONE : slot;
  }
}
