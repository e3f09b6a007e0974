package dev.linchpin.flink.internal.order;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.OrderColumns;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import dev.linchpin.core.internal.spi.util.HashSeeds;
import dev.linchpin.flink.internal.config.Windowing;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/**
 * What one graph or shard remembers of its changes. It is empty until one has a time. Its methods
 * touch keyed state, so the graph's key must be the current one.
 */
public final class ChangeHistory {
  private static final SecureRandom SEEDS = new SecureRandom();
  // The initial graph comes before all other changes, whenever it is read.
  private static final long INITIAL_SEQUENCES = -(1L << 42);
  private static final int SENT_BYTES = 1 << 20;
  // The cutoff moves in steps of this part of the limit.
  private static final int STEPS = 16;

  final HistoryStore entries;
  final StateSpacing states = new StateSpacing();

  /**
   * The entries that look-ups have met, and the intervals that replays have compared. It is not
   * saved.
   */
  long work;

  /** Of the hashes. It is secret, so that no one can make an id that passes for another. */
  long seed;

  long windows;

  // The latest times of any entry, of any but the end of an interval, and of two kinds of removal.
  long newest = NO_TIME;
  long newestChange = NO_TIME;
  long newestRemoval = NO_TIME;
  long newestVertexRemoval = NO_TIME;

  boolean hasIntervals;

  /** Whether adds leave entries at their ends, which only a late removal of a vertex needs. */
  private boolean indexesEnds;

  /** Event-time windows do not keep input order. By stream, the last sequence number applied. */
  final Int2LongOpenHashMap lastSequences = new Int2LongOpenHashMap(0);

  private long arrivals;
  private long limit;
  private long cutoff = NO_TIME;
  // The next cutoff holds once this window has closed, since its changes were admitted without it.
  private long nextCutoff = NO_TIME;
  private long nextCutoffIndex = Windowing.NO_INDEX;

  /** Of no change yet. */
  public ChangeHistory(HistoryStorage pages) {
    entries = new HistoryStore(pages);
  }

  /** What it has in keyed state, or will have after a save. */
  public long storedBytes() {
    return entries.bytes();
  }

  /** The heap in use. */
  public long heapBytes() {
    return entries.heapBytes() + states.heapBytes();
  }

  /**
   * Takes changes on their way to open windows.
   *
   * @param allowed the cutoff of the {@link ReorderLimit} that admitted them
   * @param index the last that a change from before that cutoff can have been put in
   */
  public void admit(ChangeColumns changes, long allowed, long index, OrderRules rules) {
    limit = rules.limit();
    if (nextCutoffIndex == Windowing.NO_INDEX && allowed > cutoff + limit / STEPS) {
      nextCutoff = allowed;
      // The ends of intervals may be waiting from an earlier run.
      nextCutoffIndex =
          rules.byEventTime() ? Math.max(index, rules.windowing().indexOf(allowed)) : index;
    }
    if (rules.applies() && rules.byEventTime()) {
      number(changes, /* initial= */ false, rules);
    }
  }

  /**
   * Takes the ends of the initial graph's intervals, which come after its rows and before all else.
   */
  public void admitInitialEnds(ChangeColumns ends) {
    for (int row = 0; row < ends.size(); row++) {
      ends.order().set(row, ends.time(row), numbered(0, INITIAL_SEQUENCES / 2));
    }
  }

  /**
   * Forgets what no change can need any more.
   *
   * @param openIndex the first that has a change
   * @param ended whether the input has, so that only the ends of intervals are left in open windows
   */
  public void forget(long openIndex, boolean ended, long now, OrderRules rules) {
    if ((ended || openIndex == Windowing.NO_INDEX) && !lastSequences.isEmpty()) {
      lastSequences.clear();
    }
    long before = cutoff;
    if (openIndex > nextCutoffIndex) {
      cutoff = Math.max(cutoff, nextCutoff);
      nextCutoffIndex = Windowing.NO_INDEX;
    }
    if (ended && newestChange != NO_TIME) {
      long allowed = Math.min(newestChange, now) - Math.max(limit, rules.limit());
      long firstEnd =
          openIndex == Windowing.NO_INDEX ? allowed : rules.windowing().start(openIndex);
      cutoff = Math.max(cutoff, Math.min(allowed, firstEnd));
    }
    if (cutoff > before) {
      boolean keepsPast = keepsPast(rules);
      // A late add can renew copies that have expired since.
      long margin =
          keepsPast && rules.expires() ? rules.windowing().ttl() + rules.windowing().size() : 0;
      entries.forget(cutoff - margin - states.widestGap, keepsPast, rules.limit(), now);
      states.forget(cutoff);
    }
  }

  /** Writes the pages that changed, and returns its part of the header. */
  public byte[] save() {
    if (arrivals == 0) {
      return new byte[0];
    }
    return BinaryWriter.toBytes(
        out -> {
          writeCounts(out);
          entries.save(out);
        });
  }

  /** Reads what {@link #save} returned. */
  public void restore(byte[] saved) {
    if (saved.length > 0) {
      BinaryReader in = new BinaryReader(saved);
      readCounts(in);
      entries.restore(in);
    }
  }

