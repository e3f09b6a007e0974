package dev.linchpin.core.internal.adjacency;

import static dev.linchpin.core.internal.adjacency.VertexLocations.NONE;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.IdColumn;
import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.util.Prefetch;
import dev.linchpin.core.internal.spi.util.SizeLimitError;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;

/**
 * The ids of all vertices, and the {@link VertexLocations location} of each. Look-ups take constant
 * time, and are safe from many threads while nothing is changed.
 *
 * <p>Numbers that are small beside the count of vertices index a plain table. An id that is an
 * entry of the store has its location in that entry, and is found through a linear-probing table
 * whose slots hold its hash and its ref. So a look-up reads one slot and one entry, and growth
 * reads no entry at all. A UUID takes 48 bytes, and 11 to 21 for its slot.
 */
public final class VertexDirectory {
  private static final int TABLE_SLOTS_PER_VERTEX = 8;
  private static final int FOUND_AT_ONCE = 128;
  private static final int MOST_SLOTS = 1 << 30;

  private final IdStore ids = new IdStore();
  private final Int2IntOpenHashMap beyondTable = new Int2IntOpenHashMap(0);
  private int[] table = {};
  // An entry's ref is negative, so an empty slot is 0.
  private long[] slots = new long[2];
  private int entries;
  private int count;

  /**
   * A vertex's ref and location; the ref means nothing if the location is {@link
   * VertexLocations#NONE}.
   */
  public record Found(int ref, int location) {}

  /** No ids yet. */
  public VertexDirectory() {
    beyondTable.defaultReturnValue(NONE);
  }

  /** The store that this directory's refs belong to. */
  public IdStore ids() {
    return ids;
  }

  /** The number of vertices, wherever they are. */
  public int count() {
    return count;
  }

  /** The vertex with this id. */
  public Found find(long id) {
    if (id >>> 31 == 0) {
      return new Found((int) id, locationOf((int) id));
    }
    IdStore sought = new IdStore();
    return find(sought, sought.add(id));
  }

  /** The vertex with this id. */
  public Found find(String id) {
    IdStore sought = new IdStore();
    return find(sought, sought.add(id));
  }

  /** The location of the vertex with this ref. */
  public int locationOf(int ref) {
    return ref < 0 ? ids.attached(ref) : ref < table.length ? table[ref] : beyondTable.get(ref);
  }

  /** Gives a vertex another location. */
  public void move(int ref, int location) {
    if (ref < 0) {
      ids.attach(ref, location);
    } else if (ref < table.length) {
      table[ref] = location;
    } else {
      beyondTable.put(ref, location);
    }
  }

  /** Forgets a vertex's id. */
  public void remove(int ref) {
    count--;
    if (ref < 0) {
      vacate(slotOf(ids.hash(ref), ids, ref));
      ids.remove(ref);
    } else if (ref < table.length) {
      table[ref] = NONE;
    } else {
      beyondTable.remove(ref);
    }
  }

  /** The vertex with an id of another store. If there is none, it is made, at this location. */
  public Found findOrAdd(IdStore from, int fromRef, int location) {
    if (fromRef >= 0) {
      if (locationOf(fromRef) == NONE) {
        count++;
        coverIfDense(fromRef);
        move(fromRef, location);
      }
      return new Found(fromRef, locationOf(fromRef));
    }
    int hash = from.hash(fromRef);
    int slot = slotOf(hash, from, fromRef);
    int ref = (int) slots[slot];
    if (ref == 0) {
      ref = ids.add(from, fromRef);
      occupy(slot, hash, ref, location);
    }
    return new Found(ref, ids.attached(ref));
  }

  /** The vertex with an id of another store. */
  public Found find(IdStore from, int fromRef) {
    int ref = fromRef >= 0 ? fromRef : (int) slots[slotOf(from.hash(fromRef), from, fromRef)];
    return new Found(ref, fromRef < 0 && ref == 0 ? NONE : locationOf(ref));
  }

  /**
   * Finds the ids of a column, and writes their refs and locations at the same indexes. The slots
   * of many ids are read in one loop and their entries in the next, so that the cache misses
   * overlap.
   */
  public void findAll(
      IdStore from, IdColumn column, int start, int end, int[] refs, int[] locations) {
    if (from.hasNoEntry()) {
      for (int i = start; i < end; i++) {
        refs[i] = column.ref(i);
        locations[i] = locationOf(refs[i]);
      }
      return;
    }
    int[] hashes = locations;
    int sum = 0;
    for (int first = start; first < end; first += FOUND_AT_ONCE) {
      int last = Math.min(end, first + FOUND_AT_ONCE);
      for (int i = first; i < last; i++) {
        hashes[i] = column.ref(i) < 0 ? from.hash(column.ref(i)) : 0;
      }
      for (int i = first; i < last; i++) {
        sum += (int) slots[home(hashes[i])];
      }
      for (int i = first; i < last; i++) {
        refs[i] = column.ref(i) < 0 ? (int) slots[nextWithHash(home(hashes[i]), hashes[i])] : 0;
      }
      ids.prefetch(refs, first, last);
      for (int i = first; i < last; i++) {
        int sought = column.ref(i);
        if (refs[i] != 0 && !ids.matches(refs[i], from, sought)) {
          refs[i] = (int) slots[slotOf(hashes[i], from, sought)];
        }
        refs[i] = sought >= 0 ? sought : refs[i];
        locations[i] = sought < 0 && refs[i] == 0 ? NONE : locationOf(refs[i]);
      }
    }
    Prefetch.keep(sum);
  }

