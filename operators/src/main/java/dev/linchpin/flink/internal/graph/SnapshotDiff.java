package dev.linchpin.flink.internal.graph;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.flink.internal.order.OrderRules;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * The changes that lead from a graph's rows to a snapshot's. All rows about one edge, edge id or
 * vertex have one hash, so the two sides can be compared a bucket at a time.
 */
final class SnapshotDiff {
  /** The graph's edges, or edge ids, that it has compared. */
  long edges;

  /** Those of them that the snapshot lacks. */
  long removed;

  private final OrderRules rules;

  SnapshotDiff(OrderRules rules) {
    this.rules = rules;
  }

  /** Whether the row is about a vertex. Outside an edge id, a self-loop only adds its vertex. */
  static boolean isOfVertex(ChangeColumns rows, int row) {
    return !rows.hasEdgeId(row) && isLoop(rows, row);
  }

  static boolean isLoop(ChangeColumns rows, int row) {
    return rows.ids().compare(rows.sources().ref(row), rows.targets().ref(row)) == 0;
  }

  /** Saved state depends on it. */
  static long hash(ChangeColumns rows, int row) {
    IdStore ids = rows.ids();
    return rows.hasEdgeId(row)
        ? ids.fingerprint(rows.edgeIds().ref(row), 0)
        : HashCommon.murmurHash3(
            ids.fingerprint(rows.sources().ref(row), 0)
                + ids.fingerprint(rows.targets().ref(row), 0));
  }

  /** For one bucket: the graph's rows, which are the first so many, and then the snapshot's. */
  ChangeColumns of(ChangeColumns rows, int ofGraph) {
    long[] hashes = new long[rows.size()];
    int[] order = new int[rows.size()];
    Arrays.setAll(hashes, row -> hash(rows, row));
    Arrays.setAll(order, row -> row);
    IntArrays.mergeSort(
        order,
        (a, b) ->
            hashes[a] != hashes[b] ? Long.compare(hashes[a], hashes[b]) : compare(rows, a, b));
    ChangeColumns changes = new ChangeColumns();
    for (int from = 0, to = 0; from < order.length; from = to) {
      Side before = new Side();
      Side after = new Side();
      for (;
          to < order.length && (to == from || compare(rows, order[from], order[to]) == 0);
          to++) {
        (order[to] < ofGraph ? before : after).take(rows, order[to]);
      }
      append(rows, before, after, changes);
    }
    return changes;
  }

  /** What one side's rows leave of one edge, edge id or vertex. */
  private final class Side {
    int copies;
    int lastAdd;

    void take(ChangeColumns rows, int row) {
      boolean isOfVertex = isOfVertex(rows, row);
      if (rows.op(row) != Op.REMOVE && (isOfVertex || !isLoop(rows, row))) {
        copies = rules.copies() && !isOfVertex ? copies + 1 : 1;
        lastAdd = row;
      } else if (!isOfVertex) {
        copies = Math.max(0, copies - 1);
      }
    }
  }

  private void append(ChangeColumns rows, Side before, Side after, ChangeColumns changes) {
    int adds = Math.max(0, after.copies - before.copies);
    if (before.copies > 0 && isOfVertex(rows, before.lastAdd)) {
      return;
    }
    if (before.copies > 0) {
      edges++;
      removed += after.copies == 0 ? 1 : 0;
      boolean differs =
          after.copies > 0
              && (compareEnds(rows, before.lastAdd, after.lastAdd) != 0
                  || (rules.weighted()
                      && rows.weight(before.lastAdd) != rows.weight(after.lastAdd)));
      adds = Math.max(adds, differs ? 1 : 0);
    }
    int removals = before.copies - after.copies + (rules.copies() ? adds : 0);
    for (int i = 0; i < removals; i++) {
      copy(Op.REMOVE, rows, before.lastAdd, changes);
    }
    for (int i = 0; i < adds; i++) {
      copy(rows.op(after.lastAdd), rows, after.lastAdd, changes);
    }
  }

  private static void copy(Op op, ChangeColumns rows, int row, ChangeColumns changes) {
    changes.append(
        op,
        rows.ids(),
        rows.sources().ref(row),
        rows.targets().ref(row),
        rows.weight(row),
        NO_TIME);
    changes.setLastIdAndUntil(rows.hasEdgeId(row) ? rows.edgeIds().name(row) : null, NO_TIME);
  }

  private int compare(ChangeColumns rows, int a, int b) {
    if (rows.hasEdgeId(a) != rows.hasEdgeId(b)) {
      return rows.hasEdgeId(a) ? 1 : -1;
    }
    return rows.hasEdgeId(a)
        ? rows.ids().compare(rows.edgeIds().ref(a), rows.edgeIds().ref(b))
        : compareEnds(rows, a, b);
  }

  private int compareEnds(ChangeColumns rows, int a, int b) {
    int byFirst = rows.ids().compare(end(rows, a, true), end(rows, b, true));
    return byFirst != 0 ? byFirst : rows.ids().compare(end(rows, a, false), end(rows, b, false));
  }

  private int end(ChangeColumns rows, int row, boolean first) {
    int source = rows.sources().ref(row);
    int target = rows.targets().ref(row);
    return (rules.directed() || rows.ids().compare(source, target) <= 0) == first ? source : target;
  }
}