  /** Gives all of it in pieces, for {@link #receive}. */
  public void send(long now, Consumer<byte[]> pieces) {
    if (arrivals == 0) {
      return;
    }
    pieces.accept(
        BinaryWriter.toBytes(
            out -> {
              writeCounts(out);
              out.writeSigned(entries.forgottenUpTo);
            }));
    HistoryMemTable piece = new HistoryMemTable(0);
    Runnable flush =
        () -> {
          pieces.accept(piece.toPage());
          piece.clear();
        };
    entries.forEach(
        now,
        entry -> {
          piece.add(entry);
          if (piece.end() >= SENT_BYTES) {
            flush.run();
          }
        });
    flush.run();
  }

  /** Takes the next piece of another history. This one was empty before the first. */
  public void receive(byte[] piece, long heapBytes, long now) {
    if (arrivals == 0) {
      BinaryReader in = new BinaryReader(piece);
      readCounts(in);
      entries.forgottenUpTo = in.readSigned();
      return;
    }
    ByteBuffer page = HistoryEntryCodec.wrap(piece);
    HistoryRun.offsets(page).forEach((int at) -> entries.add(HistoryEntryCodec.read(page, at)));
    entries.compact(heapBytes, limit, now);
  }

  void add(HistoryEntry entry) {
    entries.add(entry);
    if (indexesEnds) {
      addAtEnds(entry);
    }
    newest = Math.max(newest, entry.time);
    newestChange =
        entry.kind == HistoryEntry.Kind.END_INTERVAL
            ? newestChange
            : Math.max(newestChange, entry.time);
    if (entry.kind == HistoryEntry.Kind.REMOVE || entry.mayRemoveVertex()) {
      newestRemoval = Math.max(newestRemoval, entry.time);
    }
    if (entry.mayRemoveVertex()) {
      newestVertexRemoval = Math.max(newestVertexRemoval, entry.time);
    }
  }

  /**
   * Has every add, past and to come, leave entries at its ends. The first call reads all entries.
   */
  void indexAllEnds(long heapBytes, long now) {
    if (!indexesEnds) {
      indexesEnds = true;
      entries.forEach(
          now,
          entry -> {
            addAtEnds(entry);
            if (entries.logBytes() >= heapBytes) {
              entries.sealLog(NO_TIME, now);
            }
          });
    }
  }

  /** Whether an edge has an entry that may come after this one in time order. */
  boolean isFollowed(HistoryKey edge, HistoryEntry entry, LookupDepth depth) {
    boolean[] followed = {false};
    entries.visit(
        edge,
        depth,
        other -> {
          work++;
          followed[0] = other.mayFollow(entry);
          return !followed[0] && (!other.inOrder || depth.bySequence());
        });
    return followed[0];
  }

  /** Whether an edge's state follows from more than its latest change. */
  boolean keepsPast(OrderRules rules) {
    return rules.copies() || hasIntervals;
  }

  /**
   * Gives each change that has none a sequence number, and a time: its window's, or else that of
   * the latest change before it.
   */
  void number(ChangeColumns changes, boolean initial, OrderRules rules) {
    OrderColumns order = changes.order();
    long latest = -Windowing.TIME_LIMIT;
    for (int row = 0; row < changes.size(); row++) {
      long time = order.time(row);
      long position = order.position(row);
      if (time == NO_TIME) {
        time = rules.byEventTime() && changes.time(row) != NO_TIME ? changes.time(row) : latest;
      }
      if (OrderColumns.sequenceOf(position) == 0) {
        order.set(row, time, numbered(position, initial ? INITIAL_SEQUENCES : 0));
      }
      latest = Math.max(latest, time);
    }
  }

  private long numbered(long position, long firstSequence) {
    seed = arrivals == 0 ? HashSeeds.next(SEEDS) : seed;
    return OrderColumns.numbered(position, firstSequence + ++arrivals);
  }

  private void addAtEnds(HistoryEntry entry) {
    if (entry.kind == HistoryEntry.Kind.ADD) {
      entries.add(entry.atEnd(entry.source != 0 ? entry.source : entry.key.first()));
      entries.add(entry.atEnd(entry.source != 0 ? entry.target : entry.key.second()));
    }
  }

  private void writeCounts(BinaryWriter out) {
    LongStream.of(seed, arrivals, windows, limit, cutoff, nextCutoff, nextCutoffIndex)
        .forEach(out::writeSigned);
    LongStream.of(newest, newestChange, newestRemoval, newestVertexRemoval, states.widestGap)
        .forEach(out::writeSigned);
    out.writeByte(hasIntervals ? 1 : 0);
    out.writeByte(indexesEnds ? 1 : 0);
    out.writeUnsigned(lastSequences.size());
    lastSequences.forEach(
        (stream, sequence) -> {
          out.writeUnsigned(stream);
          out.writeSigned(sequence);
        });
  }

  private void readCounts(BinaryReader in) {
    seed = in.readSigned();
    arrivals = in.readSigned();
    windows = in.readSigned();
    limit = in.readSigned();
    cutoff = in.readSigned();
    nextCutoff = in.readSigned();
    nextCutoffIndex = in.readSigned();
    newest = in.readSigned();
    newestChange = in.readSigned();
    newestRemoval = in.readSigned();
    newestVertexRemoval = in.readSigned();
    states.widestGap = in.readSigned();
    hasIntervals = in.readByte() != 0;
    indexesEnds = in.readByte() != 0;
    for (int left = in.readCount(); left > 0; left--) {
      lastSequences.put(in.readCount(), in.readSigned());
    }
  }
}
