package dev.linchpin.core.internal.filter;

import static dev.linchpin.core.internal.adjacency.VertexLocations.NONE;
import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.spi.batch.EdgeState;
import dev.linchpin.core.internal.spi.batch.IdStore;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks up the edges that have references, between windows. Ids are refs of another store. */
public final class ReferencedEdges {
  private final ReferenceSource source;
  private final EdgeReferences references;
  private final ReferencedVertices vertices;

  ReferencedEdges(ReferenceSource source) {
    this.source = source;
    references = source.references;
    vertices = source.vertices;
  }

  public boolean hasIntervals() {
    return source instanceof Intervals || references.hasUntils() || vertices.hasUntils();
  }

  /** The edge between two vertices, in a graph with no edge ids; null if it has no reference. */
  public @Nullable EdgeState between(IdStore ids, int sourceRef, int targetRef) {
    long edge =
        vertices.count() == 0
            ? EdgeReferences.NO_EDGE
            : references.findEdge(ids, sourceRef, targetRef);
    return references.isReferenced(edge) ? stateOf(references.of(edge).toIntArray()) : null;
  }

  public boolean hasEdgeId(IdStore ids, int ref) {
    return referenceOf(ids, ref) != NONE;
  }

  /** The edge of an id. */
  public EdgeState withId(IdStore ids, int ref) {
    int reference = referenceOf(ids, ref);
    return reference == NONE ? EdgeState.ABSENT : stateOf(reference);
  }

  /** The ends of an id; null if it has no edge. */
  public EdgeState.@Nullable Name nameOfId(IdStore ids, int ref) {
    int reference = referenceOf(ids, ref);
    return reference == NONE ? null : nameOf(reference);
  }

  /** The edge of each reference at a vertex. */
  public List<EdgeState.Name> at(IdStore ids, int ref) {
    int vertex = vertices.find(ids, ref);
    List<EdgeState.Name> names = new ArrayList<>();
    if (vertex != NONE) {
      vertices.forEachReference(vertex, reference -> names.add(nameOf(reference)));
    }
    return names;
  }

  /** When a vertex's own intervals end, or {@code NO_TIME}. */
  public long until(String id) {
    return vertices.hasUntils()
        ? vertices.until(vertices.directory().find(id).location())
        : NO_TIME;
  }

  private int referenceOf(IdStore ids, int ref) {
    return source instanceof EdgeIds named ? named.referenceOf(ids, ref) : NONE;
  }

  private EdgeState.Name nameOf(int reference) {
    return new EdgeState.Name(
        vertices.name(vertices.vertexAt(2 * reference)),
        vertices.name(vertices.vertexAt(2 * reference + 1)),
        source instanceof EdgeIds named ? named.idOf(reference) : null);
  }

  private EdgeState stateOf(int... ofOneEdge) {
    int copies = 0;
    double weight = 1;
    List<EdgeState.Interval> intervals = new ArrayList<>();
    for (int reference : ofOneEdge) {
      if (references.until(reference) == NO_TIME) {
        copies = source instanceof Intervals ? 1 + (int) source.extraCopies.get(reference) : 1;
        weight = references.weight(reference);
      } else {
        intervals.add(
            new EdgeState.Interval(references.until(reference), references.weight(reference)));
      }
    }
    return new EdgeState(copies, weight, source.timeOf(ofOneEdge[0]), intervals);
  }
}
