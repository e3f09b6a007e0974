package dev.linchpin.core.internal.filter;

import static dev.linchpin.core.internal.adjacency.VertexLocations.NONE;
import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.adjacency.PlainEdge;
import dev.linchpin.core.internal.adjacency.VertexDirectory;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import java.util.stream.IntStream;

/**
 * Turns a window with edge ids, spans or counted rows into plain changes. A change takes constant
 * time, or logarithmic amortized time with weights, spans or expiry; removing a vertex takes that
 * for each of its holds.
 *
 * <p>A window in which a span ends is in time order. Each of its changes first ends the spans of
 * edges that are over by its time, so the removal that marks a span's end has nothing left to do.
 * Any other window, such as an initial graph, ends none, whatever its times.
 */
public final class EdgeIdResolver {
  private final EdgeReferences holds;
  private final ReferencedVertices vertices;
  private final ReferenceSource holders;
  private final boolean weighted;

  /** Nothing is held yet. */
  public EdgeIdResolver(GraphOptions options, PlainEdge.Finder graph) {
    holds = new EdgeReferences(options);
    vertices = holds.vertices;
    weighted = options.weighted();
    if (options.countedRows()) {
      holders = new CountedRows(holds, options);
    } else {
      holders =
          options.edgeIds() ? new EdgeIds(holds, options) : new Intervals(holds, options, graph);
    }
  }

  /**
   * Fails unless every change to an edge has an id in a graph with edge ids, and none in others.
   */
  public static void requireFitting(ChangeColumns changes, GraphOptions options) {
    if (!options.edgeIds() && !changes.hasReferences()) {
      return;
    }
    for (int row = 0; row < changes.size(); row++) {
      boolean ofEdge = changes.op(row) == Op.ADD || changes.op(row) == Op.REMOVE;
      if (ofEdge && changes.hasEdgeId(row) != options.edgeIds()) {
        throw new IllegalStateException(
            "change %d has %s edge id, but the graph was built with %s"
                .formatted(
                    row,
                    options.edgeIds() ? "no" : "an",
                    options.given().choice(GraphOptions.EDGE_IDS)));
      }
    }
  }

  /** Whether the graph alone knows all that there is. */
  public boolean isEmpty() {
    return vertices.isEmpty();
  }

  /** Prepares for a window of one change, whose look-ups here and in the graph would each wait. */
  public void prefetch(ChangeColumns change, VertexDirectory graph) {
    VertexDirectory.prefetchEnds(change, 0, vertices.directory, graph);
  }

  /** The plain changes that bring the graph to where this window does. */
  public ChangeColumns rewrite(ChangeColumns changes) {
    holders.open(changes);
    ReferencePrefetcher ahead = new ReferencePrefetcher(holds, changes);
    int lookedAheadTo = 0;
    boolean hasEnds =
        changes.hasReferences()
            && IntStream.range(0, changes.size()).anyMatch(changes::endsInterval);
    for (int row = 0; row < changes.size(); row++) {
      ahead.reach(row);
      if (hasEnds && changes.time(row) != NO_TIME) {
        holds.takeEndedBy(changes.time(row), holders::release);
      }
      boolean endsInterval = changes.until(row) != NO_TIME;
      switch (changes.op(row)) {
        case ADD -> holders.add(changes, row);
        case REMOVE -> {
          if (!endsInterval) {
            holders.remove(changes, row);
          }
        }
        case ADD_VERTEX -> {
          extendVertex(changes, row);
          holds.pass(changes, row);
        }
        case REMOVE_VERTEX -> {
          if (endsInterval && row >= lookedAheadTo) {
            lookedAheadTo = extendVerticesAtSameTime(changes, row);
          }
          removeVertex(changes, row, endsInterval);
        }
      }
    }
    holders.close(changes.expireBefore());
    vertices.dropUnused();
    ChangeColumns plain = holds.takePlain();
    plain.setExpireBefore(changes.expireBefore());
    return plain;
  }

  /** The earliest time of a hold that can expire, or {@code NO_TIME}. */
  public long oldestTime() {
    return holders.oldestTime();
  }

  /** Whether a hold has this edge id of another store. */
  public boolean hasEdgeId(IdStore ids, int ref) {
    return holders instanceof EdgeIds named && named.holdOf(ids, ref) != NONE;
  }

  /** What is held now, to be looked up. */
  public ReferencedEdges held() {
    return new ReferencedEdges(holds, holders);
  }

  /** What is held now, to be written. */
  public ReferenceListing listing() {
    return new ReferenceListing(holds, holders, weighted);
  }

  /** Adds what a {@link ReferenceListing} wrote. */
  public void read(BinaryReader in) {
    ReferenceListing.read(in, holds, holders, weighted);
  }

  /** The steps taken so far to order and to list the holds of edges. */
  public long work() {
    return holds.work() + holders.work();
  }

  /** The heap in use, roughly. */
  public long estimatedBytes() {
    return holds.bytes() + holders.bytes();
  }

  private void extendVertex(ChangeColumns changes, int row) {
    int ref = changes.sources().ref(row);
    long until = changes.until(row);
    if (until != NO_TIME) {
      int vertex = vertices.number(changes.ids(), ref);
      vertices.setUntil(vertex, Math.max(until, vertices.until(vertex)));
      return;
    }
    int vertex = vertices.find(changes.ids(), ref);
    if (vertex != NONE && vertices.until(vertex) != NO_TIME) {
      vertices.setUntil(vertex, ChangeColumns.FOR_EVER);
    }
  }

  /** A vertex whose next span starts as one ends must not lose its edges in between. */
  private int extendVerticesAtSameTime(ChangeColumns changes, int from) {
    int row = from;
    for (; row < changes.size() && changes.time(row) == changes.time(from); row++) {
      if (changes.op(row) == Op.ADD_VERTEX) {
        extendVertex(changes, row);
      }
    }
    return row;
  }

  private void removeVertex(ChangeColumns changes, int row, boolean endsInterval) {
    int vertex = vertices.find(changes.ids(), changes.sources().ref(row));
    if (endsInterval && (vertex == NONE || vertices.until(vertex) != changes.until(row))) {
      return;
    }
    if (vertex != NONE) {
      for (int hold; (hold = vertices.anyHold(vertex)) != NONE; ) {
        holders.release(hold);
      }
      vertices.setUntil(vertex, NO_TIME);
    }
    holds.pass(changes, row);
  }
}
