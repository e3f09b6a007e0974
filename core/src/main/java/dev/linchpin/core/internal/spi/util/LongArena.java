package dev.linchpin.core.internal.spi.util;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.LongToIntFunction;

/**
 * Runs of words in pages, each known by its address. No run is an object, so the collector has
 * nothing to trace, and growth never copies more than one page. A freed run serves the next one of
 * its size. Many threads may read while none allocates.
 */
public final class LongArena {
  private static final int PAGE_BITS = 15;
  private static final int PAGE = 1 << PAGE_BITS;
  private static final int LONGEST_EXACT = 128;
  // Longer runs have so many sizes from one power of two to the next.
  private static final int STEPS = 8;
  private static final int NO_RUN = -1;
  private static final long[][] NO_PAGES = {};
  private static final int[] NO_RUNS = {};

  private final int mostPages;
  private long[][] pages = NO_PAGES;
  private int pageCount;
  // The words taken of the last page.
  private int taken;
  // By size class. A free run's first word is negative, and holds its size and the next free run.
  private int[] freeRuns = NO_RUNS;
  private long capacity;
  private long used;

  /** Addresses will be below 2 to the power of {@code addressBits}. */
  public LongArena(int addressBits) {
    mostPages = 1 << (addressBits - PAGE_BITS);
  }

  /** The array that holds a run. Valid until the next allocation. */
  public long[] page(int address) {
    return pages[address >>> PAGE_BITS];
  }

  /** Where a run begins in its page. */
  public static int offset(int address) {
    return address & (PAGE - 1);
  }

  /** A run with any contents. */
  public int allocate(int words) {
    int size = rounded(words);
    int sizeClass = sizeClass(size);
    int address;
    if (sizeClass < freeRuns.length && freeRuns[sizeClass] != NO_RUN) {
      address = freeRuns[sizeClass];
      freeRuns[sizeClass] = (int) page(address)[offset(address)];
    } else {
      if (pageCount == 0 || taken + size > pages[pageCount - 1].length) {
        extend(size);
      }
      address = (pageCount - 1) << PAGE_BITS | taken;
      taken += size;
    }
    used += size;
    return address;
  }

  /** Gives back a run, with the length that it was allocated with. */
  public void free(int address, int words) {
    int size = rounded(words);
    int sizeClass = sizeClass(size);
    if (sizeClass >= freeRuns.length) {
      int known = freeRuns.length;
      freeRuns = Arrays.copyOf(freeRuns, sizeClass + 1);
      Arrays.fill(freeRuns, known, freeRuns.length, NO_RUN);
    }
    page(address)[offset(address)] =
        Long.MIN_VALUE | (long) size << 32 | Integer.toUnsignedLong(freeRuns[sizeClass]);
    freeRuns[sizeClass] = address;
    used -= size;
  }

  /**
   * Names each run in use, by address, in an arena that was never cleared.
   *
   * @param length tells a run's length from its first word, which must be positive
   */
  public void forEach(LongToIntFunction length, IntConsumer action) {
    for (int number = 0; number < pageCount; number++) {
      long[] page = pages[number];
      for (int at = 0; at < page.length && page[at] != 0; ) {
        long first = page[at];
        if (first > 0) {
          action.accept(number << PAGE_BITS | at);
        }
        at += first > 0 ? rounded(length.applyAsInt(first)) : (int) (first << 1 >>> 33);
      }
    }
  }

  /** Frees every run, and keeps the first page. */
  public void clear() {
    boolean keeps = pageCount > 0 && pages[0].length <= PAGE;
    pageCount = keeps ? 1 : 0;
    pages = pages.length == pageCount ? pages : Arrays.copyOf(pages, pageCount);
    capacity = keeps ? pages[0].length : 0;
    freeRuns = NO_RUNS;
    taken = 0;
    used = 0;
  }

  /** The heap that the pages take. */
  public long bytes() {
    return Long.BYTES * capacity;
  }

  /** The part of that which is in runs. */
  public long usedBytes() {
    return Long.BYTES * used;
  }

  private void extend(int size) {
    if (pageCount == 1 && taken + size <= PAGE) {
      pages[0] = Arrays.copyOf(pages[0], Math.min(PAGE, Math.max(taken + size, 2 * taken)));
      capacity = pages[0].length;
      return;
    }
    if (pageCount == mostPages) {
      throw new SizeLimitError(
          "the ids, or the small components, that are on the heap can take " + bytes() + " bytes");
    }
    if (pageCount == pages.length) {
      pages = Arrays.copyOf(pages, 2 * pageCount + 1);
    }
    // A run that is longer than a page has one to itself.
    pages[pageCount] = new long[pageCount == 0 ? size : Math.max(size, PAGE)];
    capacity += pages[pageCount++].length;
    taken = 0;
  }

  private static int rounded(int words) {
    return words <= LONGEST_EXACT
        ? words
        : (((words - 1) >> stepBits(words)) + 1) << stepBits(words);
  }

  private static int sizeClass(int size) {
    return size <= LONGEST_EXACT
        ? size
        : LONGEST_EXACT + STEPS * stepBits(size) + (size >> stepBits(size));
  }

  private static int stepBits(int words) {
    return Integer.numberOfTrailingZeros(Integer.highestOneBit(words - 1) / STEPS);
  }
}
