package dev.linchpin.core.testkit;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.FOR_EVER;
import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.StoredGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** What changes mean, applied one by one in the most obvious way. */
public final class ModelGraph {
  public record Edge(int copies, double weight) {}

  /** An add that still counts. */
  private record Copy(String id, double weight, long time, long until) {}

  public final GraphOptions options;
  public final Set<String> vertices = new LinkedHashSet<>();
  public final Set<String> hubs = new TreeSet<>(Ids.ORDER);

  /** Those that the analyses see. */
  public final Map<List<String>, Edge> edges = new LinkedHashMap<>();

  public final Set<List<String>> hiddenEdges = new HashSet<>();

  private final Map<List<String>, List<Copy>> copies = new LinkedHashMap<>();
  private final Map<String, List<String>> lastEndsOfId = new HashMap<>();
  private final Map<String, Long> vertexUntils = new HashMap<>();
  private boolean hasSpans;

  public ModelGraph(GraphOptions options) {
    this.options = options;
  }

  public void apply(StreamWindow window) {
    window.changes().forEach(change -> apply(change, window));
    drop(copy -> copy.time() != NO_TIME && copy.time() < window.expireBefore());
    copies.values().removeIf(List::isEmpty);
    edges.clear();
    copies.forEach(
        (ends, all) ->
            edges.put(
                ends,
                new Edge(all.size(), all.stream().mapToDouble(Copy::weight).min().orElseThrow())));
    if (options.countedRows()) {
      vertices.clear();
      edges.keySet().forEach(vertices::addAll);
      edges.keySet().removeIf(ends -> ends.get(0).equals(ends.get(1)));
    }
    if (options.dropIsolated()) {
      vertices.clear();
      edges.keySet().forEach(vertices::addAll);
    }
    hideEdgesOfHubs();
  }

  private void hideEdgesOfHubs() {
    Map<String, Set<String>> neighbors = new HashMap<>();
    for (List<String> ends : edges.keySet()) {
      neighbors.computeIfAbsent(ends.get(0), unused -> new HashSet<>()).add(ends.get(1));
      neighbors.computeIfAbsent(ends.get(1), unused -> new HashSet<>()).add(ends.get(0));
    }
    hubs.clear();
    neighbors.keySet().stream()
        .filter(v -> neighbors.get(v).size() > options.maxDegree())
        .forEach(hubs::add);
    hiddenEdges.clear();
    edges.keySet().stream()
        .filter(ends -> !Collections.disjoint(ends, hubs))
        .forEach(hiddenEdges::add);
    edges.keySet().removeAll(hiddenEdges);
  }

  /** The adds that would build it, hidden edges included: one for each edge, copy or edge id. */
  public List<StreamWindow.Change> adds() {
    List<StreamWindow.Change> adds = new ArrayList<>();
    copies.forEach(
        (ends, all) -> {
          double lightest = all.stream().mapToDouble(Copy::weight).min().orElseThrow();
          long last = all.stream().mapToLong(Copy::until).max().orElseThrow();
          List<Copy> listed =
              options.edgeIds() || options.parallelEdges()
                  ? all
                  : List.of(new Copy(null, lightest, all.get(0).time(), last));
          for (Copy copy : listed) {
            adds.add(
                new StreamWindow.Change(
                    Op.ADD,
                    ends.get(0),
                    ends.get(1),
                    options.weighted() ? copy.weight() : 1,
                    options.expiry() ? copy.time() : NO_TIME,
                    copy.id(),
                    copy.until() == FOR_EVER ? NO_TIME : copy.until()));
          }
        });
    return adds;
  }

  /** Fails unless these graphs together list exactly its {@link #adds}. */
  public void requireListedBy(List<? extends StoredGraph> graphs) {
    List<StreamWindow.Change> listed = new ArrayList<>();
    for (StoredGraph graph : graphs) {
      graph.list(/* withVertices= */ false, rows -> addTo(listed, rows));
    }
    assertThat(counted(listed)).isEqualTo(counted(adds()));
  }

  private void addTo(List<StreamWindow.Change> listed, ChangeColumns rows) {
    for (int row = 0; row < rows.size(); row++) {
      String a = rows.sources().name(row);
      String b = rows.targets().name(row);
      List<String> ends = options.directed() ? List.of(a, b) : Ids.link(a, b);
      listed.add(
          new StreamWindow.Change(
              rows.op(row),
              ends.get(0),
              ends.get(1),
              rows.weight(row),
              rows.time(row),
              rows.hasEdgeId(row) ? rows.edgeIds().name(row) : null,
              rows.until(row)));
    }
  }

