package dev.linchpin.core.internal.adjacency;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.EdgeState;
import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import java.util.function.Consumer;

/**
 * Takes a graph's vertices and edges, and gives them out as the changes that would add them, a
 * bounded number at a time. With edge ids there is one change for each id, and otherwise for each
 * copy of an edge. Each has the time by which it expires and the end of its interval, if any.
 */
public final class GraphRows {
  private static final int ROWS_AT_ONCE = 4096;

  private final GraphOptions options;
  private final boolean withVertices;
  private final EdgeState.Finder withIntervals;
  private final Consumer<ChangeColumns> out;
  private ChangeColumns rows = new ChangeColumns();

  /** It leaves the vertices out unless they are asked for. */
  public GraphRows(
      GraphOptions options,
      boolean withVertices,
      EdgeState.Finder withIntervals,
      Consumer<ChangeColumns> out) {
    this.withIntervals = withIntervals;
    this.options = options;
    this.withVertices = withVertices;
    this.out = out;
  }

  /** Takes a vertex. */
  public void vertex(IdStore ids, int ref) {
    if (withVertices) {
      rows.append(Op.ADD_VERTEX, ids, ref, ref, 1, NO_TIME);
      flushIfFull();
    }
  }

  /** Takes an edge. */
  public void edge(IdStore ids, int source, int target, PlainEdge edge) {
    if (options.edgeIds()) {
      return;
    }
    EdgeState state = withIntervals.find(ids, source, target);
    if (state == null) {
      addCopies(ids, source, target, edge, NO_TIME);
    } else if (options.parallelEdges()) {
      PlainEdge permanent = new PlainEdge(state.copies(), state.weight(), state.time());
      addCopies(ids, source, target, permanent, NO_TIME);
      for (EdgeState.Interval interval : state.intervals()) {
        addCopies(
            ids,
            source,
            target,
            new PlainEdge(1, interval.weight(), state.time()),
            interval.until());
      }
    } else {
      addCopies(ids, source, target, new PlainEdge(1, edge.weight(), state.time()), state.until());
    }
  }

  /** Takes an edge id. */
  public void edgeId(String id, IdStore ids, int source, int target, PlainEdge edge, long until) {
    rows.append(Op.ADD, ids, source, target, edge.weight(), edge.time());
    rows.setLastIdAndUntil(id, until);
    flushIfFull();
  }

  /** Takes the vertices that have numbers, and their edges, those at hubs too. */
  public void addAll(GraphStore graph) {
    VertexIds vertices = graph.vertices();
    IdStore ids = vertices.directory().ids();
    for (int vertex = 0; vertex < vertices.limit(); vertex++) {
      if (!vertices.isPresent(vertex)) {
        continue;
      }
      vertex(ids, vertices.ref(vertex));
      EdgeList edges = graph.edgesAt(vertex);
      for (int i = 0; i < edges.size(); i++) {
        int target = edges.target(i);
        if (edges.source(i) == vertex && (options.directed() || target > vertex)) {
          edge(ids, vertices.ref(vertex), vertices.ref(target), graph.edge(vertex, target));
        }
      }
    }
  }

  /** Gives out the last changes. */
  public void flush() {
    out.accept(rows);
    rows = new ChangeColumns();
  }

  private void addCopies(IdStore ids, int source, int target, PlainEdge edge, long until) {
    for (int copy = 0; copy < edge.copies(); copy++) {
      rows.append(Op.ADD, ids, source, target, edge.weight(), edge.time());
      rows.setLastIdAndUntil(null, until);
      flushIfFull();
    }
  }

  private void flushIfFull() {
    if (rows.size() >= ROWS_AT_ONCE || rows.ids().bytes() >= ChangeColumns.PIECE_BYTES) {
      flush();
    }
  }
}
