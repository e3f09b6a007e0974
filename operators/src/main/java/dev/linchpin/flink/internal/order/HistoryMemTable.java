package dev.linchpin.flink.internal.order;

import dev.linchpin.core.internal.spi.util.Prefetch;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.Predicate;

/**
 * Notes on the heap, in the order in which they were added, with a hash index that is brought up to
 * date only when it is asked for. Each note follows the link to the next of its bucket, and is
 * known by its offset. The index drops the notes that later ones replace.
 */
final class HistoryMemTable {
  private static final int LINK = Integer.BYTES;
  private static final int END = 0;
  // An edge with a long past must not slow down the others in its bucket.
  private static final int MOST_COMPARED = 16;
  private static final int WARMED_AT_ONCE = 64;

  private final int sharedBits;
  private ByteBuffer notes = HistoryEntryCodec.wrap(new byte[0]);
  private int[] buckets = {};
  private int[] heads = {};
  private int bucketBits;
  private int count;
  private int indexedUpTo;
  private int linked;

  /** For notes whose {@link HistoryKey#spread}s all start with the same so many bits. */
  HistoryMemTable(int sharedBits) {
    this.sharedBits = sharedBits;
  }

  ByteBuffer bytes() {
    return notes;
  }

  /** Where the next note will go. */
  int end() {
    return notes.position();
  }

  long heapBytes() {
    return notes.capacity() + (long) Integer.BYTES * buckets.length;
  }

  boolean isIndexed() {
    return indexedUpTo > 0;
  }

  /** Roughly what the notes in the index take, without the links. */
  long indexedBytes() {
    return count == 0 ? 0 : (long) linked * Math.min(end() / count - LINK, 1024);
  }

  /** Returns its length. */
  int add(HistoryEntry note) {
    int start = begin(HistoryEntryCodec.longest(note));
    HistoryEntryCodec.write(note, notes);
    return end() - start;
  }

  void add(ByteBuffer from, int at) {
    int length = HistoryEntryCodec.length(from, at);
    begin(length);
    notes.put(end(), from, at, length).position(end() + length);
  }

  /** Keeps the arrays. */
  void clear() {
    notes.clear();
    Arrays.fill(buckets, END);
    count = 0;
    indexedUpTo = 0;
    linked = 0;
  }

  /** Gives each note that was added since this was the {@link #end}. */
  void forEachSince(int end, IntConsumer action) {
    for (int at = end + LINK; at < end(); at += HistoryEntryCodec.length(notes, at) + LINK) {
      action.accept(at);
    }
  }

  /** All notes in the order in which they were added, without the links. */
  byte[] toPage() {
    PageBuffer page = new PageBuffer();
    forEachSince(0, at -> page.add(notes, at));
    return page.take();
  }

  void index(boolean anySequential) {
    if (count > buckets.length) {
      bucketBits = Math.min(30, Integer.SIZE + 1 - Integer.numberOfLeadingZeros(count));
      buckets = new int[1 << bucketBits];
      heads = new int[Math.min(count, WARMED_AT_ONCE)];
      indexedUpTo = 0;
      linked = 0;
    }
    while (indexedUpTo < end()) {
      int upTo = warmNext();
      for (int at = indexedUpTo + LINK;
          at < upTo;
          at += HistoryEntryCodec.length(notes, at) + LINK) {
        link(at, anySequential);
      }
      indexedUpTo = upTo;
    }
  }

  /** Shows a key's indexed notes, the last added first. Returns false once the visitor has. */
  boolean visit(HistoryKey key, Predicate<HistoryEntry> visitor) {
    for (int at = count == 0 ? END : buckets[bucketOf(key.spread())]; at != END; at = next(at)) {
      if (HistoryEntryCodec.hasKey(notes, at, key.first(), key.second())
          && !visitor.test(HistoryEntryCodec.read(notes, at))) {
        return false;
      }
    }
    return true;
  }

  /** Gives the indexed notes of one of 2^bits equal parts, those of a key the last added first. */
  void forEachOfPart(int part, int bits, IntConsumer action) {
    int from = (int) (((long) part * buckets.length) >> bits);
    int to = (int) (((part + 1L) * buckets.length) >> bits);
    int sum = 0;
    for (int bucket = from; bucket < to; bucket++) {
      sum += warm(buckets[bucket]);
    }
    Prefetch.keep(sum);
    for (int bucket = from; bucket < to; bucket++) {
      for (int at = buckets[bucket]; at != END; at = next(at)) {
        action.accept(at);
      }
    }
  }

  private int begin(int length) {
    if (notes.remaining() < LINK + length) {
      int end = end();
      long capacity = Math.max(end + end / 2L, (long) end + LINK + length);
      notes = HistoryEntryCodec.wrap(new byte[Math.toIntExact(capacity)]).put(notes.flip());
    }
    count++;
    return notes.putInt(END).position();
  }

  /** Reads what linking the next few notes will, so that the cache misses overlap. */
  private int warmNext() {
    int upTo = indexedUpTo;
    int count = 0;
    for (; upTo < end() && count < heads.length; count++) {
      heads[count] = bucketOf(HistoryEntryCodec.spread(notes, upTo + LINK));
      upTo += LINK + HistoryEntryCodec.length(notes, upTo + LINK);
    }
    for (int i = 0; i < count; i++) {
      heads[i] = buckets[heads[i]];
    }
    int sum = 0;
    for (int i = 0; i < count; i++) {
      sum += warm(heads[i]);
    }
    Prefetch.keep(sum);
    return upTo;
  }

  /** A note mostly lies in two cache lines. */
  private int warm(int at) {
    return notes.get(at) + notes.get(at + HistoryEntryCodec.FIXED - 1);
  }

  private void link(int at, boolean anySequential) {
    int bucket = bucketOf(HistoryEntryCodec.spread(notes, at));
    int compared = HistoryEntryCodec.isReplaceable(notes, at) ? 0 : MOST_COMPARED;
    for (int previous = END, other = buckets[bucket];
        other != END && compared++ < MOST_COMPARED;
        previous = other, other = next(other)) {
      if (!HistoryEntryCodec.areAlike(notes, at, other)) {
        continue;
      }
      if (HistoryEntryCodec.surelyFollows(notes, other, at, anySequential)) {
        return;
      }
      if (HistoryEntryCodec.surelyFollows(notes, at, other, anySequential)) {
        if (previous == END) {
          buckets[bucket] = next(other);
        } else {
          notes.putInt(previous - LINK, next(other));
        }
        linked--;
        break;
      }
    }
    notes.putInt(at - LINK, buckets[bucket]);
    buckets[bucket] = at;
    linked++;
  }

  private int next(int at) {
    return notes.getInt(at - LINK);
  }

  private int bucketOf(long spread) {
    return (int) (spread << sharedBits >>> (Long.SIZE - bucketBits));
  }
}
