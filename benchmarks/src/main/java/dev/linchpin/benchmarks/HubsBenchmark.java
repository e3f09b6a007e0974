package dev.linchpin.benchmarks;

import dev.linchpin.benchmarks.measure.EventSink;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.measure.Timing;
import dev.linchpin.benchmarks.workload.Workload;
import dev.linchpin.benchmarks.workload.Workloads;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import java.util.List;
import java.util.SplittableRandom;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** One more vertex has as many random neighbours as the limit allows, and then one more. */
@Command(name = "hubs", description = "A vertex that crosses --max-degree, and comes back.")
final class HubsBenchmark implements Runnable {
  private static final int ROUNDS = 10;
  private static final String DEVICE = "device";

  @Mixin RunOptions options = new RunOptions();

  @Option(names = "--graph", description = Workloads.SYNTAX)
  String description = "identity";

  @Option(names = "--limits", split = ",", description = "The limits (1000,10000,100000).")
  List<Integer> limits = List.of(1000, 10_000, 100_000);

  @Override
  public void run() {
    Workload workload = options.workload(description);
    MarkdownTable table = new MarkdownTable("limit", "events each", "mean ms", "µs an event");
    for (int limit : limits) {
      try (DynamicGraph graph = options.builder().maxDegree(limit).build()) {
        ChangeBatch whole = workload.toBatch(false);
        new SplittableRandom(options.seed)
            .ints(0, workload.vertices())
            .distinct()
            .limit(Math.min(limit, workload.vertices()))
            .forEach(vertex -> whole.add(DEVICE, Integer.toString(vertex)));
        graph.apply(whole);
        cross(graph);
        Timing timing = cross(graph);
        table.row(
            limit,
            timing.eventsPerWindow(),
            timing.mean(),
            1000 * timing.mean() / timing.eventsPerWindow());
      }
    }
  }

  private static Timing cross(DynamicGraph graph) {
    Timing timing = new Timing();
    for (int window = 0; window < 2 * ROUNDS; window++) {
      ChangeBatch batch =
          window % 2 == 0
              ? new ChangeBatch().add(DEVICE, "one more")
              : new ChangeBatch().remove(DEVICE, "one more");
      EventSink sink = new EventSink();
      long start = System.nanoTime();
      graph.apply(batch, sink);
      timing.record(System.nanoTime() - start, sink.count(), 0);
    }
    return timing;
  }
}
