package dev.linchpin.flink.internal.graph;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.FOR_EVER;
import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The graph of some changes by the rules of the manual, worked out from nothing, one by one. */
final class TimeOrderOracle {
  /**
   * One change.
   *
   * @param rank its place in the true order; equal ranks go by input order
   * @param stamp the time that its expiry goes by
   */
  record Change(
      Op op,
      String source,
      String target,
      String id,
      double weight,
      long time,
      long until,
      long rank,
      long stamp) {
    boolean endsInterval() {
      return until != NO_TIME && (op == Op.REMOVE || op == Op.REMOVE_VERTEX);
    }

    Change stamped(long at) {
      return new Change(op, source, target, id, weight, time, until, rank, at);
    }
  }

  /** What a graph has between two ends. */
  record Link(int copies, double weight) {}

  private record Hold(List<String> ends, double weight, long until) {}

  final Set<String> vertices = new TreeSet<>();

  private final Settings settings;
  private final Windowing windowing;
  private final boolean copies;
  // By edge id, or else by ends.
  private final Map<Object, List<Hold>> holds = new HashMap<>();
  private final Map<Object, Long> lastAdded = new HashMap<>();
  private final Map<String, Long> vertexUntils = new HashMap<>();

  /** After the window of a slot, of changes in input order. */
  TimeOrderOracle(Settings settings, List<Change> changes, long slot) {
    this.settings = settings;
    windowing = settings.windowing();
    copies = settings.get(GraphOptions.PARALLEL_EDGES);
    List<Change> ordered = changes.stream().sorted(Comparator.comparingLong(Change::rank)).toList();
    for (Change change : ordered) {
      if (change.op() == Op.REMOVE_VERTEX && change.endsInterval()) {
        ordered.stream()
            .filter(each -> each.op() == Op.ADD_VERTEX && each.time() == change.time())
            .skip(
                ordered.subList(0, indexOf(ordered, change)).stream()
                    .filter(each -> each.op() == Op.ADD_VERTEX && each.time() == change.time())
                    .count())
            .forEach(this::extend);
      }
      apply(change);
    }
    if (windowing.isTimed(slot)) {
      List.copyOf(holds.keySet())
          .forEach(edge -> age(edge, windowing.end(slot) - 1, windowing.end(slot)));
    }
    if (settings.get(GraphOptions.DROP_ISOLATED)) {
      vertices.retainAll(links().keySet().stream().flatMap(List::stream).toList());
    }
  }

  Map<List<String>, Link> links() {
    Map<List<String>, Link> links = new HashMap<>();
    holds.values().stream()
        .flatMap(List::stream)
        .forEach(
            hold ->
                links.merge(
                    hold.ends(),
                    new Link(1, hold.weight()),
                    (a, b) ->
                        new Link(copies ? a.copies() + 1 : 1, Math.min(a.weight(), b.weight()))));
    return links;
  }

  @SuppressWarnings("ReferenceEquality") // Equal changes are still two.
  private static int indexOf(List<Change> changes, Change change) {
    int index = 0;
    while (changes.get(index) != change) {
      index++;
    }
    return index;
  }

  private void apply(Change change) {
    switch (change.op()) {
      case ADD_VERTEX -> {
        vertices.add(change.source());
        extend(change);
      }
      case REMOVE_VERTEX -> {
        if (!change.endsInterval()
            || vertexUntils.getOrDefault(change.source(), NO_TIME) == change.until()) {
          vertices.remove(change.source());
          vertexUntils.remove(change.source());
          holds.values().forEach(all -> all.removeIf(h -> h.ends().contains(change.source())));
        }
      }
      case ADD, REMOVE -> {
        if (!change.endsInterval()) {
          applyToEdge(change);
        }
      }
    }
  }

  private void extend(Change change) {
    if (change.until() != NO_TIME) {
      vertexUntils.merge(change.source(), change.until(), Math::max);
    } else {
      vertexUntils.replace(change.source(), FOR_EVER);
    }
  }

  private void applyToEdge(Change change) {
    boolean swaps =
        !settings.get(GraphOptions.DIRECTED) && change.source().compareTo(change.target()) > 0;
    List<String> ends =
        swaps
            ? List.of(change.target(), change.source())
            : List.of(change.source(), change.target());
    Object edge = change.id() == null ? ends : change.id();
    List<Hold> all = holds.computeIfAbsent(edge, unused -> new ArrayList<>());
    if (windowing.isTimed(0)) {
      age(edge, change.stamp(), windowing.start(windowing.indexOf(change.stamp())));
    }
    if (change.op() == Op.REMOVE) {
      if (copies && change.id() == null && !all.isEmpty()) {
        all.sort(Comparator.comparingLong(Hold::until).thenComparingDouble(Hold::weight));
        all.remove(all.size() - 1);
      } else {
        all.clear();
      }
      return;
    }
    vertices.addAll(ends);
    long until = change.until() == NO_TIME ? FOR_EVER : change.until();
    if (change.id() != null) {
      for (Hold old : all) {
        until =
            old.ends().equals(ends) && old.until() != FOR_EVER
                ? Math.max(until, old.until())
                : until;
      }
      all.clear();
    } else if (until == FOR_EVER) {
      all.removeIf(old -> !copies && old.until() == FOR_EVER);
      all.replaceAll(
          old -> old.until() == FOR_EVER ? new Hold(ends, change.weight(), FOR_EVER) : old);
    }
    if (!change.source().equals(change.target())) {
      all.add(new Hold(ends, change.weight(), until));
      lastAdded.put(edge, change.stamp());
    }
  }

  private void age(Object edge, long now, long closed) {
    boolean expired =
        windowing.ttl() > 0 && lastAdded.getOrDefault(edge, closed) < closed - windowing.ttl();
    holds.get(edge).removeIf(hold -> expired || hold.until() <= now);
  }
}
