package dev.linchpin.flink.internal.graph;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.order.OrderRules;
import dev.linchpin.flink.internal.state.GraphState;
import dev.linchpin.flink.internal.state.OpenWindows;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * Makes a window of a file that lists all edges of a graph: a hash join that spills. The file's
 * rows go to buckets as they come. At its end the graph's own rows follow, cold ones included, and
 * each bucket gives its part of the difference. Nothing is kept between two snapshots.
 */
final class SnapshotStep {
  private static final int BUCKET_BITS = 10;
  // Each bucket has a slot for the graph's rows, and then one for the file's.
  private static final long DIFFERENCE = 2L << BUCKET_BITS;
  // As a share of the memory budget.
  private static final double WINDOW_OF_LARGE_LOAD = 0.01;

  /** What the function does for it. */
  interface Windows {
    /** Puts changes in the window of a slot. */
    void add(GraphState state, long slot, ChangeColumns changes);

    void close(GraphState state, long slot) throws IOException;
  }

  private final OrderRules rules;
  private final GraphCache cache;
  private final long heapBytes;
  private final Windows windows;
  private final Consumer<String> notice;

  SnapshotStep(
      OrderRules rules,
      GraphCache cache,
      long heapBytes,
      Windows windows,
      Consumer<String> notice) {
    this.heapBytes = heapBytes;
    this.rules = rules;
    this.cache = cache;
    this.windows = windows;
    this.notice = notice;
  }

  void take(GraphState state, Inbound.SnapshotPart part) throws IOException {
    switch (part.stage()) {
      case FIRST_ROWS -> {
        state.staged.clear();
        stage(state, part.rows());
      }
      case ROWS -> stage(state, part.rows());
      case COMPARE -> compare(state, part);
      case APPLY -> apply(state, part);
    }
  }

  private void stage(GraphState state, ChangeColumns rows) throws IOException {
    ChangeColumns vertices = new ChangeColumns();
    for (int row = 0; row < rows.size(); row++) {
      if (rows.op(row) != Op.REMOVE && SnapshotDiff.isLoop(rows, row)) {
        state.staged.listsVertices = true;
        if (rows.hasEdgeId(row)) {
          int ref = rows.sources().ref(row);
          vertices.append(Op.ADD_VERTEX, rows.ids(), ref, ref, 1, ChangeColumns.NO_TIME);
        }
      }
    }
    rows.order().clear();
    distribute(state, rows, 1);
    distribute(state, vertices, 1);
  }

  private void distribute(GraphState state, ChangeColumns rows, int side) throws IOException {
    OpenWindows buckets = state.staged.buckets();
    for (int row = 0; row < rows.size(); row++) {
      long bucket = SnapshotDiff.hash(rows, row) >>> (Long.SIZE - BUCKET_BITS);
      buckets.add(2 * bucket + side, rows, row, row + 1);
    }
    cache.spillIfLarge(buckets);
  }

  private void compare(GraphState state, Inbound.SnapshotPart part) throws IOException {
    // An earlier run may have stopped in mid-window.
    while (state.open.firstSlot() != Windowing.NO_SLOT) {
      windows.close(state, state.open.firstSlot());
    }
    state.graph.get().list(state.staged.listsVertices, rows -> addOwn(state, rows));
    OpenWindows buckets = state.staged.buckets();
    SnapshotDiff diff = new SnapshotDiff(rules);
    LoadSize load = new LoadSize();
    while (buckets.firstSlot() < DIFFERENCE) {
      long ofGraph = buckets.firstSlot() / 2 * 2;
      ChangeColumns rows = buckets.take(ofGraph, Long.MAX_VALUE, gathered -> {});
      int before = rows.size();
      ChangeColumns listed = buckets.take(ofGraph + 1, Long.MAX_VALUE, gathered -> {});
      rows.append(listed, 0, listed.size());
      ChangeColumns found = diff.of(rows, before);
      load.add(found, cache.shareOfBudget(found));
      if (found.size() > 0) {
        buckets.add(DIFFERENCE, found, 0, found.size());
        cache.spillIfLarge(buckets);
      }
    }
    if (2 * diff.removed > diff.edges && !part.remedy().isEmpty()) {
      throw new FatalException(
          String.format(
              Locale.ROOT,
              "%s: this snapshot would remove %,d of the %,d edges of graph '%s', so %s",
              part.file(),
              diff.removed,
              diff.edges,
              state.name,
              part.remedy()));
    }
    state.staged.isLargeLoad = diff.edges == 0 && !load.fitsIn(heapBytes);
  }

  private void addOwn(GraphState state, ChangeColumns rows) {
    try {
      distribute(state, rows, 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void apply(GraphState state, Inbound.SnapshotPart part) throws IOException {
    OpenWindows buckets = state.staged.buckets();
    double most = state.staged.isLargeLoad ? WINDOW_OF_LARGE_LOAD : Double.MAX_VALUE;
    if (state.staged.isLargeLoad) {
      // From pages, the rows come a few at a time.
      buckets.spill();
      notice.accept(
          part.file() + ": too large for one window in this heap, so it is loaded in several");
    }
    do {
      long slot = rules.windowing().slotOf(state.position);
      double share = 0;
      do {
        ChangeColumns piece = buckets.take(DIFFERENCE, 1, gathered -> {});
        share += cache.shareOfBudget(piece);
        windows.add(state, slot, piece);
        cache.spillIfLarge(state.open);
      } while (share < most && buckets.firstSlot() == DIFFERENCE);
      windows.close(state, slot);
    } while (buckets.firstSlot() == DIFFERENCE);
    state.staged.clear();
  }
}
