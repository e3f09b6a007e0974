package dev.linchpin.flink.internal.order;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import it.unimi.dsi.fastutil.io.FastByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * A graph's entries, as a log-structured hash table: a log of the newest, and older {@link
 * HistoryRun}s.
 *
 * <p>Adding an entry appends it to the log. The log is on the heap only while look-ups need it, and
 * becomes a run when it is full. A look-up passes over the runs that are too old to matter, so one
 * that is minutes late seldom reads a page. Large runs are merged only once look-ups have cost as
 * much as the merge will. Runs are forgotten whole, the oldest first.
 */
final class HistoryStore {
  private static final int LOG_PAGE_BYTES = 64 * 1024;
  // Each checkpoint adds a page, however few its entries.
  private static final int MOST_SHORT_LOG_PAGES = 256;
  private static final int BUSY_BYTES = 1 << 20;
  private static final long FIRST_RUN_PAGE = 1L << 32;
  private static final int MERGED_AT_ONCE = 4;
  private static final long ALWAYS_MERGED_BYTES = 16 << 20;
  // The job pauses for a merge.
  private static final long MOST_MERGED_BYTES = 512 << 20;
  private static final int MOST_MERGED_PAGE_BYTES = 4 << 20;
  private static final int LOOKUPS_BETWEEN_MERGES = 1024;

  /** Whether any entry has been sequential. */
  boolean anySequential;

  /** No entry that is later than this has been forgotten. */
  long forgottenUpTo = NO_TIME;

  private final HistoryStorage pages;
  private final List<HistoryRun> runs = new ArrayList<>();
  private long runBytes;
  private long nextRunPage = FIRST_RUN_PAGE;
  private long lookups;
  private HistoryMemTable log = new HistoryMemTable(0);
  private boolean logIsWhole = true;
  private int savedUpTo;
  private long logPages;
  private long logBytes;
  private long oldestInLog = Long.MAX_VALUE;

  HistoryStore(HistoryStorage pages) {
    this.pages = pages;
  }

  long bytes() {
    return runBytes + logBytes;
  }

  long logBytes() {
    return logBytes;
  }

  long heapBytes() {
    return log.heapBytes() + 64L * runs.size();
  }

  void add(HistoryEntry entry) {
    anySequential |= entry.isSequential();
    oldestInLog = Math.min(oldestInLog, entry.time);
    logBytes += log.add(entry);
  }

  /**
   * Shows a key's entries, the last added first, until the visitor returns false, and returns
   * whether it never did. It may leave out those that lie deeper than asked for.
   */
  boolean visit(HistoryKey key, LookupDepth depth, Predicate<HistoryEntry> visitor) {
    boolean goesOn = indexedLog().visit(key, visitor);
    for (int i = runs.size() - 1; goesOn && i >= 0; i--) {
      HistoryRun run = runs.get(i);
      if (run.latestTime > depth.time() || run.lastSequence > depth.sequence()) {
        lookups++;
        goesOn = run.visit(key, visitor);
      }
    }
    return goesOn;
  }

  /** Gives every entry, those of a key in the order in which they were added. It may add more. */
  void forEach(long now, Consumer<HistoryEntry> action) {
    sealLog(NO_TIME, now);
    List.copyOf(runs).forEach(run -> run.forEach(action));
  }

  /** Makes the log a run, and merges runs, as needed. No run comes to span more than the limit. */
  void compact(long fullLogBytes, long limit, long now) {
    boolean full =
        logBytes >= fullLogBytes || logPages > MOST_SHORT_LOG_PAGES + logBytes / LOG_PAGE_BYTES;
    if (full) {
      sealLog(NO_TIME, now);
    }
    if (full || lookups >= LOOKUPS_BETWEEN_MERGES) {
      merge(limit, now);
    }
  }

  /**
   * Forgets most of what is older than the cutoff.
   *
   * @param inOrderAdded whether an entry must stay for as long as any that was added before it
   */
  void forget(long cutoff, boolean inOrderAdded, long limit, long now) {
    if (oldestInLog < cutoff - limit / 4) {
      sealLog(inOrderAdded ? NO_TIME : cutoff, now);
      log = new HistoryMemTable(0);
      merge(limit, now);
    }
    while (!runs.isEmpty() && runs.get(0).due < cutoff) {
      HistoryRun oldest = runs.get(0);
      forgottenUpTo = Math.max(forgottenUpTo, Math.min(oldest.latestTime, cutoff));
      if (oldest.latestTime >= cutoff) {
        replace(0, 1, cutoff, now);
      } else {
        runs.remove(0).delete();
        runBytes -= oldest.bytes;
      }
    }
  }

