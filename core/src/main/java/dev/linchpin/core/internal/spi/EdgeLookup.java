package dev.linchpin.core.internal.spi;

import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.PlainEdge;
import dev.linchpin.core.internal.adjacency.VertexDirectory;
import dev.linchpin.core.internal.adjacency.VertexLocations;
import dev.linchpin.core.internal.algorithm.search.ComponentView;
import dev.linchpin.core.internal.filter.ReferencedEdges;
import dev.linchpin.core.internal.runtime.GraphQueries;
import dev.linchpin.core.internal.runtime.GraphRuntime;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.EdgeState;
import dev.linchpin.core.internal.spi.batch.IdStore;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a graph has of the edges that a change names, before its window is applied. Room must have
 * been made for that window.
 */
public final class EdgeLookup {
  private final GraphRuntime runtime;
  private final ReferencedEdges held;

  EdgeLookup(GraphRuntime runtime) {
    this.runtime = runtime;
    held = runtime.resolver().edges();
  }

  /** Whether any edge or vertex on the heap has a span. */
  public boolean hasSpans() {
    return held.hasIntervals();
  }

  /** The edge of a change, by its id if it has one. */
  public EdgeState edge(ChangeColumns changes, int row) {
    IdStore ids = changes.ids();
    if (changes.hasEdgeId(row)) {
      return held.withId(ids, changes.edgeIds().ref(row));
    }
    int source = changes.sources().ref(row);
    int target = changes.targets().ref(row);
    EdgeState spanned = held.between(ids, source, target);
    if (spanned != null) {
      return spanned;
    }
    PlainEdge plain = runtime.findEdge(ids, source, target);
    return new EdgeState(plain.copies(), plain.weight(), plain.time(), List.of());
  }

  /** The present ends of a change's edge id; null if it has no id, or the id no edge. */
  public EdgeState.@Nullable Name endsOfId(ChangeColumns changes, int row) {
    return !changes.hasEdgeId(row)
        ? null
        : held.nameOfId(changes.ids(), changes.edgeIds().ref(row));
  }

  /** The edges at a change's vertex, some perhaps twice. */
  public List<EdgeState.Name> edgesAt(ChangeColumns changes, int row) {
    int ref = changes.sources().ref(row);
    if (runtime.options().edgeIds()) {
      return held.at(changes.ids(), ref);
    }
    VertexDirectory.Found vertex = runtime.graph().vertices().directory().find(changes.ids(), ref);
    if (vertex.location() == VertexLocations.NONE) {
      return List.of();
    }
    ComponentView view = new GraphQueries(runtime).viewOf(vertex);
    List<EdgeState.Name> names = new ArrayList<>();
    EdgeList edges = view.edgesAt(view.vertexOf(vertex));
    for (int i = 0; i < edges.size(); i++) {
      names.add(new EdgeState.Name(view.name(edges.source(i)), view.name(edges.target(i)), null));
    }
    return names;
  }

  /** When a vertex's own intervals end, or {@code NO_TIME}. */
  public long vertexUntil(String vertex) {
    return held.until(vertex);
  }
}
