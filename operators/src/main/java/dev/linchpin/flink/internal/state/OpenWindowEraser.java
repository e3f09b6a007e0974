package dev.linchpin.flink.internal.state;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.StoredGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.util.HashSeeds;
import dev.linchpin.flink.internal.config.Windowing;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.IOException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiPredicate;
import org.apache.flink.util.function.FunctionWithException;

/**
 * Stores a graph's open windows anew, since a page keeps the changes that were applied for as long
 * as it has one that was not.
 *
 * <p>The end of an interval may wait for years after its vertex was removed. It still makes a
 * window and counts as a change, so it stays, as the end of an interval that names nothing.
 */
final class OpenWindowEraser {
  private static final long UNSAVED_BYTES = 1 << 20;
  // Above the pages of the open windows and of a staged snapshot, which share the series.
  private static final long FIRST_PAGE_ASIDE = 1L << 55;

  private final DurableGraph<?> graph;
  private final BiPredicate<ChangeColumns, Integer> isCounted;
  private final long seed = HashSeeds.next(ThreadLocalRandom.current());
  // By hash, the intervals whose add is still to be applied, and whose end has not come by yet.
  private final Long2IntOpenHashMap unapplied = new Long2IntOpenHashMap(0);

  /** Of the shards that have a change, only one counts it. */
  OpenWindowEraser(DurableGraph<?> graph, BiPredicate<ChangeColumns, Integer> isCounted) {
    this.graph = graph;
    this.isCounted = isCounted;
  }

  void rewrite(OpenWindows open, GraphPages store) throws IOException {
    OpenWindows aside = new OpenWindows(store, FIRST_PAGE_ASIDE);
    move(open, aside, this::withoutRemovedIds);
    move(aside, open, rows -> rows);
  }

  private static void move(
      OpenWindows from,
      OpenWindows to,
      FunctionWithException<ChangeColumns, ChangeColumns, IOException> edit)
      throws IOException {
    for (long index; (index = from.firstIndex()) != Windowing.NO_INDEX; ) {
      ChangeColumns rows = edit.apply(from.take(index, 1));
      to.add(index, rows);
      to.spillAbove(UNSAVED_BYTES);
    }
  }

  private ChangeColumns withoutRemovedIds(ChangeColumns rows) throws IOException {
    if (!rows.hasReferences()) {
      return rows;
    }
    ChangeColumns kept = new ChangeColumns();
    for (int row = 0; row < rows.size(); row++) {
      if (!rows.endsInterval(row)) {
        if (rows.until(row) != ChangeColumns.NO_TIME) {
          unapplied.addTo(hash(rows, row), 1);
        }
        kept.append(rows, row);
      } else if (takeUnapplied(hash(rows, row)) || namesOnlyKnownVertices(rows, row)) {
        kept.append(rows, row);
      } else if (rows.op(row) == Op.REMOVE || isCounted.test(rows, row)) {
        kept.append(Op.REMOVE, 0, 0, 1, rows.time(row));
        kept.setLastIdAndUntil(graph.get().options().edgeIds() ? "0" : null, rows.until(row));
        kept.order().set(kept.size() - 1, rows.order().time(row), rows.order().position(row));
      }
    }
    return kept;
  }

  private boolean takeUnapplied(long interval) {
    int count = unapplied.remove(interval);
    if (count > 1) {
      unapplied.put(interval, count - 1);
    }
    return count > 0;
  }

  private boolean namesOnlyKnownVertices(ChangeColumns rows, int row) throws IOException {
    StoredGraph stored = graph.get();
    return stored.knows(rows.ids(), rows.sources().ref(row))
        && stored.knows(rows.ids(), rows.targets().ref(row));
  }

  private long hash(ChangeColumns rows, int row) {
    IdStore ids = rows.ids();
    long ofSource = ids.fingerprint(rows.sources().ref(row), seed + rows.until(row));
    return ids.fingerprint(rows.targets().ref(row), ofSource);
  }
}
