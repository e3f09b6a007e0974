package dev.linchpin.flink.internal.window;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.Histogram;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.metrics.DescriptiveStatisticsHistogram;

/** A subtask's metrics, in the group {@code linchpin}. */
public final class GraphMetrics {
  private static final int LATENCY_SAMPLES = 1024;

  private record Count(Counter counter, LongCounter accumulator) {}

  private final MetricGroup group;
  private final Map<JobCounter, Count> counts = new EnumMap<>(JobCounter.class);
  private final Histogram latency;

  public GraphMetrics(RuntimeContext context) {
    group = context.getMetricGroup().addGroup("linchpin");
    for (JobCounter total : JobCounter.values()) {
      counts.put(
          total,
          new Count(group.counter(total.metric()), context.getLongCounter(total.accumulator())));
    }
    latency =
        group.histogram("windowLatencyMicros", new DescriptiveStatisticsHistogram(LATENCY_SAMPLES));
  }

  public void add(JobCounter total, long amount) {
    Count count = Objects.requireNonNull(counts.get(total));
    count.counter().inc(amount);
    count.accumulator().add(amount);
  }

  public void windowTook(long nanos) {
    latency.update(nanos / 1000);
  }

  public void gauge(String name, Gauge<Long> gauge) {
    group.gauge(name, gauge);
  }

  public MetricGroup group(String key, String value) {
    return group.addGroup(key, value);
  }

  /** The totals that go on across a failover. */
  public Map<String, Long> totals() {
    Map<String, Long> totals = new LinkedHashMap<>();
    counts.forEach((total, count) -> totals.put(total.metric(), count.counter().getCount()));
    totals.remove(JobCounter.ENDED.metric());
    return totals;
  }

  public void resume(Map<String, Long> totals) {
    for (JobCounter total : JobCounter.values()) {
      add(total, totals.getOrDefault(total.metric(), 0L));
    }
  }
}
