package dev.linchpin.core.internal.concurrent;

import dev.linchpin.core.internal.util.SizeLimits;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * A map from a vertex's key, a {@link Long} or a {@link String}, to its {@link VertexGroups}, for
 * one writer and many readers that never wait. A reader may get any ids for a key that is being
 * written.
 *
 * <p>Numbers lie beside their ids in a linear-probing array, so a look-up is one cache miss. No key
 * ever moves in an array: a removed one stays as absent until the array is replaced.
 */
final class IdTable {
  private static final int STRIDE = 3;
  private static final int COMPONENT = 0;
  private static final int SCC = 1;
  private static final int KEY = 2;
  private static final int LEAST_SLOTS = 8;

  /** Component ids are stored raised by this, so that zero marks a free slot. */
  private static final long RAISE = 1 - VertexGroups.NONE;

  private final ConcurrentHashMap<Object, VertexGroups> byText = new ConcurrentHashMap<>();
  private volatile AtomicLongArray byNumber = new AtomicLongArray(STRIDE * LEAST_SLOTS);
  private int usedSlots;

  VertexGroups get(Object key) {
    if (!(key instanceof Long number)) {
      return byText.getOrDefault(key, VertexGroups.ABSENT);
    }
    AtomicLongArray slots = byNumber;
    int at = find(slots, number);
    return at < 0 ? VertexGroups.ABSENT : idsAt(slots, at);
  }

  void put(Object key, VertexGroups ids) {
    if (key instanceof Long number) {
      put(byNumber, number, ids);
      if (usedSlots > slotCount(byNumber) / 4 * 3) {
        rehash();
      }
    } else if (ids.isAbsent()) {
      byText.remove(key);
    } else {
      byText.put(key, ids);
    }
  }

  private void put(AtomicLongArray slots, long number, VertexGroups ids) {
    int at = find(slots, number);
    if (at < 0) {
      at = ~at;
      usedSlots++;
      slots.setRelease(at + KEY, number);
    }
    slots.setRelease(at + SCC, ids.scc());
    slots.setRelease(at + COMPONENT, ids.component() + RAISE);
  }

  private void rehash() {
    AtomicLongArray old = byNumber;
    int present = 0;
    for (int at = 0; at < old.length(); at += STRIDE) {
      present += isPresent(old, at) ? 1 : 0;
    }
    int count = HashCommon.nextPowerOfTwo(Math.max(LEAST_SLOTS, 2 * present));
    AtomicLongArray slots = new AtomicLongArray(SizeLimits.length(STRIDE, count));
    usedSlots = 0;
    for (int at = 0; at < old.length(); at += STRIDE) {
      if (isPresent(old, at)) {
        put(slots, old.get(at + KEY), idsAt(old, at));
      }
    }
    byNumber = slots;
  }

  /** Where a number is, or the complement of the free place where it would go. */
  private static int find(AtomicLongArray slots, long number) {
    int mask = slotCount(slots) - 1;
    for (int slot = (int) HashCommon.mix(number) & mask; ; slot = (slot + 1) & mask) {
      int at = STRIDE * slot;
      if (slots.get(at + COMPONENT) == 0) {
        return ~at;
      }
      if (slots.get(at + KEY) == number) {
        return at;
      }
    }
  }

  private static boolean isPresent(AtomicLongArray slots, int at) {
    return slots.get(at + COMPONENT) >= RAISE;
  }

  private static VertexGroups idsAt(AtomicLongArray slots, int at) {
    return new VertexGroups(slots.get(at + COMPONENT) - RAISE, slots.get(at + SCC));
  }

  private static int slotCount(AtomicLongArray slots) {
    return slots.length() / STRIDE;
  }
}
