package dev.linchpin.formats.capture;

import dev.linchpin.formats.row.RowHash;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one reader has seen of a table's rows, by their {@link RowHash}. It is not saved, and it is
 * bounded, so a row that it lacks may exist all the same.
 */
public final class SeenRows {
  /** A row with these ends makes an edge. */
  public static final int LINKING = 1;

  /** A row with these ends makes none. */
  public static final int SKIPPED = 2;

  /** The row is gone, and its removal waits for that of the other direction. */
  public static final int WAITING = 4;

  /** What {@link #replace} gives for a row that was not seen. */
  public static final long UNSEEN = 0;

  // A row takes up to 60 bytes, so this is at most an eighth of the heap.
  private static final long MOST = Math.min(1_000_000, Runtime.getRuntime().maxMemory() / 512);

  private final Long2IntOpenHashMap marks = new Long2IntOpenHashMap();
  private final Long2LongOpenHashMap edgesOfRows = new Long2LongOpenHashMap();
  private final Long2ObjectOpenHashMap<String> graphsOfIds = new Long2ObjectOpenHashMap<>();
  private final Map<String, String> graphs = new HashMap<>();
  private boolean overflowed;
  private boolean resumed;

  /** The marks of an edge or an id; zero if it has none. */
  public int marks(long hash) {
    return marks.get(hash);
  }

  public boolean has(long hash, int mark) {
    return (marks(hash) & mark) != 0;
  }

  /** Replaces the marks of an edge or an id. */
  public void mark(long hash, int all) {
    if (all == 0) {
      marks.remove(hash);
    } else if (marks.size() < MOST || marks.containsKey(hash)) {
      marks.put(hash, all);
    } else {
      overflowed = true;
    }
  }

  public void unmark(long hash, int mark) {
    mark(hash, marks(hash) & ~mark);
  }

  /** Says that an earlier reader has read rows that this one will not. */
  public void resume() {
    resumed = true;
  }

  /** Whether a row that it lacks may have been read all the same. */
  public boolean mayHaveMissedRows() {
    return resumed || edgesOfRows.size() >= MOST || graphsOfIds.size() >= MOST;
  }

  public boolean hasOverflowed() {
    return overflowed;
  }

  /** Notes what a row is now, or with {@link #UNSEEN} that it is gone; returns what it was. */
  public long replace(long row, long edge) {
    if (edge == UNSEEN) {
      return edgesOfRows.remove(row);
    }
    return edgesOfRows.size() < MOST ? edgesOfRows.put(row, edge) : edgesOfRows.replace(row, edge);
  }

  public @Nullable String graphOf(String id) {
    return graphsOfIds.get(RowHash.of(id));
  }

  /** Whether the id was seen in this graph, though maybe in another since. */
  public boolean isIn(String graph, String id) {
    return graph.equals(graphOf(id)) || marks(RowHash.with(RowHash.of(graph), id)) != 0;
  }

  /** Notes an edge's graph; unless bounded, however many there are. */
  public void putIn(String graph, String id, boolean bounded) {
    long hash = RowHash.of(id);
    if (!bounded || graphsOfIds.size() < MOST || graphsOfIds.containsKey(hash)) {
      String other = graphsOfIds.put(hash, graphs.computeIfAbsent(graph, same -> same));
      if (other != null && !other.equals(graph)) {
        mark(RowHash.with(RowHash.of(other), id), LINKING);
      }
    }
  }

  public void takeFrom(String graph, String id) {
    graphsOfIds.remove(RowHash.of(id), graph);
    mark(RowHash.with(RowHash.of(graph), id), 0);
  }
}
