package dev.linchpin.flink.internal.order;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.io.FastByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Entries in keyed state that never change, in 2^bits pages by the first bits of their keys'
 * hashes. A look-up reads one page. In a page, a key's last added entry comes first.
 */
final class HistoryRun {
  private static final int PAGE_BYTES = 4096;

  private final HistoryStorage pages;
  private final long firstPage;
  private final int bits;

  long bytes;
  int largestPage;
  long latestTime = NO_TIME;
  long lastSequence = Long.MIN_VALUE;

  /** It is due once the cutoff passes this: its latest time, unless that lay in the future. */
  long due;

  /** Since it was written or restored. */
  long lookups;

  private HistoryRun(HistoryStorage pages, long firstPage, int bits) {
    this.pages = pages;
    this.firstPage = firstPage;
    this.bits = bits;
  }

  /** Writes those of an indexed table's entries that are no older than a time. */
  static HistoryRun of(HistoryMemTable table, long since, HistoryStorage pages, long firstPage) {
    HistoryRun run = new HistoryRun(pages, firstPage, bitsFor(table.indexedBytes()));
    FastByteArrayOutputStream scratch = new FastByteArrayOutputStream();
    for (int page = 0; page < run.pageCount(); page++) {
      run.writePage(page, table, page, run.bits, since, scratch);
    }
    return run;
  }

  /** The same for the entries of some runs, the oldest first. It holds a page of each at a time. */
  static HistoryRun merge(
      List<HistoryRun> runs, long since, boolean anySequential, long firstPage) {
    int bits = bitsFor(runs.stream().mapToLong(run -> run.bytes).sum());
    for (HistoryRun run : runs) {
      bits = Math.max(bits, run.bits);
    }
    HistoryRun merged = new HistoryRun(runs.get(0).pages, firstPage, bits);
    HistoryMemTable table = new HistoryMemTable(bits);
    FastByteArrayOutputStream scratch = new FastByteArrayOutputStream();
    ByteBuffer[] current = new ByteBuffer[runs.size()];
    for (int page = 0; page < merged.pageCount(); page++) {
      table.clear();
      for (int i = 0; i < current.length; i++) {
        int coarser = bits - runs.get(i).bits;
        if (page % (1 << coarser) == 0) {
          current[i] = runs.get(i).page(page >> coarser);
        }
        for (IntArrayList left = offsets(current[i]); !left.isEmpty(); ) {
          int at = left.popInt();
          if (merged.pageOf(HistoryEntryCodec.spread(current[i], at)) == page) {
            table.add(current[i], at);
          }
        }
      }
      table.index(anySequential);
      merged.writePage(page, table, 0, 0, since, scratch);
    }
    return merged;
  }

  static HistoryRun read(BinaryReader in, HistoryStorage pages) {
    HistoryRun run = new HistoryRun(pages, in.readUnsigned(), in.readByte());
    run.bytes = in.readUnsigned();
    run.largestPage = in.readCount();
    run.latestTime = in.readSigned();
    run.lastSequence = in.readSigned();
    run.due = in.readSigned();
    return run;
  }

  /** The offsets of a page's entries. */
  static IntArrayList offsets(ByteBuffer page) {
    IntArrayList offsets = new IntArrayList();
    for (int at = 0; at < page.limit(); at += HistoryEntryCodec.length(page, at)) {
      offsets.add(at);
    }
    return offsets;
  }

  void write(BinaryWriter out) {
    out.writeUnsigned(firstPage);
    out.writeByte(bits);
    out.writeUnsigned(bytes);
    out.writeUnsigned(largestPage);
    out.writeSigned(latestTime);
    out.writeSigned(lastSequence);
    out.writeSigned(due);
  }

  int pageCount() {
    return 1 << bits;
  }

  /** As {@link HistoryMemTable#visit}. */
  boolean visit(HistoryKey key, Predicate<HistoryEntry> visitor) {
    lookups++;
    ByteBuffer page = page(pageOf(key.spread()));
    for (int at = 0; at < page.limit(); at += HistoryEntryCodec.length(page, at)) {
      if (HistoryEntryCodec.hasKey(page, at, key.first(), key.second())
          && !visitor.test(HistoryEntryCodec.read(page, at))) {
        return false;
      }
    }
    return true;
  }

  /** Gives every entry, those of a key in the order in which they were added. */
  void forEach(Consumer<HistoryEntry> action) {
    for (int number = 0; number < pageCount(); number++) {
      ByteBuffer page = page(number);
      for (IntArrayList left = offsets(page); !left.isEmpty(); ) {
        action.accept(HistoryEntryCodec.read(page, left.popInt()));
      }
    }
  }

  void delete() {
    pages.remove(firstPage, firstPage + pageCount());
  }

  private static int bitsFor(long bytes) {
    return Long.SIZE - Long.numberOfLeadingZeros(bytes / PAGE_BYTES);
  }

  private void writePage(
      int page,
      HistoryMemTable table,
      int part,
      int partBits,
      long since,
      FastByteArrayOutputStream out) {
    ByteBuffer entries = table.bytes();
    table.forEachOfPart(
        part,
        partBits,
        at -> {
          if (HistoryEntryCodec.time(entries, at) >= since) {
            HistoryEntryCodec.copy(entries, at, out);
            latestTime = Math.max(latestTime, HistoryEntryCodec.time(entries, at));
            lastSequence = Math.max(lastSequence, HistoryEntryCodec.sequence(entries, at));
          }
        });
    bytes += out.length;
    largestPage = Math.max(largestPage, out.length);
    pages.write(firstPage + page, HistoryEntryCodec.take(out));
  }

  private ByteBuffer page(int number) {
    return HistoryEntryCodec.wrap(pages.read(firstPage + number));
  }

  private int pageOf(long spread) {
    return bits == 0 ? 0 : (int) (spread >>> (Long.SIZE - bits));
  }
}
