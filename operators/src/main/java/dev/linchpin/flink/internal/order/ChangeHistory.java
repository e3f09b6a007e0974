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

/**
 * What one graph or shard remembers of its changes. It is empty until one has a time. Its methods
 * touch keyed state, so the graph's key must be the current one.
 */
public final class ChangeHistory {
  private static final SecureRandom SEEDS = new SecureRandom();
  // The initial graph comes before all other changes, whenever it is read.
  private static final long INITIAL_SEQUENCES = -(1L << 42);
  private static final int SENT_BYTES = 1 << 20;
  // The horizon moves in steps of this part of the limit.
  private static final int STEPS = 16;

  final HistoryStore notes;
  final StateSpacing states = new StateSpacing();

  /**
   * The notes that look-ups have met, and the spans that replays have compared. It is not saved.
   */
  long work;

  /** Of the hashes. It is secret, so that no one can make an id that passes for another. */
  long seed;

  long windows;

  // The latest times of any note, of any but the end of a span, and of two kinds of removal.
  long newest = NO_TIME;
  long newestChange = NO_TIME;
  long newestRemoval = NO_TIME;
  long newestVertexRemoval = NO_TIME;

  boolean hasSpans;

  /** Whether adds leave notes at their ends, which only a late removal of a vertex needs. */
  private boolean notesEnds;

  /** Event-time windows do not keep input order. By stream, the last sequence number applied. */
  final Int2LongOpenHashMap lastSequences = new Int2LongOpenHashMap(0);

  private long arrivals;
  private long limit;
  private long horizon = NO_TIME;
  // The next horizon holds once this slot has closed, since its changes were admitted without it.
  private long nextHorizon = NO_TIME;
  private long nextHorizonSlot = Windowing.NO_SLOT;

  /** Of no change yet. */
  public ChangeHistory(HistoryStorage pages) {
    notes = new HistoryStore(pages);
  }

  /** What it has in keyed state, or will have after a save. */
  public long storedBytes() {
    return notes.bytes();
  }

  /** The heap in use. */
  public long heapBytes() {
    return notes.heapBytes() + states.heapBytes();
  }

  /**
   * Takes changes on their way to open windows.
   *
   * @param allowed the horizon of the {@link ReorderLimit} that admitted them
   * @param slot the last that a change from before that horizon can have been put in
   */
  public void admit(ChangeColumns changes, long allowed, long slot, OrderRules rules) {
    limit = rules.limit();
    if (nextHorizonSlot == Windowing.NO_SLOT && allowed > horizon + limit / STEPS) {
      nextHorizon = allowed;
      // The ends of spans may be waiting from an earlier run.
      nextHorizonSlot =
          rules.byEventTime() ? Math.max(slot, rules.windowing().slotOf(allowed)) : slot;
    }
    if (rules.applies() && rules.byEventTime()) {
      number(changes, /* initial= */ false, rules);
    }
  }

  /** Takes the ends of the initial graph's spans, which come after its rows and before all else. */
  public void admitInitialEnds(ChangeColumns ends) {
    for (int row = 0; row < ends.size(); row++) {
      ends.order().set(row, ends.time(row), numbered(0, INITIAL_SEQUENCES / 2));
    }
  }

