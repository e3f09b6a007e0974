package dev.linchpin.core.internal.runtime;

import dev.linchpin.core.Outage;
import dev.linchpin.core.internal.adjacency.VertexDirectory.Found;
import dev.linchpin.core.internal.algorithm.search.FirstIds;
import dev.linchpin.core.internal.algorithm.search.TrialOutage;
import dev.linchpin.core.internal.spi.batch.IdStore;
import java.util.HashMap;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One trial outage: sorts its failures by component, and tries each component on its own. */
public final class OutageQuery {
  private final GraphQueries queries;
  private final IdStore ids;
  private final boolean parallelEdges;
  private final Map<Integer, TrialOutage> byComponent = new HashMap<>();
  private final Map<Set<Found>, Long> failedCopies = new HashMap<>();

  /** Nothing fails yet. It only reads the graph. */
  public OutageQuery(GraphRuntime graph) {
    graph.requireLinks();
    queries = new GraphQueries(graph);
    ids = graph.graph().vertices().ids();
    parallelEdges = graph.options().parallelEdges();
  }

  /** Lets a present vertex fail. */
  public void failVertex(Found vertex) {
    trialAround(vertex).failVertex(vertex);
  }

  /** Lets the link between two present vertices fail, or with parallel edges one of its copies. */
  public void failEdge(Found a, Found b) {
    long copies = queries.copiesBetween(a, b);
    if (copies == 0) {
      throw new NoSuchElementException(
          "the graph has no edge between '%s' and '%s'"
              .formatted(ids.name(a.ref()), ids.name(b.ref())));
    }
    long failed = failedCopies.merge(Set.of(a, b), 1L, Long::sum);
    // A hub may hide an edge, but none of a small component.
    if (failed == (parallelEdges ? copies : 1) && (a.location() < 0 || queries.areLinked(a, b))) {
      trialAround(a).failLink(a, b);
    }
  }

  /** Who is cut off from the root, or with none from the largest part of their component. */
  public Outage outage(@Nullable Found root, int limit) {
    if (root != null) {
      byComponent.keySet().retainAll(Set.of(queries.componentOf(root)));
    }
    FirstIds cutOff = new FirstIds(ids, limit);
    byComponent.values().forEach(trial -> trial.run(root, cutOff));
    return new Outage(cutOff.count(), cutOff.take());
  }

  private TrialOutage trialAround(Found vertex) {
    return byComponent.computeIfAbsent(
        queries.componentOf(vertex), unused -> new TrialOutage(queries.viewOf(vertex)));
  }
}
