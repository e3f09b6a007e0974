package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import dev.linchpin.core.internal.analysis.OrderedLists;
import dev.linchpin.core.internal.util.ChangedSet;
import dev.linchpin.core.internal.util.Scratch;
import org.jspecify.annotations.Nullable;

/**
 * The st-orders of all blocks, each with the witnesses of its vertices.
 *
 * <p>A <em>slot</em> is one vertex's place in one block: each vertex has a slot for the block it is
 * a member of, and each block a slot for its head. A bridge's slots hold nothing. The ends of an
 * order are its <em>poles</em>, s and t. 48 bytes a vertex.
 */
final class StOrders extends OrderedLists {
  /** Belongs to no vertex or block; holds a slot while its vertex needs the place. */
  static final int SPARE = 0;

  private static final int LOWER_WITNESS = 2;
  private static final int HIGHER_WITNESS = 3;

  private boolean kept;
  private @Nullable ChangedSet rewitnessed;

  StOrders() {
    super(/* extraFields= */ 2);
  }

  static int memberSlot(int vertex) {
    return 2 * vertex + 2;
  }

  static int headSlot(int block) {
    return 2 * block + 3;
  }

  static boolean isHeadSlot(int slot) {
    return slot % 2 == 1;
  }

  /** The vertex of a member slot, or the block of a head slot. */
  static int owner(int slot) {
    return slot / 2 - 1;
  }

  /** While orders are not kept there are no slots. */
  boolean areKept() {
    return kept;
  }

  /** After orders are taken up, every block must be placed anew. */
  void keep(boolean keep) {
    kept = keep;
    if (!keep && capacity() > 0) {
      ranks = new long[0];
      fields = new int[0];
    }
  }

  /** Makes room for the slots of vertices and blocks below this number. */
  void grow(int capacity) {
    reserve(kept ? memberSlot(capacity) : 0);
  }

  boolean isDetached(int slot) {
    return ranks[slot] == UNLISTED;
  }

  boolean arePoles(int a, int b) {
    return Math.abs(ranks[a] - ranks[b]) == LAST_RANK;
  }

  /** The slot right beside this one, on one side. */
  int beside(int slot, boolean higher) {
    return higher ? next(slot) : previous(slot);
  }

  /** A neighbouring vertex on one side. */
  int witness(int slot, boolean higher) {
    return fields[stride * slot + (higher ? HIGHER_WITNESS : LOWER_WITNESS)];
  }

  void setWitness(int slot, boolean higher, int vertex) {
    fields[stride * slot + (higher ? HIGHER_WITNESS : LOWER_WITNESS)] = vertex;
    if (rewitnessed != null) {
      rewitnessed.add(slot);
    }
  }

  /** The slots that get another witness from now on. */
  ChangedSet watch() {
    rewitnessed = new ChangedSet();
    return rewitnessed;
  }

  /** Ahead of placing every vertex anew. */
  void touchAll() {
    if (rewitnessed != null) {
      rewitnessed.addAll();
    }
  }

  /** Starts a block's order, with its head and one member as the poles. */
  void begin(int block, int head, int member) {
    if (headSlot(block) >= capacity()) {
      grow(Scratch.larger(capacity() / 2, block + 1));
    }
    int low = headSlot(block);
    int high = memberSlot(member);
    start(low, high);
    setWitness(low, /* higher= */ false, NONE);
    setWitness(low, /* higher= */ true, member);
    setWitness(high, /* higher= */ false, head);
    setWitness(high, /* higher= */ true, NONE);
  }

  /** Marks a slot detached whose order, if it had one, is given up whole. */
  void abandon(int slot) {
    ranks[slot] = UNLISTED;
  }

  /** Gives one slot's place and witnesses to another. */
  void move(int from, int to) {
    ranks[to] = ranks[from];
    if (!isDetached(from)) {
      link(previous(from), to, next(from));
      setWitness(to, /* higher= */ false, witness(from, /* higher= */ false));
      setWitness(to, /* higher= */ true, witness(from, /* higher= */ true));
    }
  }
}
