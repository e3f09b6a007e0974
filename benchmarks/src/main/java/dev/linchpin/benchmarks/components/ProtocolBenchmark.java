package dev.linchpin.benchmarks.components;

import dev.linchpin.benchmarks.components.Protocol.Stage;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.workload.Edges;
import dev.linchpin.benchmarks.workload.Workloads;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.Engine;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the {@link Protocol} on each engine, and checks the answers after every stage. */
@Command(
    name = "components",
    description = "Each component engine: all edges in, then all out, with queries at each tenth.")
public final class ProtocolBenchmark implements Callable<Integer> {
  private static final List<String> WARM_UP = List.of("rmat:12:8:0.57:0.19:0.19", "grid:130:1");

  @Option(names = "--graph", split = ",", description = Workloads.SYNTAX)
  private List<String> graphs = List.of("rmat:17:8:0.57:0.19:0.19", "grid:708:1");

  @Option(names = "--window", split = ",", description = "Changes a window (default: 1,1000).")
  private List<Integer> windows = List.of(1, 1000);

  @Option(names = "--queries", description = "Queries after each tenth (default: 1000000).")
  private int queries = 1_000_000;

  @Option(names = "--seed", description = "Decides the graph and the orders (default: 1).")
  private long seed = 1;

  @Option(names = "--save", description = "Only write the first graph's changes, for a replay.")
  private @Nullable Path save;

  @Mixin private EngineOptions options = new EngineOptions();

  private record Result(long updateNanos, long queryNanos, long bytes, long rebuilds) {}

  @Override
  public Integer call() throws IOException {
    EngineOptions.requirePositive(queries, "--queries");
    windows.forEach(window -> EngineOptions.requirePositive(window, "--window"));
    if (save != null) {
      ReplayBenchmark.write(new Protocol(graphs.get(0), 0, seed), save);
      return 0;
    }
    for (String graph : WARM_UP) {
      Protocol protocol = new Protocol(graph, Math.min(queries, 10_000), seed);
      for (int window : windows) {
        options.engines().forEach(engine -> run(protocol, engine, window));
      }
    }
    MarkdownTable table =
        new MarkdownTable(
            "graph",
            "edges",
            "window",
            "engine",
            "M updates/s",
            "M queries/s",
            "bytes/edge",
            "rebuilds");
    for (String graph : graphs) {
      Protocol protocol = new Protocol(graph, queries, seed);
      for (int window : windows) {
        for (Engine engine : options.engines()) {
          Result result = run(protocol, engine, window);
          table.row(
              protocol.name(),
              protocol.edgeCount(),
              window,
              EngineOptions.nameOf(engine),
              2e3 * protocol.edgeCount() / result.updateNanos(),
              1e3 * protocol.stages().size() * queries / result.queryNanos(),
              (double) result.bytes() / protocol.edgeCount(),
              result.rebuilds());
        }
      }
    }
    return 0;
  }

  /** Adding the vertices counts as update time. The heap is weighed when all edges are in. */
  private Result run(Protocol protocol, Engine engine, int window) {
    long emptyHeap = liveHeap();
    long bytes = 0;
    long queryNanos = 0;
    long start = System.nanoTime();
    try (DynamicGraph graph = options.build(engine)) {
      ReplayBenchmark.addVertices(graph, protocol.vertices(), options);
      long updateNanos = System.nanoTime() - start;
      for (Stage stage : protocol.stages()) {
        updateNanos += update(graph, stage, window);
        queryNanos += query(graph, stage, protocol.queriesAfter(stage));
        if (stage.inserts() && stage.to() == protocol.edgeCount()) {
          bytes = liveHeap() - emptyHeap;
        }
      }
      return new Result(updateNanos, queryNanos, bytes, graph.rebuilds());
    }
  }

  private long update(DynamicGraph graph, Stage stage, int window) {
    long start = System.nanoTime();
    ChangeBatch batch = new ChangeBatch();
    for (int i = stage.from(); i < stage.to(); i++) {
      change(batch, stage.edges()[i], stage.inserts());
      if (batch.size() == window || i + 1 == stage.to()) {
        options.apply(graph, batch);
      }
    }
    return System.nanoTime() - start;
  }

  static void change(ChangeBatch batch, long edge, boolean inserts) {
    if (inserts) {
      batch.add(Edges.source(edge), Edges.target(edge));
    } else {
      batch.remove(Edges.source(edge), Edges.target(edge));
    }
  }

  private static long query(DynamicGraph graph, Stage stage, long[] pairs) {
    long start = System.nanoTime();
    long connected = 0;
    for (long pair : pairs) {
      connected += graph.connected(Edges.source(pair), Edges.target(pair)) ? 1 : 0;
    }
    long nanos = System.nanoTime() - start;
    if (connected != stage.connected() || graph.summary().components() != stage.components()) {
      throw new IllegalStateException("wrong answers after edge " + stage.to());
    }
    return nanos;
  }

  private static long liveHeap() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
