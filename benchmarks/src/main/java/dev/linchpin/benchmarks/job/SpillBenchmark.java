package dev.linchpin.benchmarks.job;

import dev.linchpin.benchmarks.job.process.Workspace;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.workload.Ids;
import dev.linchpin.benchmarks.workload.Workloads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The job on an identity graph that is larger than its heap, beside itself with room. */
@Command(name = "cold", description = "An identity graph in a small heap, beside one with room.")
final class SpillBenchmark implements Callable<Integer> {
  private static final int WINDOW = 10_000;
  private static final int BEFORE_KILL = 20 * WINDOW;
  private static final String RUN = "run --window " + WINDOW + " --state-dir state --input ";

  @Option(names = "--ids", split = ",", description = "UUIDs in each graph (5000000,50000000).")
  List<Integer> sizes = List.of(5_000_000, 50_000_000);

  @Option(names = "--heaps", split = ",", description = "Each must give the same events (12g,1g).")
  List<String> heaps = List.of("12g", "1g");

  @Option(names = "--churn", description = "Changes after the graph is built (1,000,000).")
  int churn = 1_000_000;

  @Override
  public Integer call() throws Exception {
    MarkdownTable table =
        new MarkdownTable(
            "ids",
            "heap",
            "changes/s",
            "in the churn",
            "longest pause s",
            "resident MB by quarter",
            "disk bytes an id",
            "kill to window s");
    for (int ids : sizes) {
      try (Workspace space = new Workspace()) {
        int built = write(space, ids);
        Set<Long> checksums = new HashSet<>();
        for (String heap : heaps) {
          checksums.add(measure(space, ids, built, heap, table));
        }
        if (checksums.size() > 1) {
          throw new IllegalStateException("the events differ with " + ids + " ids");
        }
      }
    }
    return 0;
  }

  /** Returns how many changes build the graph. */
  private int write(Workspace space, int ids) throws IOException {
    int last = BEFORE_KILL + WINDOW;
    ChangeStream stream =
        new ChangeStream(Workloads.undirected("identity:" + ids, 1), churn + last);
    int end = stream.built() + churn;
    stream.writeCsv(space.file("graph.csv"), 0, end, Ids.UUID);
    stream.writeCsv(space.file("before.csv"), end, end + BEFORE_KILL, Ids.UUID);
    stream.writeCsv(space.file("after.csv"), end + BEFORE_KILL, end + last, Ids.UUID);
    return stream.built();
  }

  /** Returns a checksum of all events. */
  private long measure(Workspace space, int ids, int built, String size, MarkdownTable table)
      throws Exception {
    Process job = start(space, size, "graph.csv");
    WindowMonitor watch = new WindowMonitor(job);
    watch.readAll();
    if (job.waitFor() != 0) {
      throw new IllegalStateException("the job failed in a heap of " + size);
    }
    long disk = bytesIn(space.file("state"));
    table.row(
        ids,
        size,
        WINDOW * watch.windowsASecond(0),
        WINDOW * watch.windowsASecond(built / WINDOW),
        watch.longestPause(),
        watch.residentByQuarter(),
        disk / (double) ids,
        killToWindow(space, size));
    space.delete("state");
    return watch.checksum();
  }

  /** Standard input, since a half-read file would be read again up to its place. */
  private double killToWindow(Workspace space, String size) throws Exception {
    Process job = start(space, size, "- --checkpoint-interval 2s");
    Workspace.feed(job, space.file("before.csv"), 0);
    new WindowMonitor(job).read(BEFORE_KILL / WINDOW);
    // The second checkpoint from now has all of those windows.
    for (int i = 0; i < 2; i++) {
      for (String last = lastCheckpoint(space); last.equals(lastCheckpoint(space)); ) {
        Thread.sleep(200);
      }
    }
    job.destroyForcibly().waitFor();

    long killed = System.nanoTime();
    Process next = start(space, size, "-");
    Workspace.feed(next, space.file("after.csv"), 0);
    new WindowMonitor(next).read(1);
    double seconds = (double) (System.nanoTime() - killed) / 1e9;
    next.destroyForcibly().waitFor();
    return seconds;
  }

  private static Process start(Workspace space, String size, String input) throws IOException {
    return space.start(
        Workspace.withHeap(size, space.linchpin(RUN + input)).redirectError(Redirect.INHERIT));
  }

  private static String lastCheckpoint(Workspace space) throws IOException {
    while (true) {
      try (Stream<Path> files = Files.walk(space.file("state"))) {
        return files
            .filter(file -> file.endsWith("_metadata"))
            .map(Path::toString)
            .max(Comparator.naturalOrder())
            .orElse("");
      } catch (UncheckedIOException deletedMeanwhile) {
        // The job is at work in the folder.
      }
    }
  }

  private static long bytesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.mapToLong(file -> file.toFile().length()).sum();
    }
  }
}
