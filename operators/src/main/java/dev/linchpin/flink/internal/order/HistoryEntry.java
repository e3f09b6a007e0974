package dev.linchpin.flink.internal.order;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.spi.batch.EdgeState;
import dev.linchpin.core.internal.spi.batch.OrderColumns;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is remembered of one change. It has hashes in place of ids. */
final class HistoryEntry {
  static final long NO_WINDOW = -1;

  /** The ordinals are stored. */
  enum Kind {
    ADD,
    REMOVE,
    ADD_VERTEX,
    REMOVE_VERTEX,
    /** The vertex is an end of an add. */
    ADD_END,
    /** One of the vertex's intervals ends, which removes it unless another goes on. */
    END_INTERVAL
  }

  /** An edge as it was before a window. The ends are those of an edge id. */
  record Before(EdgeState state, long source, long target) {
    static final Before ABSENT = new Before(EdgeState.ABSENT, 0, 0);
  }

  private record Ranked(long time, HistoryEntry entry) {}

  final HistoryKey key;
  final Kind kind;
  final long time;

  /** As in {@link OrderColumns}. */
  final long position;

  /** Whether all earlier entries of its key are known to come before it in time order. */
  boolean inOrder;

  /** The time of its window and its expiry. */
  long stamp;

  double weight = 1;

  /** When its interval ends. At the end of a vertex's interval: when the graph had them all end. */
  long until = NO_TIME;

  /** The ends that an add gives an edge id; otherwise 0. */
  long source;

  long target;

  /** Counts the graph's windows; only of a vertex's removal, or where the past is kept. */
  long window = NO_WINDOW;

  /** Where edges keep their past, the first entry of an edge in most windows has this. */
  @Nullable Before before;

  HistoryEntry(HistoryKey key, Kind kind, long time, long position) {
    this.key = key;
    this.kind = kind;
    this.time = time;
    this.position = position;
    this.stamp = time;
  }

  /**
   * Sorts by time, and then by input order. But where either of two entries of one stream is
   * sequential, the one that came second counts as no older than the first.
   */
  static List<HistoryEntry> inTimeOrder(List<HistoryEntry> entries) {
    List<HistoryEntry> arrived = new ArrayList<>(entries);
    arrived.sort(Comparator.comparingLong(HistoryEntry::sequence));
    Int2LongOpenHashMap ofAny = new Int2LongOpenHashMap(2);
    Int2LongOpenHashMap ofSequential = new Int2LongOpenHashMap(2);
    List<Ranked> ranked = new ArrayList<>(entries.size());
    for (HistoryEntry entry : arrived) {
      long earliest =
          (entry.isSequential() ? ofAny : ofSequential).getOrDefault(entry.stream(), NO_TIME);
      long time = Math.max(entry.time, earliest);
      if (entry.stream() != 0) {
        ofAny.mergeLong(entry.stream(), time, Math::max);
        ofSequential.put(entry.stream(), entry.isSequential() ? time : earliest);
      }
      ranked.add(new Ranked(time, entry));
    }
    ranked.sort(Comparator.comparingLong(Ranked::time));
    return ranked.stream().map(Ranked::entry).toList();
  }

  long sequence() {
    return OrderColumns.sequenceOf(position);
  }

  int stream() {
    return OrderColumns.streamOf(position);
  }

  boolean isSequential() {
    return OrderColumns.isSequential(position);
  }

  boolean mayRemoveVertex() {
    return kind == Kind.REMOVE_VERTEX || kind == Kind.END_INTERVAL;
  }

  /** If no entry of an edge or of its ends may, the other entry is the last in time order. */
  boolean mayFollow(HistoryEntry other) {
    return time > other.time
        || (sequence() > other.sequence()
            && stream() == other.stream()
            && (isSequential() || other.isSequential()));
  }

  /** The entry that this add leaves at one of its ends. */
  HistoryEntry atEnd(long vertex) {
    return new HistoryEntry(HistoryKey.ofVertex(vertex), Kind.ADD_END, time, position);
  }
}
