package dev.linchpin.flink.internal.sharding;

import dev.linchpin.core.internal.spi.StoredGraph;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;

/** The metrics of a subtask's shards, by their numbers. Each sums those of all graphs. */
final class ShardMetrics {
  private record Size(long edges, long bytes) {}

  private record Gauges(AtomicLong edges, Counter changes, Counter passed) {}

  private final MetricGroup parent;
  private final Map<Integer, Gauges> gauges = new HashMap<>();
  private final Map<String, Map<Integer, Size>> sizes = new HashMap<>();

  ShardMetrics(MetricGroup parent) {
    this.parent = parent;
  }

  void count(ShardKey key, long changes, long passed) {
    gaugesOf(key).changes().inc(changes);
    gaugesOf(key).passed().inc(passed);
  }

  void measure(ShardKey key, StoredGraph shard) {
    Size now = new Size(shard.summary().edges(), shard.heapBytes());
    Size before =
        sizes.computeIfAbsent(key.graph(), unused -> new HashMap<>()).put(key.shard(), now);
    gaugesOf(key).edges().addAndGet(now.edges() - (before == null ? 0 : before.edges()));
  }

  /** The heap of this subtask's shards of one graph, as last measured. */
  long bytesOf(String graph) {
    return sizes.getOrDefault(graph, Map.of()).values().stream().mapToLong(Size::bytes).sum();
  }

  private Gauges gaugesOf(ShardKey key) {
    return gauges.computeIfAbsent(key.shard(), this::register);
  }

  private Gauges register(int shard) {
    MetricGroup group = parent.addGroup("shard", Integer.toString(shard));
    Gauges own = new Gauges(new AtomicLong(), group.counter("changes"), group.counter("passed"));
    group.gauge("edges", () -> own.edges().get());
    group.gauge(
        "sharePassed",
        () -> (double) own.passed().getCount() / (double) Math.max(1, own.changes().getCount()));
    return own;
  }
}
