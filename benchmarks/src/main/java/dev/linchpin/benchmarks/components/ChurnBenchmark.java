package dev.linchpin.benchmarks.components;

import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.workload.Workload;
import dev.linchpin.benchmarks.workload.Workloads;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.Engine;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A graph that keeps its size, which is where long cycles hurt the rooted forest. */
@Command(
    name = "components-churn",
    description = "Each component engine on windows of half removals and half additions.")
public final class ChurnBenchmark implements Runnable {
  @Option(names = "--graph", split = ",", description = Workloads.SYNTAX)
  private List<String> graphs =
      List.of("rmat:17:8:0.57:0.19:0.19", "grid:708:0.7", "ring:100000", "ladder:100000");

  @Option(names = "--window", split = ",", description = "Changes a window (default: 2).")
  private List<Integer> windows = List.of(2);

  @Option(names = "--changes", description = "Changes for each engine (default: 1000000).")
  private int changes = 1_000_000;

  @Option(names = "--seconds", description = "Stops an engine early (default: 3).")
  private double seconds = 3;

  @Option(names = "--seed", description = "Decides the graph and its changes (default: 1).")
  private long seed = 1;

  @Mixin private EngineOptions options = new EngineOptions();

  @Override
  public void run() {
    windows.forEach(window -> EngineOptions.requirePositive(window, "--window"));
    MarkdownTable table =
        new MarkdownTable("graph", "window", "engine", "changes", "M updates/s", "rebuilds");
    for (String graph : graphs) {
      for (int window : windows) {
        options.engines().forEach(engine -> run(graph, window, engine, table));
      }
    }
  }

  private void run(String description, int window, Engine engine, MarkdownTable table) {
    Workload workload = Workloads.undirected(description, seed);
    try (DynamicGraph graph = options.build(engine)) {
      graph.apply(workload.toBatch(false));
      long rebuilds = graph.rebuilds();
      long nanos = 0;
      long done = 0;
      for (long left = changes; left > 0 && nanos < seconds * 1e9; left -= window) {
        ChangeBatch batch = workload.next(window).toBatch(false);
        done += batch.size();
        long start = System.nanoTime();
        options.apply(graph, batch);
        nanos += System.nanoTime() - start;
      }
      UnionFind truth = new UnionFind(workload.vertices());
      workload.edges().forEach(truth::add);
      if (truth.components() != graph.summary().components()) {
        throw new IllegalStateException("a wrong count of components on " + workload.name());
      }
      table.row(
          workload.name(),
          window,
          EngineOptions.nameOf(engine),
          done,
          1e3 * done / nanos,
          graph.rebuilds() - rebuilds);
    }
  }
}
