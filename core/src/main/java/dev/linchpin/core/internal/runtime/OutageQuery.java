package dev.linchpin.core.internal.runtime;

import dev.linchpin.core.Outage;
import dev.linchpin.core.internal.adjacency.VertexDirectory.Found;
import dev.linchpin.core.internal.adjacency.VertexLocations;
import dev.linchpin.core.internal.algorithm.search.ComponentLists;
import dev.linchpin.core.internal.algorithm.search.CutOff;
import dev.linchpin.core.internal.algorithm.search.Failures;
import dev.linchpin.core.internal.algorithm.search.TrialOutage;
import dev.linchpin.core.internal.spi.batch.IdStore;
import java.util.HashMap;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One trial outage: sorts its failures by component, and tries each component on its own. */
public final class OutageQuery {
  private final GraphRuntime analyses;
  private final IdStore ids;
  private final ComponentLists components;
  // By a component's label, or by its place if it is packed.
  private final Map<Integer, Failures> failures = new HashMap<>();
  private final Map<Set<Found>, Long> failedCopies = new HashMap<>();

  /** Nothing fails yet. It only reads the analyses. */
  public OutageQuery(GraphRuntime analyses) {
    analyses.requireLinks();
    this.analyses = analyses;
    ids = analyses.graph().vertices().directory().ids();
    components = new ComponentLists(analyses.graph(), analyses.keptComponents());
  }

  /** Lets a present vertex fail. */
  public void failVertex(Found vertex) {
    failuresAround(vertex).vertices().add(handleOf(vertex));
  }

  /** Lets the link between two present vertices fail, or with parallel edges one of its copies. */
  public void failEdge(Found a, Found b) {
    long copies = analyses.edge(a, b).copies();
    copies += analyses.options().directed() ? analyses.edge(b, a).copies() : 0;
    if (copies == 0) {
      throw new NoSuchElementException(
          "the graph has no edge between '%s' and '%s'"
              .formatted(ids.name(a.ref()), ids.name(b.ref())));
    }
    long failed = failedCopies.merge(Set.of(a, b), 1L, Long::sum);
    boolean isSeen =
        a.location() < 0 || analyses.graph().links().contains(a.location(), b.location());
    if (isSeen && failed == (analyses.options().parallelEdges() ? copies : 1)) {
      failuresAround(a).links().add(handleOf(a), handleOf(b));
    }
  }

  /** Who is cut off from the root, or with none from the largest part of their component. */
  public Outage outage(@Nullable Found root, int limit) {
    if (root != null) {
      failures.keySet().retainAll(Set.of(componentOf(root)));
    }
    OptionalInt kept = root == null ? OptionalInt.empty() : OptionalInt.of(handleOf(root));
    CutOff cutOff = new CutOff(ids, limit);
    TrialOutage trial = new TrialOutage(analyses.graph(), analyses.keptForest(), components);
    failures.forEach(
        (component, failed) -> {
          if (VertexLocations.isSmall(component)) {
            analyses.packed().at(component).fail(failed, kept, cutOff);
          } else {
            trial.run(failed, kept, cutOff);
          }
        });
    return cutOff.take();
  }

  private Failures failuresAround(Found vertex) {
    return failures.computeIfAbsent(componentOf(vertex), unused -> new Failures());
  }

  private int componentOf(Found vertex) {
    return vertex.location() < 0 ? vertex.location() : components.labelOf(vertex.location());
  }

  private static int handleOf(Found vertex) {
    return vertex.location() < 0 ? vertex.ref() : vertex.location();
  }
}
