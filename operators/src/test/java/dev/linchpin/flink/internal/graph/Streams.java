package dev.linchpin.flink.internal.graph;

import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.core.testkit.MapStore;
import dev.linchpin.flink.EdgeChange;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Random streams, and their events worked out with the library alone. */
final class Streams {
  private Streams() {}

  /** Every kind of change, a few milliseconds apart, with now and then a long pause. */
  static List<EdgeChange> random(Random random, int count, int graphs, int vertices) {
    List<EdgeChange> changes = new ArrayList<>();
    long time = -50;
    for (int i = 0; i < count; i++) {
      String a = vertex(random, vertices);
      String b = vertex(random, vertices);
      int kind = random.nextInt(100);
      EdgeChange change =
          kind < 55
              ? EdgeChange.add(a, b)
              : kind < 94
                  ? EdgeChange.remove(a, b)
                  : kind < 97 ? EdgeChange.addVertex(a) : EdgeChange.removeVertex(a);
      time += random.nextInt(200) == 0 ? 300 : random.nextInt(3);
      changes.add(change.withTime(time).withGraph("g" + random.nextInt(graphs)));
    }
    return changes;
  }

  /** The same changes, each to an edge with one of a few ids. */
  static List<EdgeChange> withEdgeIds(List<EdgeChange> changes, Random random) {
    return changes.stream()
        .map(c -> c.op() == Op.ADD || c.op() == Op.REMOVE ? c.withEdgeId(vertex(random, 90)) : c)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  static Map<String, List<LinchpinEvent>> byGraph(List<LinchpinEvent> events) {
    return events.stream()
        .collect(Collectors.groupingBy(LinchpinEvent::graph, TreeMap::new, Collectors.toList()));
  }

  static Map<String, List<LinchpinEvent>> expected(Settings settings, List<EdgeChange> changes) {
    Windowing windowing = settings.windowing();
    long lastIndex = changes.stream().mapToLong(c -> index(windowing, c)).max().orElseThrow();
    List<LinchpinEvent> events = new ArrayList<>();
    changes.stream()
        .collect(Collectors.groupingBy(EdgeChange::graph))
        .forEach(
            (name, own) -> {
              try (Workers workers = new Workers(1);
                  DynamicGraph graph =
                      new GraphTopology(settings).graphs(workers).create(new MapStore()).view()) {
                if (windowing.clock() == Windowing.Clock.COUNT) {
                  byCount(name, graph, own, (int) windowing.size(), events);
                } else {
                  byTime(name, graph, own, windowing, lastIndex, events);
                }
              }
            });
    return byGraph(events);
  }

  private static void byCount(
      String name, DynamicGraph graph, List<EdgeChange> own, int size, List<LinchpinEvent> out) {
    for (int from = 0; from < own.size(); from += size) {
      long window = from / size + 1L;
      ChangeBatch batch = batch(own.subList(from, Math.min(own.size(), from + size)));
      graph.apply(batch, event -> out.add(new LinchpinEvent.Changed(name, window, event)));
      out.add(
          new LinchpinEvent.WindowClosed(name, window, batch.size(), null, null, graph.summary()));
    }
  }

  /**
   * Tries every window in turn, and counts those in which a change came, or an edge or an id went.
   */
  private static void byTime(
      String name,
      DynamicGraph graph,
      List<EdgeChange> own,
      Windowing windowing,
      long lastIndex,
      List<LinchpinEvent> out) {
    TreeMap<Long, List<EdgeChange>> slots =
        own.stream()
            .sorted(Comparator.comparingLong(change -> change.time().orElseThrow()))
            .collect(
                Collectors.groupingBy(c -> index(windowing, c), TreeMap::new, Collectors.toList()));
    long closed = 0;
    for (long index = slots.firstKey(); index <= lastIndex; index++) {
      long window = closed + 1;
      long end = (index + 1) * windowing.size();
      long oldest = graph.spiller().oldestEdgeTime();
      long edges = graph.summary().edges();
      ChangeBatch batch = batch(slots.getOrDefault(index, List.of()));
      if (windowing.ttl() > 0) {
        batch.expireBefore(end - windowing.ttl());
      }
      graph.apply(batch, event -> out.add(new LinchpinEvent.Changed(name, window, event)));
      if (batch.size() > 0
          || graph.summary().edges() < edges
          || graph.spiller().oldestEdgeTime() != oldest) {
        Instant start = Instant.ofEpochMilli(end - windowing.size());
        out.add(
            new LinchpinEvent.WindowClosed(
                name, ++closed, batch.size(), start, Instant.ofEpochMilli(end), graph.summary()));
      }
    }
  }

  private static ChangeBatch batch(List<EdgeChange> changes) {
    ChangeBatch batch = new ChangeBatch();
    for (EdgeChange c : changes) {
      batch.columns().append(c.op(), c.source(), c.target(), 1, c.time().orElseThrow());
      batch.columns().setLastIdAndUntil(c.edgeId().orElse(null), ChangeColumns.NO_TIME);
    }
    return batch;
  }

  private static long index(Windowing windowing, EdgeChange change) {
    return Math.floorDiv(change.time().orElseThrow(), windowing.size());
  }

  private static String vertex(Random random, int vertices) {
    int number = random.nextInt(vertices);
    return number % 3 == 0 ? "v" + number : Integer.toString(number);
  }
}
