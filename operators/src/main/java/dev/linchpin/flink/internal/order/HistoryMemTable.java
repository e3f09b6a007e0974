package dev.linchpin.flink.internal.order;

import dev.linchpin.core.internal.spi.util.Prefetch;
import it.unimi.dsi.fastutil.io.FastByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.Predicate;

/**
 * Entries on the heap, in the order in which they were added, with a hash index that is brought up
 * to date only when it is asked for. Each entry follows the link to the next of its bucket, and is
 * known by its offset. The index drops the entries that later ones replace.
 */
final class HistoryMemTable {
  private static final int LINK = Integer.BYTES;
  private static final int END = 0;
  // An edge with a long past must not slow down the others in its bucket.
  private static final int MOST_COMPARED = 16;
  private static final int PREFETCHED_AT_ONCE = 64;

  private final int sharedBits;
  private ByteBuffer entries = HistoryEntryCodec.wrap(new byte[0]);
  private int[] buckets = {};
  private int[] heads = {};
  private int bucketBits;
  private int count;
  private int indexedUpTo;
  private int linked;

  /** For entries whose {@link HistoryKey#spread}s all start with the same so many bits. */
  HistoryMemTable(int sharedBits) {
    this.sharedBits = sharedBits;
  }

  ByteBuffer bytes() {
    return entries;
  }

  /** Where the next entry will go. */
  int end() {
    return entries.position();
  }

  long heapBytes() {
    return entries.capacity() + (long) Integer.BYTES * buckets.length;
  }

  boolean isIndexed() {
    return indexedUpTo > 0;
  }

  /** Roughly what the entries in the index take, without the links. */
  long indexedBytes() {
    return count == 0 ? 0 : (long) linked * Math.min(end() / count - LINK, 1024);
  }

  /** Returns its length. */
  int add(HistoryEntry entry) {
    int start = begin(HistoryEntryCodec.longest(entry));
    HistoryEntryCodec.write(entry, entries);
    return end() - start;
  }

  void add(ByteBuffer from, int at) {
    int length = HistoryEntryCodec.length(from, at);
    begin(length);
    entries.put(end(), from, at, length).position(end() + length);
  }

  /** Keeps the arrays. */
  void clear() {
    entries.clear();
    Arrays.fill(buckets, END);
    count = 0;
    indexedUpTo = 0;
    linked = 0;
  }

  /** Gives each entry that was added since this was the {@link #end}. */
  void forEachSince(int end, IntConsumer action) {
    for (int at = end + LINK; at < end(); at += HistoryEntryCodec.length(entries, at) + LINK) {
      action.accept(at);
    }
  }

  /** All entries in the order in which they were added, without the links. */
  byte[] toPage() {
    FastByteArrayOutputStream page = new FastByteArrayOutputStream();
    forEachSince(0, at -> HistoryEntryCodec.copy(entries, at, page));
    return HistoryEntryCodec.take(page);
  }

  void index(boolean anySequential) {
    if (count > buckets.length) {
      bucketBits = Math.min(30, Integer.SIZE + 1 - Integer.numberOfLeadingZeros(count));
      buckets = new int[1 << bucketBits];
      heads = new int[Math.min(count, PREFETCHED_AT_ONCE)];
      indexedUpTo = 0;
      linked = 0;
    }
    while (indexedUpTo < end()) {
      int upTo = prefetchNext();
      for (int at = indexedUpTo + LINK;
          at < upTo;
          at += HistoryEntryCodec.length(entries, at) + LINK) {
        link(at, anySequential);
      }
      indexedUpTo = upTo;
    }
  }

  /** Shows a key's indexed entries, the last added first. Returns false once the visitor has. */
  boolean visit(HistoryKey key, Predicate<HistoryEntry> visitor) {
    for (int at = count == 0 ? END : buckets[bucketOf(key.spread())]; at != END; at = next(at)) {
      if (HistoryEntryCodec.hasKey(entries, at, key.first(), key.second())
          && !visitor.test(HistoryEntryCodec.read(entries, at))) {
        return false;
      }
    }
    return true;
  }

  /**
   * Gives the indexed entries of one of 2^bits equal parts, those of a key the last added first.
   */
  void forEachOfPart(int part, int bits, IntConsumer action) {
    int from = (int) (((long) part * buckets.length) >> bits);
    int to = (int) (((part + 1L) * buckets.length) >> bits);
    int sum = 0;
    for (int bucket = from; bucket < to; bucket++) {
      sum += prefetch(buckets[bucket]);
    }
    Prefetch.keep(sum);
    for (int bucket = from; bucket < to; bucket++) {
      for (int at = buckets[bucket]; at != END; at = next(at)) {
        action.accept(at);
      }
    }
  }

  private int begin(int length) {
    if (entries.remaining() < LINK + length) {
      int end = end();
      long capacity = Math.max(end + end / 2L, (long) end + LINK + length);
      entries = HistoryEntryCodec.wrap(new byte[Math.toIntExact(capacity)]).put(entries.flip());
    }
    count++;
    return entries.putInt(END).position();
  }

  /** Reads what linking the next few entries will, so that the cache misses overlap. */
  private int prefetchNext() {
    int upTo = indexedUpTo;
    int count = 0;
    for (; upTo < end() && count < heads.length; count++) {
      heads[count] = bucketOf(HistoryEntryCodec.spread(entries, upTo + LINK));
      upTo += LINK + HistoryEntryCodec.length(entries, upTo + LINK);
    }
    for (int i = 0; i < count; i++) {
      heads[i] = buckets[heads[i]];
    }
    int sum = 0;
    for (int i = 0; i < count; i++) {
      sum += prefetch(heads[i]);
    }
    Prefetch.keep(sum);
    return upTo;
  }

  /** An entry mostly lies in two cache lines. */
  private int prefetch(int at) {
    return entries.get(at) + entries.get(at + HistoryEntryCodec.FIXED - 1);
  }

  private void link(int at, boolean anySequential) {
    int bucket = bucketOf(HistoryEntryCodec.spread(entries, at));
    int compared = HistoryEntryCodec.isReplaceable(entries, at) ? 0 : MOST_COMPARED;
    for (int previous = END, other = buckets[bucket];
        other != END && compared++ < MOST_COMPARED;
        previous = other, other = next(other)) {
      if (!HistoryEntryCodec.areAlike(entries, at, other)) {
        continue;
      }
      if (HistoryEntryCodec.surelyFollows(entries, other, at, anySequential)) {
        return;
      }
      if (HistoryEntryCodec.surelyFollows(entries, at, other, anySequential)) {
        if (previous == END) {
          buckets[bucket] = next(other);
        } else {
          entries.putInt(previous - LINK, next(other));
        }
        linked--;
        break;
      }
    }
    entries.putInt(at - LINK, buckets[bucket]);
    buckets[bucket] = at;
    linked++;
  }

  private int next(int at) {
    return entries.getInt(at - LINK);
  }

  private int bucketOf(long spread) {
    return (int) (spread << sharedBits >>> (Long.SIZE - bucketBits));
  }
}
