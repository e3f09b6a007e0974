package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.algorithm.biconnectivity.repair.OrderedForest.BlockRows;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/**
 * Mends blocks by their ear orders. Lost witnesses are replaced in parallel. Vertices left without
 * one are peeled off in turn, and go back with those that the window's merges loosened.
 */
final class OrderRepair extends RepairStep {
  private static final int EDGES_WORTH_THREADS = 1024;
  private static final int LONG_CASCADE = 512;
  private static final int SMALL_BALL = 4096;
  private static final int MEMBERS_FOR_ONE_IN_A_BALL = 32;

  // A loose vertex is scanned to peel it, and again to place it, and then ranked.
  private static final int PASSES = 3;

  // What a deleted edge did, as bits.
  private static final int SOURCE_LOOSE = 1;
  private static final int TARGET_LOOSE = 2;
  private static final int POLES_PARTED = 4;

  // Damage is a list of blocks, each with a vertex to loosen, or with a parted pole plus this.
  private static final int POLE = 1 << 30;

  private final LooseVertices loose;
  private final TwoPathSearchPool searches;
  private final IntArrayList mergedSlots;
  private final IntArrayList unannounced = new IntArrayList();

  // The vertices that one damaged vertex has loosened so far, and how many call for a wider pole.
  private int cascade;
  private int longCascade;

  OrderRepair(
      OrderedForest ordered,
      LooseVertices loose,
      TwoPathSearchPool searches,
      IntArrayList mergedSlots) {
    super(ordered);
    this.loose = loose;
    this.searches = searches;
    this.mergedSlots = mergedSlots;
  }

  /** As {@link SearchRepair#mend}. */
  long mend(EdgeList deleted, IntArrayList newRoots, long mostToPlace) {
    LongArrayList damage = new LongArrayList();
    listMerged(damage);
    listLostWitnesses(deleted, damage);
    long[] sorted = damage.elements();
    Arrays.sort(sorted, 0, damage.size());
    long work = deleted.size();
    long placed = 0;
    for (int i = 0; i < damage.size(); ) {
      int block = EdgeList.sourceOf(sorted[i]);
      int partedPole = NONE;
      for (; i < damage.size() && EdgeList.sourceOf(sorted[i]) == block; i++) {
        if (EdgeList.targetOf(sorted[i]) >= POLE) {
          partedPole = EdgeList.targetOf(sorted[i]) - POLE;
        } else {
          loosen(block, EdgeList.targetOf(sorted[i]));
        }
      }
      int merged = loose.size() - unannounced.size();
      BlockRows rows = ordered.rowsOf(block);
      long left = RepairCosts.paced(mostToPlace, i, damage.size()) - placed;
      boolean hasPoles = partedPole == NONE || rejoinPoles(rows, partedPole);
      boolean hasCore = hasPoles && peel(rows, left);
      Scratch.clear(unannounced);
      int placing = hasCore ? loose.size() : forest.members().size(block);
      if (placing > left) {
        loose.abandon();
        return RepairCosts.GAVE_UP;
      }
      placed += placing;
      if (!hasCore) {
        loose.addAll(block);
      }
      if (!hasPoles) {
        loose.startElsewhere();
      }
      work += PASSES * RepairCosts.ofPlacing(loose.size() - merged, graph);
      loose.putBack(rows, newRoots);
    }
    return work;
  }

  private void listMerged(LongArrayList damage) {
    for (int i = 0; i < mergedSlots.size(); i++) {
      int slot = mergedSlots.getInt(i);
      int owner = StOrders.owner(slot);
      if (!StOrders.isHeadSlot(slot)) {
        if (orders.isLoose(slot)) {
          damage.add(EdgeList.key(forest.parent(owner), owner));
        }
      } else if (forest.members().size(owner) > 0) {
        damage.add(EdgeList.key(owner, forest.head(owner)));
      }
    }
  }

