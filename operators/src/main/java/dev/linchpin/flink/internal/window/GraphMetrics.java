package dev.linchpin.flink.internal.window;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Histogram;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.SimpleCounter;
import org.apache.flink.runtime.metrics.DescriptiveStatisticsHistogram;

/** A subtask's metrics, in the group {@code linchpin}. */
public final class GraphMetrics {
  private static final int LATENCY_SAMPLES = 1024;

  public final MetricGroup group;
  public final Histogram windowLatencyMicros;
  private final Map<JobCounter, Counter> counters = new EnumMap<>(JobCounter.class);

  GraphMetrics(RuntimeContext context) {
    group = context.getMetricGroup().addGroup("linchpin");
    windowLatencyMicros =
        group.histogram("windowLatencyMicros", new DescriptiveStatisticsHistogram(LATENCY_SAMPLES));
    for (JobCounter each : JobCounter.values()) {
      LongCounter accumulator = context.getLongCounter(each.accumulator());
      Counter both =
          new SimpleCounter() {
            @Override
            public void inc(long amount) {
              super.inc(amount);
              accumulator.add(amount);
            }
          };
      counters.put(each, group.counter(each.metric(), both));
    }
  }

  /** What is added to it by an amount also reaches the accumulator. */
  public Counter counter(JobCounter which) {
    return Objects.requireNonNull(counters.get(which));
  }

  public void add(JobCounter which, long amount) {
    counter(which).inc(amount);
  }

  /** The totals that go on across a failover. */
  Map<String, Long> totals() {
    Map<String, Long> totals = new LinkedHashMap<>();
    counters.forEach((which, counter) -> totals.put(which.metric(), counter.getCount()));
    totals.remove(JobCounter.ENDED.metric());
    return totals;
  }

  void resume(Map<String, Long> totals) {
    counters.forEach((which, counter) -> counter.inc(totals.getOrDefault(which.metric(), 0L)));
  }
}
