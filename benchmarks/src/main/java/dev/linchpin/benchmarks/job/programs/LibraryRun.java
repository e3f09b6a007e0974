package dev.linchpin.benchmarks.job.programs;

import dev.linchpin.benchmarks.measure.EventSink;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The library alone on a CSV file and a window size. Only applying ready-made batches is timed. */
public final class LibraryRun {
  private LibraryRun() {}

  /** Takes the stream's file and the size of a window. */
  public static void main(String[] args) throws IOException {
    List<ChangeBatch> batches = read(Path.of(args[0]), Integer.parseInt(args[1]));
    EventSink events = new EventSink();
    System.gc();
    long began = System.nanoTime();
    try (DynamicGraph graph =
        DynamicGraph.builder().threads(Runtime.getRuntime().availableProcessors()).build()) {
      batches.forEach(batch -> graph.apply(batch, events));
    }
    double seconds = (double) (System.nanoTime() - began) / 1e9;
    // The job also emits window.closed.
    System.out.printf(
        Locale.ROOT, "%d events in %.3f seconds%n", events.count() + batches.size(), seconds);
  }

  private static List<ChangeBatch> read(Path file, int window) throws IOException {
    List<ChangeBatch> batches = new ArrayList<>();
    try (BufferedReader in = Files.newBufferedReader(file)) {
      in.readLine();
      long rows = 0;
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        if (rows++ % window == 0) {
          batches.add(new ChangeBatch());
        }
        int first = line.indexOf(',');
        int second = line.indexOf(',', first + 1);
        long source = Long.parseLong(line, first + 1, second, 10);
        long target = Long.parseLong(line, second + 1, line.length(), 10);
        if (line.startsWith("add")) {
          batches.get(batches.size() - 1).add(source, target);
        } else {
          batches.get(batches.size() - 1).remove(source, target);
        }
      }
    }
    return batches;
  }
}
