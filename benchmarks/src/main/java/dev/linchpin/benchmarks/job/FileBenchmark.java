package dev.linchpin.benchmarks.job;

import dev.linchpin.benchmarks.job.process.Workspace;
import dev.linchpin.benchmarks.job.process.Workspace.Result;
import dev.linchpin.benchmarks.job.programs.LibraryRun;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.measure.Median;
import dev.linchpin.benchmarks.workload.Workloads;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What Flink, parsing, JSON and checkpoints take from the library's rate. */
@Command(name = "file", description = "A file of numeric ids to a folder, beside the library.")
final class FileBenchmark implements Callable<Integer> {
  @Option(names = "--graph", split = ",", description = Workloads.SYNTAX)
  List<String> graphs = List.of("rmat");

  @Option(names = "--churn", description = "Changes after the graph is built (8,000,000).")
  int churn = 8_000_000;

  @Option(names = "--window", description = "Changes in a window (10,000).")
  int window = 10_000;

  @Option(names = "--runs", description = "Runs of each, in turn; the median counts (3).")
  int runs = 3;

  @Override
  public Integer call() throws Exception {
    try (Workspace space = new Workspace()) {
      double startUp = space.startUp("--output none");
      MarkdownTable table =
          new MarkdownTable("graph", "changes", "events", "library /s", "job /s", "share");
      for (String graph : graphs) {
        ChangeStream stream = new ChangeStream(Workloads.undirected(graph, 1), churn);
        stream.writeCsv(space.file("in.csv"), 0, stream.size());
        Median library = new Median();
        Median job = new Median();
        double events = 0;
        for (int run = 0; run < runs; run++) {
          Result alone = space.run(space.java(LibraryRun.class, "in.csv " + window));
          events = alone.number("events");
          library.add(stream.size() / alone.number("seconds"));
          Result whole =
              space.run(space.linchpin("run --input in.csv --output out --window " + window));
          job.add(stream.size() / (whole.require("events", events).seconds() - startUp));
          space.delete("out");
        }
        String share = Math.round(100 * job.get() / library.get()) + "%";
        table.row(graph, stream.size(), (long) events, library.get(), job.get(), share);
      }
    }
    return 0;
  }
}
