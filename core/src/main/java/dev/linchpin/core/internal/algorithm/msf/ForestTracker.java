package dev.linchpin.core.internal.algorithm.msf;

import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.adjacency.Delta;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.adjacency.Numbering;
import dev.linchpin.core.internal.adjacency.VertexIds;
import dev.linchpin.core.internal.analysis.EventEmitter;
import dev.linchpin.core.internal.analysis.Tracker;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * Reports a window's net change to the forest: the removals, then the additions, each by source and
 * then target. The graph determines the forest, so there is nothing to save.
 */
public final class ForestTracker implements Tracker {
  private final VertexIds ids;
  ForestEdges forest;
  private int spilledEdges;
  private ExactSum spilledWeight = new ExactSum();

  /** Edges, and their indexes in the order of events. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Log(EdgeList edges, int[] order) {}

  /** With an empty forest, for a {@link MinimumForest} to write. */
  public ForestTracker(Graph graph) {
    ids = graph.vertices();
    forest = new ForestEdges(ids);
  }

  public int edges() {
    return forest.count() + spilledEdges;
  }

  /** The finite double nearest to the exact sum of the edges' weights. */
  public double weight() {
    return forest.total.plus(spilledWeight).value();
  }

  @Override
  public void report(Delta delta, EventEmitter events) {
    if (events.wants(EventType.FOREST_EDGE_REMOVED) || events.wants(EventType.FOREST_EDGE_ADDED)) {
      Log removed = sorted(forest.removed);
      Log added = sorted(forest.added);
      report(EventType.FOREST_EDGE_REMOVED, removed, added, events);
      report(EventType.FOREST_EDGE_ADDED, added, removed, events);
    }
  }

  @Override
  public void closeWindow() {
    forest.closeWindow();
  }

  @Override
  public void describe(EventEmitter events) {
    if (events.wants(EventType.FOREST_EDGE_ADDED)) {
      EdgeList all = new EdgeList(true);
      for (int edge = 0; edge < forest.limit(); edge++) {
        if (forest.isPresent(edge)) {
          all.add(forest.source(edge), forest.target(edge), forest.weight(edge));
        }
      }
      report(EventType.FOREST_EDGE_ADDED, sorted(all), sorted(new EdgeList(true)), events);
    }
  }

  @Override
  public void saveTotals(BinaryWriter out) {
    out.writeUnsigned(edges());
    forest.total.plus(spilledWeight).write(out);
  }

  @Override
  public void restoreTotals(BinaryReader in) {
    spilledEdges = in.readCount() - forest.count();
    spilledWeight = ExactSum.read(in).minus(forest.total);
  }

  @Override
  public void renumber(Numbering numbering) {
    forest = new ForestEdges(ids);
  }

  @Override
  public long estimatedBytes() {
    return forest.estimatedBytes();
  }

  /** Emits the entries of a log that no equal entry of the opposite log cancels. */
  private void report(EventType type, Log own, Log other, EventEmitter events) {
    if (!events.wants(type)) {
      return;
    }
    EdgeList log = own.edges();
    EdgeList opposite = other.edges();
    int[] cancelling = other.order();
    int next = 0;
    for (int i : own.order()) {
      while (next < cancelling.length && compare(opposite, cancelling[next], log, i) < 0) {
        next++;
      }
      if (next < cancelling.length && compare(opposite, cancelling[next], log, i) == 0) {
        next++;
      } else {
        events.emit(
            new GraphEvent.ForestEdge(
                type, ids.name(log.source(i)), ids.name(log.target(i)), log.weight(i)));
      }
    }
  }

  private Log sorted(EdgeList log) {
    int[] indexes = new int[log.size()];
    Arrays.setAll(indexes, i -> i);
    IntArrays.mergeSort(indexes, (a, b) -> compare(log, a, log, b));
    return new Log(log, indexes);
  }

  private int compare(EdgeList first, int i, EdgeList second, int k) {
    if (first.source(i) != second.source(k)) {
      return ids.compare(first.source(i), second.source(k));
    }
    if (first.target(i) != second.target(k)) {
      return ids.compare(first.target(i), second.target(k));
    }
    return Double.compare(first.weight(i), second.weight(k));
  }
}
