package dev.linchpin.benchmarks.job;

import dev.linchpin.benchmarks.job.process.Workspace;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.workload.Workloads;
import java.nio.file.Files;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** A graph is loaded on first use, so a restore is timed as a run that applies one change. */
@Command(name = "restore", description = "Going on from saved state, beside the first load.")
final class RestoreBenchmark implements Callable<Integer> {
  private static final String FLAGS = " --emit window --state-dir state";

  @Option(names = "--graph", description = Workloads.SYNTAX)
  String graph = "rmat";

  @Option(names = "--churn", description = "Changes left in the log to replay (2,000,000).")
  int churn = 2_000_000;

  @Override
  public Integer call() throws Exception {
    try (Workspace space = new Workspace()) {
      ChangeStream stream = new ChangeStream(Workloads.undirected(graph, 1), churn);
      stream.writeCsv(space.file("graph.csv"), 0, stream.built());
      stream.writeCsv(space.file("churn.csv"), stream.built(), stream.size());
      double startUp = space.startUp("--state-dir none");
      double load =
          space.run(space.linchpin("run --initial graph.csv --input empty.csv" + FLAGS)).seconds()
              - startUp;
      MarkdownTable table = new MarkdownTable("step", "seconds", "of the load");
      table.row("first load", load, MarkdownTable.times(1));
      double restore = oneChange(space, "a") - startUp;
      table.row("restore", restore, MarkdownTable.times(restore / load));
      space.run(space.linchpin("run --input churn.csv" + FLAGS));
      double replay = oneChange(space, "b") - startUp;
      table.row("restore after churn", replay, MarkdownTable.times(replay / load));
    }
    return 0;
  }

  private static double oneChange(Workspace space, String vertex) throws Exception {
    Files.writeString(space.file(vertex), "source,target\n0," + vertex + "\n");
    return space
        .run(space.linchpin("run --input " + vertex + FLAGS))
        .require("window", 1)
        .seconds();
  }
}
