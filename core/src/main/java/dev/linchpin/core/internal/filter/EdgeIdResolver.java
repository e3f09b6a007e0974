package dev.linchpin.core.internal.filter;

import static dev.linchpin.core.internal.adjacency.VertexLocations.NONE;
import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.adjacency.PlainEdge;
import dev.linchpin.core.internal.adjacency.VertexDirectory;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.core.internal.spi.option.Wording;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import java.util.stream.IntStream;

/**
 * Turns a window with edge ids, intervals or counted rows into plain changes. A change takes
 * constant time, or logarithmic amortized time with weights, intervals or expiry; removing a vertex
 * takes that for each of its references.
 *
 * <p>A window in which an interval ends is in time order. Each of its changes first ends the
 * intervals of edges that are over by its time, so the removal that marks an interval's end has
 * nothing left to do. Any other window, such as an initial graph, ends none, whatever its times.
 */
public final class EdgeIdResolver {
  // Shared by all graphs that have no reference, so that they pay nothing. It is only read.
  private static final ReferenceSource EMPTY =
      new EdgeIds(new GraphOptions(new Options(Wording.LIBRARY), false, false));

  private final GraphOptions options;
  private final VertexDirectory graphVertices;
  private final PlainEdge.Finder graphEdges;
  private ReferenceSource source = EMPTY;

  /** Stands before the graph with these vertices and edges, which it only reads. */
  public EdgeIdResolver(
      GraphOptions options, VertexDirectory graphVertices, PlainEdge.Finder graphEdges) {
    this.options = options;
    this.graphVertices = graphVertices;
    this.graphEdges = graphEdges;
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
    return source == EMPTY;
  }

  /** The plain changes that bring the graph to where this window does; often the window itself. */
  public ChangeColumns resolve(ChangeColumns changes) {
    if (isEmpty() && !changes.hasReferences() && !options.countedRows()) {
      return changes;
    }
    EdgeReferences references = writable().references;
    if (changes.size() == 1) {
      // Its look-ups here and in the graph would each wait for memory.
      VertexDirectory.prefetchEnds(changes, 0, source.vertices.directory(), graphVertices);
    }
    source.open(changes);
    ReferencePrefetcher ahead = new ReferencePrefetcher(references, changes);
    int lookedAheadTo = 0;
    long lastEnd = lastEnd(changes);
    for (int row = 0; row < changes.size(); row++) {
      ahead.reach(row);
      if (lastEnd != NO_TIME && changes.time(row) != NO_TIME) {
        references.takeEndedBy(Math.min(changes.time(row), lastEnd), source::release);
      }
      boolean endsInterval = changes.until(row) != NO_TIME;
      switch (changes.op(row)) {
        case ADD -> source.add(changes, row);
        case REMOVE -> {
          if (!endsInterval) {
            source.remove(changes, row);
          }
        }
        case ADD_VERTEX -> {
          extendVertex(changes, row);
          references.pass(changes, row);
        }
        case REMOVE_VERTEX -> {
          if (endsInterval && row >= lookedAheadTo) {
            lookedAheadTo = extendVerticesAtSameTime(changes, row);
          }
          removeVertex(changes, row, endsInterval);
        }
      }
    }
    source.close(changes.expireBefore());
    source.vertices.dropUnused(vertex -> {});
    source = source.vertices.count() == 0 ? EMPTY : source;
    ChangeColumns plain = references.takePlain();
    plain.setExpireBefore(changes.expireBefore());
    return plain;
  }

  /** The earliest time of a reference that can expire, or {@code NO_TIME}. */
  public long oldestTime() {
    return source.times.oldest();
  }

  /** The references, to be looked up. Valid until the next window. */
  public ReferencedEdges edges() {
    return new ReferencedEdges(source);
  }

  /** The references, to be listed or written. */
  public ReferenceListing listing() {
    return new ReferenceListing(source);
  }

  /** Adds what a {@link ReferenceListing} wrote. */
  public void read(BinaryReader in) {
    ReferenceListing.read(in, writable());
  }

  /** The steps taken so far to order and to list the references of edges. */
  public long work() {
    return source.work();
  }

  public long estimatedBytes() {
    return isEmpty() ? 0 : source.bytes();
  }

  /**
   * No interval that is later may end in this window. A change can be later: time order puts back
   * the edges that the initial graph adds after a vertex's interval has ended.
   */
  private static long lastEnd(ChangeColumns changes) {
    return IntStream.range(0, changes.hasReferences() ? changes.size() : 0)
        .filter(changes::endsInterval)
        .mapToLong(changes::until)
        .max()
        .orElse(NO_TIME);
  }

  private ReferenceSource writable() {
    if (isEmpty()) {
      source =
          options.countedRows()
              ? new CountedRows(options)
              : options.edgeIds() ? new EdgeIds(options) : new Intervals(options, graphEdges);
    }
    return source;
  }

  private void extendVertex(ChangeColumns changes, int row) {
    ReferencedVertices vertices = source.vertices;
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

  /** A vertex whose next interval starts as one ends must not lose its edges in between. */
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
    ReferencedVertices vertices = source.vertices;
    int vertex = vertices.find(changes.ids(), changes.sources().ref(row));
    if (endsInterval && (vertex == NONE || vertices.until(vertex) != changes.until(row))) {
      return;
    }
    if (vertex != NONE) {
      for (int reference; (reference = vertices.anyReference(vertex)) != NONE; ) {
        source.release(reference);
      }
      vertices.setUntil(vertex, NO_TIME);
    }
    source.references.pass(changes, row);
  }
}
