package dev.linchpin.benchmarks.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.benchmarks.job.process.Workspace;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import it.unimi.dsi.fastutil.HashCommon;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** A graph of steady size whose vertices are all replaced, again and again, by new ones. */
@Command(name = "churn", description = "Heap and state size of a running job under endless churn.")
final class VertexChurnBenchmark implements Callable<Integer> {
  private static final int WINDOW = 10_000;
  private static final int LIVE_EDGES = 500_000;
  private static final int EDGES_A_VERTEX = 5;
  private static final int REACH = 20_000;
  private static final long CHECKPOINT_WAIT_MILLIS = 1500;
  private static final double MEGABYTE = 1e6;

  @Option(names = "--millions", description = "Millions of changes after it is built (20).")
  int millions = 20;

  @Option(names = "--every", description = "Millions of changes between samples (2).")
  int every = 2;

  @Override
  public Integer call() throws Exception {
    try (Workspace space = new Workspace()) {
      String words =
          "run --input - --drop-isolated --emit window --state-dir state --checkpoint-interval 1s"
              + " --window "
              + WINDOW;
      Process job =
          space.start(
              Workspace.withHeap("1g", space.linchpin(words)).redirectError(Redirect.DISCARD));
      MarkdownTable table = new MarkdownTable("changes", "live heap MB", "checkpoint MB");
      try (Writer in = job.outputWriter(UTF_8);
          BufferedReader out = job.inputReader(UTF_8)) {
        in.write("op,source,target\n");
        long next = 0;
        for (; next < LIVE_EDGES; next++) {
          in.write("add," + edge(next));
        }
        awaitWindows(in, out, LIVE_EDGES / WINDOW);
        for (int million = 1; million <= millions; million++) {
          for (long end = next + 500_000; next < end; next++) {
            in.write("remove," + edge(next - LIVE_EDGES) + "add," + edge(next));
          }
          awaitWindows(in, out, 1_000_000 / WINDOW);
          if (million % every == 0) {
            Thread.sleep(CHECKPOINT_WAIT_MILLIS);
            double state = (double) size(space.file("state/run-000001").toFile()) / MEGABYTE;
            table.row(million * 1_000_000L, liveHeap(space, job) / MEGABYTE, state);
          }
        }
        job.destroy();
      }
    }
    return 0;
  }

  private static String edge(long number) {
    long source = number / EDGES_A_VERTEX;
    return source + "," + (source + 1 + Math.floorMod(HashCommon.mix(number), REACH)) + "\n";
  }

  private static void awaitWindows(Writer in, BufferedReader out, int windows) throws IOException {
    in.flush();
    for (int window = 0; window < windows; window++) {
      if (out.readLine() == null) {
        throw new IOException("the job ended early");
      }
    }
  }

  /** The class histogram follows a full collection, and ends with the total of what survived. */
  private static double liveHeap(Workspace space, Process job) throws Exception {
    List<String> jcmd = List.of(Path.of(Workspace.JAVA).resolveSibling("jcmd").toString());
    String histogram =
        space.run(space.command(jcmd, job.pid() + " GC.class_histogram")).output().strip();
    return Double.parseDouble(histogram.substring(histogram.lastIndexOf(' ') + 1));
  }

  private static long size(File file) {
    File[] children = file.listFiles();
    long size = children == null ? file.length() : 0;
    for (int i = 0; children != null && i < children.length; i++) {
      size += size(children[i]);
    }
    return size;
  }
}