  private static Map<StreamWindow.Change, Long> counted(List<StreamWindow.Change> changes) {
    return changes.stream().collect(Collectors.groupingBy(each -> each, Collectors.counting()));
  }

  /** The earliest time that can expire, or {@code NO_TIME}. */
  public long oldestTime() {
    return copies.values().stream()
        .flatMap(List::stream)
        .mapToLong(Copy::time)
        .filter(time -> options.expiry() && time != NO_TIME)
        .min()
        .orElse(NO_TIME);
  }

  private void apply(StreamWindow.Change change, StreamWindow window) {
    String a = change.source();
    String b = change.target();
    List<String> ends = options.directed() ? List.of(a, b) : Ids.link(a, b);
    List<Copy> own = copies.computeIfAbsent(ends, unused -> new ArrayList<>());
    if (options.countedRows()) {
      count(own, change);
      return;
    }
    long until = change.until() == NO_TIME ? FOR_EVER : change.until();
    hasSpans |= change.until() != NO_TIME;
    if (hasSpans) {
      drop(copy -> copy.until() <= change.time());
    }
    switch (change.op()) {
      case ADD -> {
        vertices.addAll(ends);
        if (change.edgeId() == null) {
          renew(own, change, until);
        } else {
          for (Copy old : own) {
            boolean joins = change.edgeId().equals(old.id()) && old.until() != FOR_EVER;
            until = joins ? Math.max(until, old.until()) : until;
          }
          dropId(change.edgeId());
          lastEndsOfId.put(change.edgeId(), ends);
        }
        if (!a.equals(b)) {
          own.add(new Copy(change.edgeId(), change.weight(), change.time(), until));
        }
      }
      case REMOVE -> {
        if (change.until() == NO_TIME) {
          remove(own, change);
        }
      }
      case ADD_VERTEX -> {
        vertices.add(a);
        if (change.until() != NO_TIME || vertexUntils.containsKey(a)) {
          vertexUntils.merge(a, until, Math::max);
        }
      }
      case REMOVE_VERTEX -> {
        if (change.until() == NO_TIME || endsLastSpan(change, window)) {
          vertices.remove(a);
          vertexUntils.remove(a);
          copies.keySet().removeIf(key -> key.contains(a));
        }
      }
    }
  }

  /** Rows are equal if no analysis could tell them apart, and share the latest one's time. */
  private void count(List<Copy> own, StreamWindow.Change change) {
    Copy row = new Copy(null, options.weighted() ? change.weight() : 1, change.time(), FOR_EVER);
    Predicate<Copy> equal = other -> other.weight() == row.weight();
    if (change.op() == Op.ADD) {
      own.replaceAll(other -> equal.test(other) ? row : other);
      own.add(row);
    } else {
      own.stream().filter(equal).findFirst().ifPresent(own::remove);
    }
  }

  /** An add gives its time to all copies, and its weight to those that have no end. */
  private void renew(List<Copy> own, StreamWindow.Change add, long until) {
    own.removeIf(old -> !options.parallelEdges() && until == FOR_EVER && old.until() == FOR_EVER);
    own.replaceAll(
        old -> {
          boolean lasts = until == FOR_EVER && old.until() == FOR_EVER;
          return new Copy(null, lasts ? add.weight() : old.weight(), add.time(), old.until());
        });
  }

  private void remove(List<Copy> own, StreamWindow.Change change) {
    if (change.edgeId() != null) {
      dropId(change.edgeId());
    } else if (options.parallelEdges() && !own.isEmpty()) {
      own.remove(
          Collections.max(
              own, Comparator.comparingLong(Copy::until).thenComparingDouble(Copy::weight)));
    } else {
      own.clear();
    }
  }

  private boolean endsLastSpan(StreamWindow.Change end, StreamWindow window) {
    return vertexUntils.getOrDefault(end.source(), FOR_EVER) == end.until()
        && window.changes().stream()
            .noneMatch(
                other ->
                    other.op() == Op.ADD_VERTEX
                        && other.source().equals(end.source())
                        && other.time() == end.time()
                        && other.until() != end.until());
  }

  private void dropId(String id) {
    List<Copy> own = copies.get(lastEndsOfId.get(id));
    if (own != null) {
      own.removeIf(copy -> id.equals(copy.id()));
    }
  }

  private void drop(Predicate<Copy> gone) {
    copies.values().forEach(own -> own.removeIf(gone));
  }
}
