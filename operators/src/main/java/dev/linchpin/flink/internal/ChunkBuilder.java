package dev.linchpin.flink.internal;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.OrderColumns;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.jspecify.annotations.Nullable;

/**
 * Gathers changes into one chunk for each graph. Its owner drains it before a checkpoint barrier
 * and before a watermark, so it is never part of state.
 */
public final class ChunkBuilder {
  private static final int CHUNK = 4096;

  // Interleaved graphs need a longer stretch of input to get chunks worth sending.
  private static final int EXTRA_FOR_EACH_GRAPH = 64;
  private static final int MOST = 65_536;
  private static final int MOST_ID_BYTES = 2 * ChangeColumns.PIECE_BYTES;

  // Clocks differ this much without either being wrong.
  private static final long CLOCK_SKEW_MILLIS = 60_000;
  // A timestamp from before 2001 is a count or a time in seconds, and says nothing of a writing.
  private static final long EARLIEST_WRITING = 1_000_000_000_000L;

  private final boolean initial;
  private final boolean withOrigins;
  private final Map<String, Inbound.Changes> chunks = new LinkedHashMap<>();
  private final Map<String, List<Inbound.Captured.Entry>> captured = new LinkedHashMap<>();
  private Inbound.@Nullable Changes current;
  private Supplier<String> originPrefix = () -> "";
  private LongSupplier originNumber = () -> Origins.NO_NUMBER;
  private long lastTime = ChangeColumns.NO_TIME;
  private long lastEnd = ChangeColumns.NO_TIME;
  private int size;
  private long idBytes;
  private int skipped;
  private int capturedCount;
  private int expectedRows;

  /** The chunks are of window 0 if {@code initial}, and need origins if a change can be late. */
  public ChunkBuilder(boolean initial, boolean withOrigins) {
    this.initial = initial;
    this.withOrigins = withOrigins;
  }

  /** Says how to find the location of the current change: a text, and the number after it. */
  public void locateBy(Supplier<String> prefix, LongSupplier number) {
    originPrefix = prefix;
    originNumber = number;
  }

  /** Adds a change whose ids are numbers. */
  public void add(String graph, Op op, long source, long target, double weight, long time) {
    nextRow(graph).append(op, source, target, weight, time);
  }

  /** Adds a change with any ids. */
  public void add(String graph, Op op, String source, String target, double weight, long time) {
    ChangeColumns columns = nextRow(graph);
    long before = columns.ids().usedBytes();
    columns.append(op, source, target, weight, time);
    idBytes += columns.ids().usedBytes() - before;
  }

  /** Gives the change just added an edge id, an until, or both. */
  public void setLastIdAndUntil(@Nullable String edgeId, long until) {
    Objects.requireNonNull(current).columns().setLastIdAndUntil(edgeId, until);
    idBytes += edgeId == null ? 0 : edgeId.length();
  }

  /**
   * Gives the change just added its place in time order.
   *
   * @param written when its record was, or {@code NO_TIME}. A change cannot have happened after
   *     that, so a clock that is fast does not shield its edge from later changes.
   * @param position as from {@link OrderColumns#positionIn}
   */
  public void orderLast(long time, long written, long position) {
    ChangeColumns columns = Objects.requireNonNull(current).columns();
    int row = columns.size() - 1;
    boolean isAhead =
        written >= EARLIEST_WRITING
            && time - CLOCK_SKEW_MILLIS > written
            && time != ChangeColumns.NO_TIME
            && columns.until(row) == ChangeColumns.NO_TIME;
    if (columns.endsInterval(row)) {
      columns.order().set(row, columns.time(row), 0);
      lastEnd = Math.max(lastEnd, columns.time(row));
    } else {
      columns.order().set(row, isAhead ? written : time, position);
      lastTime = initial ? lastTime : Math.max(lastTime, columns.time(row));
    }
  }

  /** Adds a row of a captured table. It is sent ahead of the changes, which it may stop. */
  public void addCaptured(String graph, Inbound.Captured.Entry entry) {
    captured.computeIfAbsent(graph, unused -> new ArrayList<>()).add(entry);
    capturedCount++;
  }

  /** Counts a row that was left out. */
  public void skip() {
    skipped++;
    size++;
  }

  /** Whether there is nothing to drain. */
  public boolean isEmpty() {
    return size == 0 && capturedCount == 0;
  }

  /** Whether the chunks are worth sending. */
  public boolean isFull() {
    return idBytes >= MOST_ID_BYTES
        || capturedCount >= CHUNK
        || (size >= CHUNK && size >= Math.min(MOST, CHUNK + EXTRA_FOR_EACH_GRAPH * chunks.size()));
  }

  /** Hands over every chunk, and starts afresh. */
  public void drain(Consumer<Inbound> out) {
    captured.forEach((graph, entries) -> out.accept(new Inbound.Captured(graph, entries)));
    captured.clear();
    capturedCount = 0;
    if (size > 0) {
      expectedRows = chunks.size() == 1 ? size - skipped : 0;
      chunks.values().forEach(out);
      chunks.clear();
      current = null;
      size = 0;
      idBytes = 0;
      if (skipped > 0) {
        out.accept(new Inbound.Filtered(skipped));
        skipped = 0;
      }
    }
  }

  /**
   * Tells every subtask the latest time seen here, since edges expire and intervals end up to the
   * window of the last change of any graph. A keyed stream has no broadcast, so one message goes to
   * each key group.
   *
   * @param withEnds whether the ends of intervals count, as they do if no later run can follow
   */
  public void announceLastTime(boolean withEnds, int keyGroups, Consumer<Inbound> out) {
    announce(withEnds ? Math.max(lastTime, lastEnd) : lastTime, keyGroups, out);
  }

  /** The same for any time. */
  public static void announce(long lastTime, int keyGroups, Consumer<Inbound> out) {
    BitSet reached = new BitSet(keyGroups);
    for (int n = 0; lastTime != ChangeColumns.NO_TIME && reached.cardinality() < keyGroups; n++) {
      String key = Integer.toString(n);
      int group = KeyGroupRangeAssignment.assignToKeyGroup(key, keyGroups);
      if (!reached.get(group)) {
        reached.set(group);
        out.accept(new Inbound.LastTime(key, lastTime));
      }
    }
  }

  private ChangeColumns nextRow(String graph) {
    Inbound.Changes chunk = current;
    if (chunk == null || !chunk.graph().equals(graph)) {
      chunk = chunks.computeIfAbsent(graph, this::newChunk);
      current = chunk;
    }
    Origins origins = chunk.origins();
    if (origins != null) {
      origins.add(originPrefix.get(), originNumber.getAsLong());
    }
    size++;
    return chunk.columns();
  }

  private Inbound.Changes newChunk(String graph) {
    idBytes += graph.length();
    ChangeColumns columns = new ChangeColumns();
    // One busy graph fills chunk after chunk, and growing each from nothing copies it twice over.
    columns.reserve(chunks.isEmpty() ? expectedRows : 0);
    return new Inbound.Changes(graph, columns, initial, withOrigins ? new Origins() : null);
  }
}
