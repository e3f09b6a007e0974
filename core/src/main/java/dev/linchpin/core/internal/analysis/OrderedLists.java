package dev.linchpin.core.internal.analysis;

import dev.linchpin.core.internal.util.SizeLimits;
import java.util.Arrays;

/**
 * Doubly linked lists of numbered slots, with ranks that tell in constant time which of two slots
 * comes first. When new slots find no room between two ranks, their neighbours are spread out too,
 * which takes O(log n) amortized time (Dietz and Sleator's list labelling). 16 bytes a slot.
 */
public abstract class OrderedLists {
  /** No slot. */
  public static final int NONE = -1;

  /** The rank of a slot that is out of its list. Ranks in a list are not negative. */
  public static final long UNLISTED = -1;

  /** The rank of a list's last slot; that of its first is 0. */
  protected static final long LAST_RANK = 1L << 62;

  private static final long UNRANKED = -2;
  private static final int PREVIOUS = 0;
  private static final int NEXT = 1;

  // A slot's fields lie side by side: its two links, and then those of the subclass.
  protected final int stride;
  protected int[] fields = {};
  protected long[] ranks = {};

  protected OrderedLists(int extraFields) {
    stride = 2 + extraFields;
  }

  protected final int capacity() {
    return ranks.length;
  }

  protected final void reserve(int slots) {
    if (slots > ranks.length) {
      fields = Arrays.copyOf(fields, SizeLimits.length(stride, slots));
      ranks = Arrays.copyOf(ranks, slots);
    }
  }

  /** Starts a list with its two ends, between which all other slots go. */
  protected final void start(int first, int last) {
    ranks[first] = 0;
    ranks[last] = LAST_RANK;
    link(NONE, first, last);
    link(first, last, NONE);
  }

  public final long rank(int slot) {
    return ranks[slot];
  }

  public final int previous(int slot) {
    return fields[stride * slot + PREVIOUS];
  }

  public final int next(int slot) {
    return fields[stride * slot + NEXT];
  }

  /** Puts a slot right beside another, between the ends. It has no rank until {@link #rankRun}. */
  public final void place(int slot, int beside, boolean after) {
    ranks[slot] = UNRANKED;
    link(after ? beside : previous(beside), slot, after ? next(beside) : beside);
  }

  /** Ranks the run of placed slots that this one is in, unless that is done. */
  public final void rankRun(int slot) {
    if (ranks[slot] != UNRANKED) {
      return;
    }
    int low = previous(slot);
    int high = next(slot);
    long gaps = 2;
    for (; ranks[low] == UNRANKED; gaps++) {
      low = previous(low);
    }
    for (; ranks[high] == UNRANKED; gaps++) {
      high = next(high);
    }
    while (ranks[high] - ranks[low] < gaps * gaps) {
      if (previous(low) != NONE) {
        low = previous(low);
        gaps++;
      }
      if (next(high) != NONE) {
        high = next(high);
        gaps++;
      }
    }
    long step = (ranks[high] - ranks[low]) / gaps;
    long rank = ranks[low];
    for (int at = next(low); at != high; at = next(at)) {
      rank += step;
      ranks[at] = rank;
    }
  }

  /** Takes a slot, which is neither end, out of its list. */
  public final void remove(int slot) {
    fields[stride * previous(slot) + NEXT] = next(slot);
    fields[stride * next(slot) + PREVIOUS] = previous(slot);
    ranks[slot] = UNLISTED;
  }

  public final long estimatedBytes() {
    return (8L + 4L * stride) * ranks.length;
  }

  /** Makes a slot the neighbour of two others, either of which may be {@link #NONE}. */
  protected final void link(int previous, int slot, int next) {
    fields[stride * slot + PREVIOUS] = previous;
    fields[stride * slot + NEXT] = next;
    if (previous != NONE) {
      fields[stride * previous + NEXT] = slot;
    }
    if (next != NONE) {
      fields[stride * next + PREVIOUS] = slot;
    }
  }
}