  /** Writes the new part of the log to pages, and this part of the header. */
  void save(BinaryWriter out) {
    ByteBuffer entries = log.bytes();
    FastByteArrayOutputStream page = new FastByteArrayOutputStream();
    log.forEachSince(
        savedUpTo,
        at -> {
          HistoryEntryCodec.copy(entries, at, page);
          if (page.length >= LOG_PAGE_BYTES) {
            pages.write(logPages++, HistoryEntryCodec.take(page));
          }
        });
    if (page.length > 0) {
      pages.write(logPages++, HistoryEntryCodec.take(page));
    }
    // A busy log would soon be read back, to become a run.
    if (!log.isIndexed() && log.end() - savedUpTo < BUSY_BYTES) {
      log = new HistoryMemTable(0);
      logIsWhole = logPages == 0;
    }
    savedUpTo = log.end();

    out.writeByte(anySequential ? 1 : 0);
    out.writeSigned(forgottenUpTo);
    out.writeUnsigned(logPages);
    out.writeUnsigned(logBytes);
    out.writeSigned(oldestInLog);
    out.writeUnsigned(nextRunPage);
    out.writeUnsigned(runs.size());
    runs.forEach(run -> run.write(out));
  }

  void restore(BinaryReader in) {
    anySequential = in.readByte() != 0;
    forgottenUpTo = in.readSigned();
    logPages = in.readUnsigned();
    logBytes = in.readUnsigned();
    oldestInLog = in.readSigned();
    nextRunPage = in.readUnsigned();
    for (int left = in.readCount(); left > 0; left--) {
      runs.add(HistoryRun.read(in, pages));
    }
    runBytes = runs.stream().mapToLong(run -> run.bytes).sum();
    logIsWhole = logPages == 0;
  }

  private HistoryMemTable indexedLog() {
    if (!logIsWhole) {
      HistoryMemTable unsaved = log;
      log = new HistoryMemTable(0);
      for (long number = 0; number < logPages; number++) {
        ByteBuffer page = HistoryEntryCodec.wrap(pages.read(number));
        HistoryRun.offsets(page).forEach((int at) -> log.add(page, at));
      }
      savedUpTo = log.end();
      unsaved.forEachSince(0, at -> log.add(unsaved.bytes(), at));
      logIsWhole = true;
    }
    log.index(anySequential);
    return log;
  }

  /** Makes the log a run, less the entries that are older than a time. */
  void sealLog(long since, long now) {
    if (logBytes == 0) {
      return;
    }
    enlist(runs.size(), HistoryRun.of(indexedLog(), since, pages, nextRunPage), now);
    forgottenUpTo = Math.max(forgottenUpTo, since);
    pages.remove(0, logPages);
    log.clear();
    savedUpTo = 0;
    logPages = 0;
    logBytes = 0;
    oldestInLog = Long.MAX_VALUE;
  }

  private void merge(long limit, long now) {
    lookups = 0;
    for (int from = runs.size() - MERGED_AT_ONCE; from >= 0; from--) {
      if (areWorthMerging(runs.subList(from, from + MERGED_AT_ONCE), limit)) {
        replace(from, from + MERGED_AT_ONCE, NO_TIME, now);
        from = Math.min(from + 1, runs.size() - MERGED_AT_ONCE + 1);
      }
    }
  }

  private static boolean areWorthMerging(List<HistoryRun> some, long limit) {
    long bytes = some.stream().mapToLong(run -> run.bytes).sum();
    long unpaid = some.stream().mapToLong(run -> run.pageCount() - run.lookups).sum();
    return bytes <= (unpaid <= 0 ? MOST_MERGED_BYTES : ALWAYS_MERGED_BYTES)
        && some.stream()
            .allMatch(
                run ->
                    2 * run.bytes <= bytes
                        && run.largestPage <= MOST_MERGED_PAGE_BYTES
                        && run.due - limit <= some.get(0).due);
  }

  private void replace(int from, int to, long since, long now) {
    List<HistoryRun> old = runs.subList(from, to);
    HistoryRun merged = HistoryRun.merge(old, since, anySequential, nextRunPage);
    for (HistoryRun run : old) {
      run.delete();
      runBytes -= run.bytes;
    }
    old.clear();
    enlist(from, merged, Math.max(now, since));
  }

  private void enlist(int index, HistoryRun run, long now) {
    nextRunPage += run.pageCount();
    if (run.bytes == 0) {
      run.delete();
      return;
    }
    run.due = Math.min(run.latestTime, now);
    runs.add(index, run);
    runBytes += run.bytes;
  }
}