  /**
   * Forgets what no change can need any more.
   *
   * @param openSlot the first that has a change
   * @param ended whether the input has, so that only the ends of spans are left in open windows
   */
  public void forget(long openSlot, boolean ended, long now, OrderRules rules) {
    if ((ended || openSlot == Windowing.NO_SLOT) && !lastSequences.isEmpty()) {
      lastSequences.clear();
    }
    long before = horizon;
    if (openSlot > nextHorizonSlot) {
      horizon = Math.max(horizon, nextHorizon);
      nextHorizonSlot = Windowing.NO_SLOT;
    }
    if (ended && newestChange != NO_TIME) {
      long allowed = Math.min(newestChange, now) - Math.max(limit, rules.limit());
      long firstEnd = openSlot == Windowing.NO_SLOT ? allowed : rules.windowing().start(openSlot);
      horizon = Math.max(horizon, Math.min(allowed, firstEnd));
    }
    if (horizon > before) {
      boolean keepsPast = keepsPast(rules);
      // A late add can renew copies that have expired since.
      long margin =
          keepsPast && rules.expires() ? rules.windowing().ttl() + rules.windowing().size() : 0;
      notes.forget(horizon - margin - states.widestGap, keepsPast, rules.limit(), now);
      states.forget(horizon);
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
          notes.save(out);
        });
  }

  /** Reads what {@link #save} returned. */
  public void restore(byte[] saved) {
    if (saved.length > 0) {
      BinaryReader in = new BinaryReader(saved);
      readCounts(in);
      notes.restore(in);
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
              out.writeSigned(notes.forgottenUpTo);
            }));
    HistoryMemTable piece = new HistoryMemTable(0);
    Runnable flush =
        () -> {
          pieces.accept(piece.toPage());
          piece.clear();
        };
    notes.forEach(
        now,
        note -> {
          piece.add(note);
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
      notes.forgottenUpTo = in.readSigned();
      return;
    }
    ByteBuffer page = HistoryEntryCodec.wrap(piece);
    HistoryRun.offsets(page).forEach((int at) -> notes.add(HistoryEntryCodec.read(page, at)));
    notes.compact(heapBytes, limit, now);
  }

  void add(HistoryEntry note) {
    notes.add(note);
    if (notesEnds) {
      noteEnds(note);
    }
    newest = Math.max(newest, note.time);
    newestChange =
        note.kind == HistoryEntry.Kind.END_SPAN ? newestChange : Math.max(newestChange, note.time);
    if (note.kind == HistoryEntry.Kind.REMOVE || note.mayRemoveVertex()) {
      newestRemoval = Math.max(newestRemoval, note.time);
    }
    if (note.mayRemoveVertex()) {
      newestVertexRemoval = Math.max(newestVertexRemoval, note.time);
    }
  }

  /** Has every add, past and to come, leave notes at its ends. The first call reads all notes. */
  void noteAllEnds(long heapBytes, long now) {
    if (!notesEnds) {
      notesEnds = true;
      notes.forEach(
          now,
          note -> {
            noteEnds(note);
            if (notes.logBytes() >= heapBytes) {
              notes.sealLog(NO_TIME, now);
            }
          });
    }
  }

  /** Whether an edge has a note that may come after this one in time order. */
  boolean isFollowed(HistoryKey edge, HistoryEntry note, LookupDepth reach) {
    boolean[] followed = {false};
    notes.visit(
        edge,
        reach,
        other -> {
          work++;
          followed[0] = other.mayFollow(note);
          return !followed[0] && (!other.inOrder || reach.bySequence());
        });
    return followed[0];
  }

  /** Whether an edge's state follows from more than its latest change. */
  boolean keepsPast(OrderRules rules) {
    return rules.copies() || hasSpans;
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

  private void noteEnds(HistoryEntry note) {
    if (note.kind == HistoryEntry.Kind.ADD) {
      notes.add(note.atEnd(note.source != 0 ? note.source : note.key.first()));
      notes.add(note.atEnd(note.source != 0 ? note.target : note.key.second()));
    }
  }

  private void writeCounts(BinaryWriter out) {
    long[] counts = {
      seed,
      arrivals,
      windows,
      limit,
      horizon,
      nextHorizon,
      nextHorizonSlot,
      newest,
      newestChange,
      newestRemoval,
      newestVertexRemoval,
      states.widestGap
    };
    for (long count : counts) {
      out.writeSigned(count);
    }
    out.writeByte(hasSpans ? 1 : 0);
    out.writeByte(notesEnds ? 1 : 0);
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
    horizon = in.readSigned();
    nextHorizon = in.readSigned();
    nextHorizonSlot = in.readSigned();
    newest = in.readSigned();
    newestChange = in.readSigned();
    newestRemoval = in.readSigned();
    newestVertexRemoval = in.readSigned();
    states.widestGap = in.readSigned();
    hasSpans = in.readByte() != 0;
    notesEnds = in.readByte() != 0;
    for (int left = in.readCount(); left > 0; left--) {
      lastSequences.put(in.readCount(), in.readSigned());
    }
  }
}
