package dev.linchpin.benchmarks.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.benchmarks.job.process.Workspace;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.measure.Median;
import dev.linchpin.benchmarks.workload.Ids;
import dev.linchpin.benchmarks.workload.Workloads;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.ProcessBuilder.Redirect;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The whole job on the ids and shapes that users have, beside itself on dense ids. */
@Command(
    name = "ids",
    description = "A file to a folder with --state-dir, with UUIDs beside dense ids; and pauses.")
final class IdsJobBenchmark implements Callable<Integer> {
  @Option(names = "--graph", description = "The graph for both kinds of id (rmat).")
  String graph = "rmat";

  @Option(names = "--identity", description = "A second graph, for UUIDs alone (identity).")
  String identity = "identity";

  @Option(names = "--churn", description = "Changes after the graph is built (8,000,000).")
  int churn = 8_000_000;

  @Option(names = "--window", description = "Changes in a window (1,000).")
  int window = 1000;

  @Option(names = "--runs", description = "Runs of each, in turn; the median counts (3).")
  int runs = 3;

  private record Stream(String name, String file, int changes, Median rate) {}

  @Override
  public Integer call() throws Exception {
    try (Workspace space = new Workspace()) {
      double startUp = space.startUp("--state-dir none");
      List<Stream> streams = new ArrayList<>();
      streams.add(write(space, graph, Ids.DENSE));
      streams.add(write(space, graph, Ids.UUID));
      streams.add(write(space, identity, Ids.UUID));
      for (int run = 0; run < runs; run++) {
        for (Stream stream : streams) {
          double seconds =
              space
                  .run(job(space, stream, "--output out"))
                  .require("changes", stream.changes())
                  .seconds();
          stream.rate().add(stream.changes() / (seconds - startUp));
          space.delete("out");
          space.delete("state");
        }
      }
      MarkdownTable table =
          new MarkdownTable("stream", "changes", "job /s", "of dense", "longest pause ms");
      for (Stream stream : streams) {
        double share = stream.rate().get() / streams.get(0).rate().get();
        table.row(
            stream.name(), stream.changes(), stream.rate().get(), share, pause(space, stream));
      }
    }
    return 0;
  }

  private Stream write(Workspace space, String description, Ids ids) throws Exception {
    ChangeStream stream = new ChangeStream(Workloads.undirected(description, 1), churn);
    String file = Integer.toHexString(description.hashCode()) + ids + ".csv";
    stream.writeCsv(space.file(file), 0, stream.size(), ids);
    return new Stream(description + ", " + ids, file, stream.size(), new Median());
  }

  private ProcessBuilder job(Workspace space, Stream stream, String flags) {
    return space.linchpin(
        "run --input %s --window %d --state-dir state %s".formatted(stream.file(), window, flags));
  }

  /** The longest time between two windows on standard output, whatever its cause. */
  private double pause(Workspace space, Stream stream) throws Exception {
    Process job =
        space.start(
            job(space, stream, "--emit window --checkpoint-interval 2s")
                .redirectError(Redirect.DISCARD));
    long longest = 0;
    try (BufferedReader windows =
        new BufferedReader(new InputStreamReader(job.getInputStream(), UTF_8))) {
      windows.readLine();
      for (long last = System.nanoTime(); windows.readLine() != null; ) {
        long now = System.nanoTime();
        longest = Math.max(longest, now - last);
        last = now;
      }
    }
    if (job.waitFor() != 0) {
      throw new IllegalStateException("the job on " + stream.name() + " failed");
    }
    space.delete("state");
    return longest / 1e6;
  }
}
