package dev.linchpin.core.internal.repair;

import static dev.linchpin.core.internal.block.BlockForest.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.function.IntConsumer;

/**
 * Stops a long cascade of loose vertices near a pole.
 *
 * <p>Few vertices have a neighbour beyond the last stretch of an order, so a break there loosens a
 * large part of the block before a witness turns up. Moving a breadth-first ball around the pole to
 * that end gives every neighbour of the ball a witness, and in a small-world graph those are many.
 */
final class PoleWidening {
  private final Orders orders;
  private final OrderedForest ordered;
  private final BlockRows rows;
  private final int block;
  private final boolean higher;

  /** For the high pole of the rows' block, or the low one. */
  PoleWidening(Orders orders, OrderedForest ordered, BlockRows rows, boolean higher) {
    this.orders = orders;
    this.ordered = ordered;
    this.rows = rows;
    this.block = rows.block();
    this.higher = higher;
  }

  /**
   * Moves about so many vertices, if the pole is within as many places of a slot of the core.
   *
   * @param loosen is told of the vertices that this leaves without a witness
   */
  void widen(int nearSlot, int count, IntConsumer loosen) {
    int pole = nearSlot;
    for (int steps = 0; beyond(pole) != NONE; steps++) {
      if (steps > count) {
        return;
      }
      pole = beyond(pole);
    }
    IntArrayList ball = moveBall(pole, count);
    for (int i = 1; i < ball.size(); i++) {
      int vertex = ball.getInt(i);
      renewWitness(vertex, loosen);
      int[] row = rows.neighbors(vertex);
      for (int k = rows.degree(vertex) - 1; k >= 0; k--) {
        int slot = coreSlot(row[k]);
        if (slot != NONE && orders.witness(slot, !higher) == vertex) {
          renewWitness(row[k], loosen);
        }
      }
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
      int[] row = rows.neighbors(parent);
      for (int k = rows.degree(parent) - 1; k >= 0 && ball.size() <= count; k--) {
        int slot = coreSlot(row[k]);
        if (slot != NONE && seen.add(row[k])) {
          orders.remove(slot);
          orders.place(slot, innermost, /* after= */ !higher);
          orders.setWitness(slot, higher, parent);
          innermost = slot;
          ball.add(row[k]);
        }
      }
    }
    orders.rankRun(innermost);
    return ball;
  }

  private void renewWitness(int vertex, IntConsumer loosen) {
    if (coreSlot(vertex) != NONE && !ordered.replaceWitness(block, vertex, !higher)) {
      loosen.accept(vertex);
    }
  }

  private int beyond(int slot) {
    return higher ? orders.next(slot) : orders.previous(slot);
  }

  private int coreSlot(int vertex) {
    int slot = ordered.slot(block, vertex);
    return slot == NONE || orders.isLoose(slot) ? NONE : slot;
  }
}
