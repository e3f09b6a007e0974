package dev.linchpin.benchmarks.job;

import dev.linchpin.benchmarks.job.process.FlinkRest;
import dev.linchpin.benchmarks.job.process.JvmProbe;
import dev.linchpin.benchmarks.job.process.Workspace;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.workload.Ids;
import dev.linchpin.benchmarks.workload.Workloads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * The job on a dense graph with shards, beside itself with none. Each subtask has one thread. The
 * changes come on standard input, so that the job can be looked at after the load and the churn.
 */
@Command(name = "shards", description = "A dense graph with shards, beside itself with none.")
final class ShardsBenchmark implements Callable<Integer> {
  private static final int WINDOW = 10_000;

  @Option(names = "--graph", split = ",", description = "Graphs, as for scale (rmat:20:64).")
  List<String> graphs = List.of("rmat:20:64");

  @Option(names = "--shards", split = ",", description = "Each on as many subtasks (6).")
  List<Integer> counts = List.of(6);

  @Option(names = "--churn", description = "Changes after the graph is built (10,000,000).")
  int churn = 10_000_000;

  @Option(names = "--ids", description = "dense, scattered or uuid (dense).")
  Ids ids = Ids.DENSE;

  @Option(
      names = "--cluster",
      description = "Then again on TaskManagers with this heap, such as 800m; one is killed.")
  @Nullable String clusterHeap;

  @Option(names = "--memory-budget", description = "On that cluster.")
  @Nullable String budget;

  private int loadWindows;
  private int windows;

  @Override
  public Integer call() throws Exception {
    MarkdownTable table =
        new MarkdownTable(
            "graph",
            "shards",
            "load s",
            "churn s",
            "% of churn passed on",
            "% of edges at the merge task",
            "merge task MB",
            "largest shard MB",
            "live MB in all",
            "CPU s: source",
            "router",
            "busiest shard",
            "merge task",
            "in all");
    for (String graph : graphs) {
      try (Workspace space = new Workspace()) {
        write(space, graph);
        long expected = measure(space, graph, 0, table);
        for (int shards : counts) {
          requireSame(expected, measure(space, graph, shards, table));
          if (clusterHeap != null) {
            String flags =
                " --window %d --shards %d%s"
                    .formatted(WINDOW, shards, budget == null ? "" : " --memory-budget " + budget);
            requireSame(expected, new ClusterRun(space, shards, clusterHeap).run(flags, windows));
          }
        }
      }
    }
    return 0;
  }

  private void write(Workspace space, String graph) throws IOException {
    ChangeStream stream = new ChangeStream(Workloads.undirected(graph, 1), churn);
    loadWindows = stream.built() / WINDOW;
    windows = stream.size() / WINDOW;
    Files.createDirectory(space.file("in"));
    stream.writeCsv(space.file("in/1.csv"), 0, loadWindows * WINDOW, ids);
    stream.writeCsv(space.file("in/2.csv"), loadWindows * WINDOW, windows * WINDOW, ids);
    Files.writeString(space.file("job.yaml"), "flink:\n  " + FlinkRest.FRESH_METRICS + "\n");
  }

  /** Returns a checksum of all events. */
  private long measure(Workspace space, String graph, int shards, MarkdownTable table)
      throws Exception {
    String run =
        "run --input - --config job.yaml --state-dir state --threads 1 --memory-budget 8g --window %d --web-ui 0"
                .formatted(WINDOW)
            + (shards == 0 ? "" : " --shards %d --parallelism %<d".formatted(shards));
    Process job = space.start(space.linchpin(run).redirectError(space.file("job.log").toFile()));
    WindowMonitor watch = new WindowMonitor(job);
    double loadSeconds = feed(job, space.file("in/1.csv"), 0, watch, loadWindows);
    FlinkRest rest = FlinkRest.printedIn(Files.readString(space.file("job.log")));
    rest.refresh();
    double passedInLoad = rest.metrics("\\.passed").sum();
    double churnSeconds =
        feed(job, space.file("in/2.csv"), ChangeStream.HEADER.length(), watch, windows);
    rest.refresh();

    JvmProbe jvm = new JvmProbe(space, job);
    double cpu = jvm.cpuSeconds();
    double atTheTop = rest.metrics("graphs\\.linchpin\\.edges").sum();
    table.row(
        graph,
        shards,
        loadSeconds,
        churnSeconds,
        100 * (rest.metrics("\\.passed").sum() - passedInLoad) / (windows - loadWindows) / WINDOW,
        100 * atTheTop / rest.metrics("shard\\.\\d+\\.edges").sum(),
        rest.metrics("graphs\\.linchpin\\.memoryBytes").max().orElseThrow() / 1e6,
        rest.metrics("shards\\.linchpin\\.memoryBytes").max().orElse(0) / 1e6,
        jvm.liveMegabytes(),
        jvm.cpuSeconds("linchpin-reader") + jvm.cpuSeconds("Source: linchpin-files"),
        jvm.cpuSeconds("linchpin-router"),
        jvm.cpuSeconds("linchpin-shards"),
        jvm.cpuSeconds("linchpin-graphs"),
        cpu);
    job.destroyForcibly().waitFor();
    space.delete("state");
    return watch.checksum();
  }

  /** Returns the seconds until so many windows have closed in all. The input stays open. */
  private static double feed(Process job, Path file, int skipped, WindowMonitor watch, int windows)
      throws IOException {
    long began = System.nanoTime();
    Workspace.feed(job, file, skipped);
    watch.read(windows);
    return (double) (System.nanoTime() - began) / 1e9;
  }

  private static void requireSame(long expected, long checksum) {
    if (checksum != expected) {
      throw new IllegalStateException("the events differ from those with no shards");
    }
  }
}
