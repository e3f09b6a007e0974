package dev.linchpin.flink.internal.graph;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.ManagedGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.MemoryBudget;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.state.GraphState;
import dev.linchpin.flink.internal.state.OpenWindows;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Locale;

/**
 * Makes a window of a file that lists all edges of a graph: a hash join that spills. The file's
 * rows go to buckets as they come. At its end the graph's own rows follow, spilled ones included,
 * and each bucket gives its part of the difference. Nothing is kept between two snapshots.
 */
final class SnapshotStep {
  private static final int BUCKET_BITS = 10;
  // Each bucket has a window for the graph's rows, and then one for the file's.
  private static final long DIFFERENCE = 2L << BUCKET_BITS;
  // As a share of the memory budget.
  private static final double WINDOW_OF_LARGE_LOAD = 0.01;

  private final GraphOperator<?> operator;
  private final MemoryBudget budget;

  SnapshotStep(GraphOperator<?> operator) {
    this.operator = operator;
    this.budget = operator.budget;
  }

  void take(GraphState<ManagedGraph> state, Inbound.SnapshotPart part) throws IOException {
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

  private void stage(GraphState<ManagedGraph> state, ChangeColumns rows) throws IOException {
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

  private void distribute(GraphState<ManagedGraph> state, ChangeColumns rows, int side)
      throws IOException {
    OpenWindows buckets = state.staged.buckets();
    for (int row = 0; row < rows.size(); row++) {
      long bucket = SnapshotDiff.hash(rows, row) >>> (Long.SIZE - BUCKET_BITS);
      buckets.add(2 * bucket + side, rows, row, row + 1);
    }
    buckets.spillAbove(budget.openWindowBytes());
  }

  private void compare(GraphState<ManagedGraph> state, Inbound.SnapshotPart part)
      throws IOException {
    // An earlier run may have stopped in mid-window.
    while (state.open.firstIndex() != Windowing.NO_INDEX) {
      operator.closeWindow(state, state.open.firstIndex(), operator.now());
    }
    state.graph.get().list(state.staged.listsVertices, rows -> addOwn(state, rows));
    OpenWindows buckets = state.staged.buckets();
    SnapshotDiff diff = new SnapshotDiff(operator.rules);
    LoadSize load = new LoadSize();
    while (buckets.firstIndex() < DIFFERENCE) {
      long ofGraph = buckets.firstIndex() / 2 * 2;
      ChangeColumns rows = buckets.take(ofGraph, Long.MAX_VALUE);
      int before = rows.size();
      ChangeColumns listed = buckets.take(ofGraph + 1, Long.MAX_VALUE);
      rows.append(listed, 0, listed.size());
      ChangeColumns found = diff.of(rows, before);
      load.add(found, budget.shareOf(found));
      buckets.add(DIFFERENCE, found);
      buckets.spillAbove(budget.openWindowBytes());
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
    long heapBytes = Runtime.getRuntime().maxMemory() / operator.subtasksInJvm;
    state.staged.isLargeLoad = diff.edges == 0 && !load.fitsIn(heapBytes);
  }

  private void addOwn(GraphState<ManagedGraph> state, ChangeColumns rows) {
    try {
      distribute(state, rows, 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void apply(GraphState<ManagedGraph> state, Inbound.SnapshotPart part) throws IOException {
    OpenWindows buckets = state.staged.buckets();
    double most = state.staged.isLargeLoad ? WINDOW_OF_LARGE_LOAD : Double.MAX_VALUE;
    if (state.staged.isLargeLoad) {
      // From pages, the rows come a few at a time.
      buckets.spillAbove(0);
      operator.writer.notice(
          part.file() + ": too large for one window in this heap, so it is loaded in several");
    }
    do {
      long index = operator.rules.windowing().indexOf(state.position);
      double share = 0;
      do {
        ChangeColumns piece = buckets.take(DIFFERENCE, 1);
        share += budget.shareOf(piece);
        operator.addToWindow(state, index, piece);
        state.open.spillAbove(budget.openWindowBytes());
      } while (share < most && buckets.firstIndex() == DIFFERENCE);
      operator.closeWindow(state, index, operator.now());
    } while (buckets.firstIndex() == DIFFERENCE);
    state.staged.clear();
  }
}
