package dev.linchpin.core.internal.filter;

import static dev.linchpin.core.internal.adjacency.VertexLocations.NONE;
import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.spi.batch.EdgeState;
import dev.linchpin.core.internal.spi.batch.IdStore;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks up the edges that have ids or spans, between windows. Ids are refs of another store. */
public final class ReferencedEdges {
  private final EdgeReferences holds;
  private final ReferencedVertices vertices;
  private final ReferenceSource holders;

  ReferencedEdges(EdgeReferences holds, ReferenceSource holders) {
    this.holds = holds;
    this.vertices = holds.vertices;
    this.holders = holders;
  }

  /** Whether any edge or vertex has a span. */
  public boolean hasSpans() {
    return holders instanceof Intervals || holds.hasUntils() || vertices.hasUntils();
  }

  /** The edge between two vertices, in a graph with no edge ids; null if it has no hold. */
  public @Nullable EdgeState between(IdStore ids, int sourceRef, int targetRef) {
    int source = vertices.find(ids, sourceRef);
    int target = vertices.find(ids, targetRef);
    return source == NONE || target == NONE || !holds.isHeld(holds.edge(source, target))
        ? null
        : stateOf(holds.of(holds.edge(source, target)).toIntArray());
  }

  /** The edge of an id. */
  public EdgeState withId(IdStore ids, int ref) {
    int hold = holdOf(ids, ref);
    return hold == NONE ? EdgeState.ABSENT : stateOf(hold);
  }

  /** The ends of an id; null if it has no edge. */
  public EdgeState.@Nullable Name nameOfId(IdStore ids, int ref) {
    int hold = holdOf(ids, ref);
    return hold == NONE ? null : nameOf(hold);
  }

  /** The edge of each hold at a vertex. */
  public List<EdgeState.Name> at(IdStore ids, int ref) {
    int vertex = vertices.find(ids, ref);
    List<EdgeState.Name> names = new ArrayList<>();
    if (vertex != NONE) {
      vertices.forEachHold(vertex, hold -> names.add(nameOf(hold)));
    }
    return names;
  }

  /** When a vertex's own spans end, or {@code NO_TIME}. */
  public long until(String id) {
    int vertex = vertices.directory.find(id).location();
    return vertex == NONE ? NO_TIME : vertices.until(vertex);
  }

  private int holdOf(IdStore ids, int ref) {
    return holders instanceof EdgeIds named ? named.holdOf(ids, ref) : NONE;
  }

  private EdgeState.Name nameOf(int hold) {
    return new EdgeState.Name(
        vertices.ids().name(vertices.ref(vertices.vertexAt(2 * hold))),
        vertices.ids().name(vertices.ref(vertices.vertexAt(2 * hold + 1))),
        holders instanceof EdgeIds named ? named.idOf(hold) : null);
  }

  private EdgeState stateOf(int... ofOneEdge) {
    int copies = 0;
    double weight = 1;
    List<EdgeState.Interval> intervals = new ArrayList<>();
    for (int hold : ofOneEdge) {
      if (holds.until(hold) == NO_TIME) {
        copies =
            holders instanceof Intervals withIntervals ? withIntervals.copiesOfLasting(hold) : 1;
        weight = holds.weight(hold);
      } else {
        intervals.add(new EdgeState.Interval(holds.until(hold), holds.weight(hold)));
      }
    }
    return new EdgeState(copies, weight, holders.timeOf(ofOneEdge[0]), intervals);
  }
}
