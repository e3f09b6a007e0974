package dev.linchpin.benchmarks.job;

import dev.linchpin.benchmarks.job.process.Workspace;
import dev.linchpin.benchmarks.job.process.Workspace.Result;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Many graphs whose changes are interleaved at random, which is the worst case for chunks. */
@Command(name = "graphs", description = "Many small graphs in a small heap, by parallelism.")
final class GraphsBenchmark implements Callable<Integer> {
  @Option(names = "--graphs", split = ",", description = "Counts of graphs (1000,100000).")
  List<Integer> counts = List.of(1000, 100_000);

  @Option(names = "--changes", description = "Changes in all (5,000,000).")
  int changes = 5_000_000;

  @Option(names = "--parallelism", split = ",", description = "Subtasks (1,2).")
  List<Integer> parallelisms = List.of(1, 2);

  @Option(names = "--heap", description = "The job's heap (1g).")
  String heap = "1g";

  @Override
  public Integer call() throws Exception {
    try (Workspace space = new Workspace()) {
      double startUp = space.startUp("--output none");
      MarkdownTable table =
          new MarkdownTable(
              "graphs", "vertices each", "window", "subtasks", "events", "changes /s");
      for (int graphs : counts) {
        int each = Math.max(1, changes / graphs);
        int vertices = Math.max(20, each / 10);
        int window = Math.max(1, Math.min(100, each / 2));
        write(space.file("in.csv"), graphs, vertices);
        for (int parallelism : parallelisms) {
          String words =
              "run --input in.csv --output out --window %s --parallelism %s"
                  .formatted(window, parallelism);
          Result run = space.run(Workspace.withHeap(heap, space.linchpin(words)));
          double rate = changes / (run.require("changes", changes).seconds() - startUp);
          table.row(graphs, vertices, window, parallelism, (long) run.number("events"), rate);
          space.delete("out");
        }
      }
    }
    return 0;
  }

  /** A third of the changes remove the graph's latest edge. */
  private void write(Path file, int graphs, int vertices) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    String[] latest = new String[graphs];
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("op,source,target,graph\n");
      for (int row = 0; row < changes; row++) {
        int graph = random.nextInt(graphs);
        if (latest[graph] != null && random.nextBoolean()) {
          out.write("remove," + latest[graph]);
          latest[graph] = null;
        } else {
          latest[graph] =
              random.nextInt(vertices) + "," + random.nextInt(vertices) + ",g" + graph + "\n";
          out.write("add," + latest[graph]);
        }
      }
    }
  }
}