  private void listLostWitnesses(EdgeList deleted, LongArrayList damage) {
    byte[] effects = new byte[deleted.size()];
    context.forEach(
        effects.length,
        EDGES_WORTH_THREADS,
        i -> effects[i] = (byte) replaceWitnesses(deleted.source(i), deleted.target(i)));
    for (int i = 0; i < effects.length; i++) {
      if (effects[i] != 0) {
        int block = forest.commonBlock(deleted.source(i), deleted.target(i));
        if ((effects[i] & SOURCE_LOOSE) != 0) {
          damage.add(EdgeList.key(block, deleted.source(i)));
        }
        if ((effects[i] & TARGET_LOOSE) != 0) {
          damage.add(EdgeList.key(block, deleted.target(i)));
        }
        if ((effects[i] & POLES_PARTED) != 0) {
          damage.add(EdgeList.key(block, POLE + deleted.source(i)));
        }
      }
    }
  }

  private int replaceWitnesses(int source, int target) {
    int block = forest.commonBlock(source, target);
    int sourceSlot = ordered.slot(block, source);
    int targetSlot = ordered.slot(block, target);
    if (orders.isLoose(sourceSlot) || orders.isLoose(targetSlot)) {
      return 0;
    }
    if (orders.arePoles(sourceSlot, targetSlot)) {
      return POLES_PARTED;
    }
    boolean rising = orders.rank(sourceSlot) < orders.rank(targetSlot);
    int effect = 0;
    if (orders.witness(sourceSlot, rising) == target
        && !ordered.replaceWitness(block, source, rising)) {
      effect |= SOURCE_LOOSE;
    }
    if (orders.witness(targetSlot, !rising) == source
        && !ordered.replaceWitness(block, target, !rising)) {
      effect |= TARGET_LOOSE;
    }
    return effect;
  }

  private void loosen(int block, int vertex) {
    int slot = ordered.slot(block, vertex);
    if (loose.add(vertex) && !orders.isLoose(slot)) {
      orders.remove(slot);
      unannounced.add(vertex);
    }
  }

  private boolean rejoinPoles(BlockRows rows, int pole) {
    boolean higher = orders.next(ordered.slot(rows.block, pole)) == NONE;
    return poleMoves(rows, higher)
        .rejoin(pole, searches.own(), 64L + forest.members().size(rows.block) / 32);
  }

  /** Loosens all who relied on a loose vertex alone; gives up if starting afresh is cheaper. */
  private boolean peel(BlockRows rows, long mostToPlace) {
    long affordable = Math.min(mostToPlace, 64L + forest.members().size(rows.block) / 4);
    longCascade = context.tuning().grain(LONG_CASCADE);
    int seedsLeft = unannounced.size();
    for (int peeled = 0; !unannounced.isEmpty(); peeled++) {
      if (context.tuning().shouldRebuild(peeled, affordable)) {
        return false;
      }
      if (unannounced.size() <= seedsLeft) {
        seedsLeft--;
        cascade = 0;
      }
      announce(rows, unannounced.popInt());
    }
    return true;
  }

  private void announce(BlockRows rows, int vertex) {
    int block = rows.block;
    int[] row = rows.row(vertex);
    int offset = rows.offset(vertex);
    for (int i = rows.degree(vertex) - 1; i >= 0; i--) {
      int neighbor = row[offset + i];
      int slot = loose.contains(neighbor) ? NONE : ordered.slot(block, neighbor);
      if (slot == NONE) {
        continue;
      }
      boolean higher = orders.witness(slot, /* higher= */ true) == vertex;
      if ((higher || orders.witness(slot, /* higher= */ false) == vertex)
          && !ordered.replaceWitness(block, neighbor, higher)) {
        int beyond = orders.beside(slot, higher);
        loosen(block, neighbor);
        if (++cascade >= longCascade) {
          longCascade *= 2;
          widenPole(rows, higher, beyond, 2 * longCascade);
        }
      }
    }
  }

  /** A ball that is much of the block would start a longer cascade at the order's other end. */
  private void widenPole(BlockRows rows, boolean higher, int nearSlot, int count) {
    if (count <= SMALL_BALL + forest.members().size(rows.block) / MEMBERS_FOR_ONE_IN_A_BALL) {
      poleMoves(rows, higher).widen(nearSlot, count);
    }
  }

  private PoleMoves poleMoves(BlockRows rows, boolean higher) {
    return new PoleMoves(ordered, rows, higher, lacking -> loosen(rows.block, lacking));
  }
}
