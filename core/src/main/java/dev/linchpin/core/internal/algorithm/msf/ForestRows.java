package dev.linchpin.core.internal.algorithm.msf;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.BitSet;

/**
 * Up to four of each vertex's neighbours in the forest. A {@link RegionRelabeler} walks the forest
 * by them. A search asks of nearly every link whether it is a forest edge, and finds that here,
 * near what it read last, where a hash table would miss the cache.
 */
final class ForestRows {
  static final int SLOTS = 4;

  // A slot holds the exclusive or of the two ends, which is never 0, as a free one is.
  private int[] slots = {};
  private final Int2IntOpenHashMap unlisted = new Int2IntOpenHashMap(0);
  private final BitSet hasUnlisted = new BitSet(0);

  void grow(int capacity) {
    slots = IntArrays.ensureCapacity(slots, SLOTS * capacity);
  }

  boolean lists(int vertex, int neighbor) {
    int at = SLOTS * vertex;
    int ends = vertex ^ neighbor;
    int one = Math.min(slots[at] ^ ends, slots[at + 1] ^ ends);
    return Math.min(one, Math.min(slots[at + 2] ^ ends, slots[at + 3] ^ ends)) == 0;
  }

  /** Whether the vertex has no neighbour but those listed. */
  boolean listsAll(int vertex) {
    return !hasUnlisted.get(vertex);
  }

  /** The vertex itself, where the slot is free. */
  int neighborOrSelf(int vertex, int slot) {
    return vertex ^ slots[SLOTS * vertex + slot];
  }

  void add(int vertex, int neighbor) {
    if (!replace(vertex, 0, vertex ^ neighbor)) {
      unlisted.addTo(vertex, 1);
      hasUnlisted.set(vertex);
    }
  }

  void remove(int vertex, int neighbor) {
    if (!replace(vertex, vertex ^ neighbor, 0) && unlisted.addTo(vertex, -1) == 1) {
      unlisted.remove(vertex);
      hasUnlisted.clear(vertex);
    }
  }

  long bytes() {
    return 4L * slots.length + 16L * unlisted.size() + hasUnlisted.size() / 8;
  }

  private boolean replace(int vertex, int old, int now) {
    for (int at = SLOTS * vertex; at < SLOTS * vertex + SLOTS; at++) {
      if (slots[at] == old) {
        slots[at] = now;
        return true;
      }
    }
    return false;
  }
}
