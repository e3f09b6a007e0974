package dev.linchpin.benchmarks.components;

import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.workload.Edges;
import dev.linchpin.benchmarks.workload.Workload;
import dev.linchpin.benchmarks.workload.Workloads;
import dev.linchpin.core.Analysis;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.Summary;
import it.unimi.dsi.fastutil.io.BinIO;
import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The components of a stream's latest edges. An edge's time is its place in the stream. */
@Command(name = "components-sliding", description = "Components with expiry, without events.")
public final class SlidingBenchmark implements Callable<Integer> {
  @Option(names = "--graph", description = Workloads.SYNTAX + " (rmat)")
  private String description = "rmat";

  @Option(names = "--range", description = "The latest edges that count (2,000,000).")
  private int range = 2_000_000;

  @Option(names = "--slide", description = "New edges a window (10,000).")
  private int slide = 10_000;

  @Option(names = "--threads", description = "Threads of the library (2).")
  private int threads = 2;

  @Option(names = "--rounds", description = "Passes over the stream; the first is cold (3).")
  private int rounds = 3;

  @Option(names = "--save", description = "Writes each edge as two big-endian 32-bit numbers.")
  private @Nullable File save;

  @Override
  public Integer call() throws IOException {
    EngineOptions.requirePositive(range, "--range");
    EngineOptions.requirePositive(slide, "--slide");
    Workload workload = Workloads.undirected(description, 1);
    long[] edges = workload.edges().toLongArray();
    if (save != null) {
      BinIO.storeLongs(edges, save);
    }
    UnionFind truth = new UnionFind(workload.vertices());
    Arrays.stream(edges, Math.max(0, edges.length - range), edges.length).forEach(truth::add);
    MarkdownTable table = new MarkdownTable("round", "M edges/s", "components at the end");
    for (int round = 1; round <= rounds; round++) {
      long start = System.nanoTime();
      Summary end = slide(edges);
      long nanos = System.nanoTime() - start;
      int components = end.components() + workload.vertices() - end.vertices();
      if (components != truth.components()) {
        throw new IllegalStateException("wrong answer: " + components + " components");
      }
      table.row(round, 1e3 * edges.length / nanos, components);
    }
    return 0;
  }

  private Summary slide(long[] edges) {
    try (DynamicGraph graph =
        DynamicGraph.builder()
            .analyses(Analysis.COMPONENTS)
            .expiry(true)
            .threads(threads)
            .build()) {
      ChangeBatch batch = new ChangeBatch();
      for (int time = 0; time < edges.length; time++) {
        batch.add(Edges.source(edges[time]), Edges.target(edges[time]), 1, time);
        if (batch.size() == slide || time + 1 == edges.length) {
          graph.apply(batch.expireBefore(time + 1L - range));
          batch.clear();
        }
      }
      return graph.summary();
    }
  }
}