  /** Enters ids that are in its store already, all at this location. False unless all are new. */
  public boolean index(int[] refs, int location) {
    int before = count;
    long stored = entries + Arrays.stream(refs).filter(ref -> ref < 0).count();
    while (isCrowded(stored)) {
      growSlots();
    }
    int[] hashes = new int[FOUND_AT_ONCE];
    for (int first = 0; first < refs.length; first += FOUND_AT_ONCE) {
      int size = Math.min(FOUND_AT_ONCE, refs.length - first);
      for (int i = 0; i < size; i++) {
        hashes[i] = refs[first + i] < 0 ? ids.hash(refs[first + i]) : 0;
      }
      int sum = 0;
      for (int i = 0; i < size; i++) {
        sum += (int) slots[home(hashes[i])];
      }
      Prefetch.keep(sum);
      for (int i = 0; i < size; i++) {
        int ref = refs[first + i];
        if (ref >= 0) {
          findOrAdd(ids, ref, location);
        } else if (slots[slotOf(hashes[i], ids, ref)] == 0) {
          occupy(slotOf(hashes[i], ids, ref), hashes[i], ref, location);
        }
      }
    }
    return count - before == refs.length;
  }

  /** Draws one change's ends in two directories into the cache, so that the misses overlap. */
  public static void prefetchEnds(
      ChangeColumns changes, int row, VertexDirectory one, VertexDirectory other) {
    int source = changes.sources().ref(row);
    int target = changes.targets().ref(row);
    if (source >= 0 || target >= 0) {
      return;
    }
    int sourceHash = changes.ids().hash(source);
    int targetHash = changes.ids().hash(target);
    int[] refs = {
      (int) one.slots[one.home(sourceHash)], (int) one.slots[one.home(targetHash)],
      (int) other.slots[other.home(sourceHash)], (int) other.slots[other.home(targetHash)]
    };
    one.ids.prefetch(refs, 0, 2);
    other.ids.prefetch(refs, 2, 4);
  }

  public long estimatedBytes() {
    return ids.bytes() + 8L * slots.length + 4L * table.length + 16L * beyondTable.size();
  }

  private void occupy(int slot, int hash, int ref, int location) {
    ids.attach(ref, location);
    slots[slot] = (long) hash << 32 | Integer.toUnsignedLong(ref);
    count++;
    if (isCrowded(++entries)) {
      growSlots();
    }
  }

  private boolean isCrowded(long taken) {
    return taken > slots.length - slots.length / 4 - 1;
  }

  /** The slot that holds an id, or else the empty one where it belongs. */
  private int slotOf(int hash, IdStore from, int fromRef) {
    int slot = nextWithHash(home(hash), hash);
    while (slots[slot] != 0 && !ids.matches((int) slots[slot], from, fromRef)) {
      slot = nextWithHash((slot + 1) & (slots.length - 1), hash);
    }
    return slot;
  }

  private int nextWithHash(int from, int hash) {
    int slot = from;
    while ((int) (slots[slot] >>> 32) != hash && slots[slot] != 0) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  /** The hash's highest bits, so that growth goes through both tables in order. */
  private int home(int hash) {
    return (int) ((Integer.toUnsignedLong(hash) * slots.length) >>> 32);
  }

  private void vacate(int slot) {
    int mask = slots.length - 1;
    int hole = slot;
    for (int at = (hole + 1) & mask; slots[at] != 0; at = (at + 1) & mask) {
      if (((at - home((int) (slots[at] >>> 32))) & mask) >= ((at - hole) & mask)) {
        slots[hole] = slots[at];
        hole = at;
      }
    }
    slots[hole] = 0;
    entries--;
  }

  private void growSlots() {
    if (slots.length == MOST_SLOTS) {
      throw new SizeLimitError("the heap can have " + entries + " ids of a graph");
    }
    long[] old = slots;
    slots = new long[2 * old.length];
    for (long taken : old) {
      if (taken != 0) {
        int slot = home((int) (taken >>> 32));
        while (slots[slot] != 0) {
          slot = (slot + 1) & (slots.length - 1);
        }
        slots[slot] = taken;
      }
    }
  }

  private void coverIfDense(int id) {
    if (id < table.length || id >= Math.min(1 << 29, (long) TABLE_SLOTS_PER_VERTEX * count)) {
      return;
    }
    table = Scratch.grow(table, Math.max(id + 1, 2 * table.length), NONE);
    if (!beyondTable.isEmpty()) {
      for (int other : beyondTable.keySet().toIntArray()) {
        if (other < table.length) {
          table[other] = beyondTable.remove(other);
        }
      }
    }
  }
}
