package dev.linchpin.core.internal.storage.spill;

import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import dev.linchpin.core.internal.spi.util.SpillStorage;
import dev.linchpin.core.internal.spi.util.SpillStorage.Space;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Record numbers in the order of a key, in the store. Each batch is a sorted run of pages, and the
 * heap has the front page of each run. Runs of about one length are merged, so there are
 * logarithmically many. Taking an entry changes nothing in the store.
 */
final class DiskQueue {
  private static final int PAGE_ENTRIES = 256;
  private static final int PAGE_BITS = 48;
  private static final int RUN_BYTES = 128;
  private static final int MERGED_AT_ONCE = 4;

  /** Entries in any order. */
  static final class Batch {
    private final LongArrayList keys = new LongArrayList();
    private final LongArrayList records = new LongArrayList();

    void add(long key, int record) {
      keys.add(key);
      records.add(record);
    }
  }

  /** A page is its count, and for each entry the step from the key before, and the number. */
  private final class Run {
    final long end;
    long page;
    int taken;
    long key;
    int record;
    int count;
    private @Nullable BinaryReader rest;

    Run(long page, long end, int taken, long key) {
      this.page = page;
      this.end = end;
      this.taken = taken;
      this.key = key;
    }

    /** Reads its page up to its first entry, unless it has. */
    BinaryReader open() {
      if (rest == null) {
        rest = new BinaryReader(SpillRecords.required(store.get(Space.QUEUES, page)));
        count = rest.readCount();
        key = 0;
        for (int i = 0; i <= taken; i++) {
          step(rest);
        }
      }
      return rest;
    }

    /** False if that was its last entry. */
    boolean advance() {
      BinaryReader in = open();
      if (++taken < count) {
        step(in);
        return true;
      }
      spent.add(page++);
      taken = 0;
      rest = null;
      if (page < end) {
        open();
      }
      return page < end;
    }

    int sizeClass() {
      return Long.numberOfLeadingZeros(end - page) / 2;
    }

    private void step(BinaryReader in) {
      key += in.readSigned();
      record = in.readCount();
    }
  }

  private final SpillStorage store;
  private final PriorityQueue<Run> runs = noRuns();
  private final LongArrayList spent = new LongArrayList();
  private long nextPage;

  /** The code sets its pages apart from those of the store's other queues. */
  DiskQueue(SpillStorage store, long code) {
    this.store = store;
    nextPage = code << PAGE_BITS;
  }

  boolean isEmpty() {
    return runs.isEmpty();
  }

  long firstKey() {
    return runs.element().key;
  }

  int firstRecord() {
    runs.element().open();
    return runs.element().record;
  }

  void removeFirst() {
    removeFirst(runs);
  }

  void addAll(Batch batch) {
    LongArrays.radixSort(batch.keys.elements(), batch.records.elements(), 0, batch.keys.size());
    long firstPage = nextPage;
    for (int from = 0; from < batch.keys.size(); from += pageEntries()) {
      writePage(batch, from, Math.min(batch.keys.size(), from + pageEntries()));
    }
    if (nextPage > firstPage) {
      add(new Run(firstPage, nextPage, 0, batch.keys.getLong(0)));
    }
  }

  /** Takes all entries. */
  void clear() {
    runs.forEach(run -> LongStream.range(run.page, run.end).forEach(spent::add));
    runs.clear();
  }

  /** Removes the pages whose entries are all taken, which only an older snapshot needs. */
  void removeSpent() {
    spent.forEach((long page) -> store.remove(Space.QUEUES, page));
    spent.clear();
  }

  long heapBytes() {
    long bytes = 0;
    for (Run run : runs) {
      bytes += RUN_BYTES + Long.BYTES * run.count;
    }
    return bytes;
  }

  /** Nothing may be spent. */
  void write(BinaryWriter out) {
    out.writeUnsigned(nextPage);
    out.writeUnsigned(runs.size());
    for (Run run : runs) {
      out.writeUnsigned(run.page);
      out.writeUnsigned(run.end);
      out.writeUnsigned(run.taken);
      out.writeSigned(run.key);
    }
  }

  void read(BinaryReader in) {
    nextPage = in.readUnsigned();
    for (int left = in.readCount(); left > 0; left--) {
      runs.add(new Run(in.readUnsigned(), in.readUnsigned(), in.readCount(), in.readSigned()));
    }
  }

  private void add(Run added) {
    runs.add(added);
    List<Run> alike = runs.stream().filter(run -> run.sizeClass() == added.sizeClass()).toList();
    if (alike.size() < MERGED_AT_ONCE) {
      return;
    }
    runs.removeAll(alike);
    PriorityQueue<Run> merging = noRuns();
    merging.addAll(alike);
    long firstPage = nextPage;
    long firstKey = merging.element().key;
    while (!merging.isEmpty()) {
      Batch page = new Batch();
      for (; !merging.isEmpty() && page.keys.size() < pageEntries(); removeFirst(merging)) {
        merging.element().open();
        page.add(merging.element().key, merging.element().record);
      }
      writePage(page, 0, page.keys.size());
    }
    add(new Run(firstPage, nextPage, 0, firstKey));
  }

  private void writePage(Batch sorted, int from, int to) {
    Consumer<BinaryWriter> page =
        out -> {
          out.writeUnsigned(to - from);
          for (int i = from; i < to; i++) {
            out.writeSigned(sorted.keys.getLong(i) - (i == from ? 0 : sorted.keys.getLong(i - 1)));
            out.writeUnsigned(sorted.records.getLong(i));
          }
        };
    store.put(Space.QUEUES, nextPage++, BinaryWriter.toBytes(page));
  }

  private int pageEntries() {
    return Math.min(PAGE_ENTRIES, store.partBytes() / Long.BYTES);
  }

  private static void removeFirst(PriorityQueue<Run> runs) {
    Run run = runs.remove();
    if (run.advance()) {
      runs.add(run);
    }
  }

  private static PriorityQueue<Run> noRuns() {
    return new PriorityQueue<>(1, Comparator.comparingLong(run -> run.key));
  }
}
