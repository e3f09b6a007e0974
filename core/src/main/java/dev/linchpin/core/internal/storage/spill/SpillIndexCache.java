package dev.linchpin.core.internal.storage.spill;

import static dev.linchpin.core.internal.adjacency.VertexIds.NONE;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;

/**
 * A cache of the index, at 4 bytes a key: a record's number and a few bits of the key's hash. So it
 * covers twenty times the ids that the same heap would hold as components. An entry may be wrong,
 * which costs one needless load.
 */
final class SpillIndexCache {
  private static final int WAYS = 8;
  // Pages, since the collector would need one array's whole length free.
  private static final int PAGE = 1 << 16;
  private static final int FEWEST_CHECK_BITS = 6;

  private final int[][] pages;
  private final long buckets;
  // An entry is the bits that check its key, and below them its record's number plus one.
  private int recordMask = (1 << 10) - 1;

  SpillIndexCache(long bytes) {
    buckets = Math.max(1, Math.min(1 << 30, bytes / (Integer.BYTES * WAYS)));
    pages = new int[(int) ((buckets * WAYS + PAGE - 1) / PAGE)][];
    Arrays.setAll(pages, i -> new int[(int) Math.min(PAGE, buckets * WAYS - (long) i * PAGE)]);
  }

  /** A record that may have the key, or {@code NONE}. */
  int get(long key) {
    long hash = HashCommon.murmurHash3(~key);
    int[] page = pageOf(hash);
    for (int at = startOf(hash), end = at + WAYS; at < end; at++) {
      if (page[at] != 0 && matches(page[at], hash)) {
        return (page[at] & recordMask) - 1;
      }
    }
    return NONE;
  }

  void put(long key, int record) {
    if (record >= recordMask && !widenFor(record)) {
      return;
    }
    long hash = HashCommon.murmurHash3(~key);
    int[] page = pageOf(hash);
    int start = startOf(hash);
    int way = 0;
    while (way < WAYS && page[start + way] != 0 && !matches(page[start + way], hash)) {
      way++;
    }
    page[start + (way < WAYS ? way : record % WAYS)] = ((int) hash & ~recordMask) | (record + 1);
  }

  long heapBytes() {
    return buckets * WAYS * Integer.BYTES;
  }

  /** Takes bits from the checks of all entries; false if that would leave too few. */
  private boolean widenFor(int record) {
    int spare = Integer.numberOfLeadingZeros(record + 1);
    if (spare < FEWEST_CHECK_BITS) {
      return false;
    }
    int taken = (-1 >>> spare) & ~recordMask;
    for (int[] page : pages) {
      Arrays.setAll(page, at -> page[at] & ~taken);
    }
    recordMask |= taken;
    return true;
  }

  private boolean matches(int entry, long hash) {
    return ((entry ^ (int) hash) & ~recordMask) == 0;
  }

  private int[] pageOf(long hash) {
    return pages[(int) (firstSlot(hash) / PAGE)];
  }

  private int startOf(long hash) {
    return (int) (firstSlot(hash) % PAGE);
  }

  private long firstSlot(long hash) {
    return (((hash >>> 32) * buckets) >>> 32) * WAYS;
  }
}
