package dev.linchpin.benchmarks;

import dev.linchpin.benchmarks.measure.EventSink;
import dev.linchpin.benchmarks.measure.Heap;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.measure.Timing;
import dev.linchpin.benchmarks.workload.Edges;
import dev.linchpin.benchmarks.workload.Rmat;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.SplittableRandom;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * Grows an R-MAT graph until it fills the heap. No list of its edges would fit beside it, so the
 * n-th edge is drawn from the seed n, and nothing checks the counts.
 */
@Command(name = "largest", description = "The largest dense graph that the heap takes.")
final class LargestBenchmark implements Runnable {
  private static final int WINDOW = 1000;
  // Later looks at the heap come sooner, but each costs a full collection.
  private static final double LEAST_GROWTH = 1.03;

  @Mixin RunOptions options = new RunOptions();

  @Option(names = "--scale", description = "It has 2^N vertices (24).")
  int scale = 24;

  @Option(names = "--fill", description = "The share of the heap to fill (0.8).")
  double fill = 0.8;

  private long drawn;

  @Override
  public void run() {
    Rmat rmat = new Rmat(scale, new double[] {0.45, 0.15, 0.15}, /* directed= */ false);
    MarkdownTable table =
        new MarkdownTable(
            "vertices", "edges", "heap MB", "bytes an edge", "load s", "window ms", "worst ms");
    double room = fill * (double) Runtime.getRuntime().maxMemory();
    EventSink events = new EventSink();
    try (DynamicGraph graph = options.builder().build()) {
      long loadNanos = 0;
      for (long heap = 0, wanted = 16L << scale; heap < room; ) {
        while (drawn < wanted) {
          ChangeBatch batch = new ChangeBatch();
          for (int i = 0; i < 1 << (scale - 1); i++) {
            append(batch, Op.ADD, rmat, drawn++);
          }
          loadNanos += time(graph, batch, events);
        }
        heap = Heap.used();
        Timing timing = churn(graph, rmat, events);
        long edges = graph.summary().edges();
        table.row(
            graph.summary().vertices(),
            edges,
            (double) heap / 1e6,
            (double) heap / (double) edges,
            (double) loadNanos / 1e9,
            timing.mean(),
            timing.worst());
        wanted =
            (long) ((double) drawn * Math.max(LEAST_GROWTH, Math.min(2, room / (double) heap)));
      }
    }
  }

  private Timing churn(DynamicGraph graph, Rmat rmat, EventSink events) {
    SplittableRandom random = new SplittableRandom(options.seed + drawn);
    Timing timing = new Timing();
    while (timing.total() < 1000 * options.seconds) {
      ChangeBatch batch = new ChangeBatch();
      while (batch.size() < WINDOW) {
        append(batch, Op.REMOVE, rmat, random.nextLong(drawn));
        append(batch, Op.ADD, rmat, drawn++);
      }
      timing.record(time(graph, batch, events), 0, 0);
    }
    return timing;
  }

  private static void append(ChangeBatch batch, Op op, Rmat rmat, long index) {
    long edge = rmat.draw(new SplittableRandom(HashCommon.murmurHash3(index)));
    batch.columns().append(op, Edges.source(edge), Edges.target(edge), 1, ChangeColumns.NO_TIME);
  }

  private static long time(DynamicGraph graph, ChangeBatch batch, EventSink events) {
    long began = System.nanoTime();
    graph.apply(batch, events);
    return System.nanoTime() - began;
  }
}
