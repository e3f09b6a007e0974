package dev.linchpin.benchmarks.job.process;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What another JVM uses, by its {@code jcmd}. */
public record JvmProbe(Workspace space, Process process) {
  private static final Pattern THREAD = Pattern.compile("(?m)^\"([^\"]+)\" #.* cpu=([\\d.]+)ms");

  /** After a full collection. */
  public double liveMegabytes() throws IOException, InterruptedException {
    String histogram = jcmd("GC.class_histogram").strip();
    return Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1)) / 1e6;
  }

  /** What its classes take. */
  public double metaspaceMegabytes() throws IOException, InterruptedException {
    return Long.parseLong(
            jcmd("GC.heap_info").replaceFirst("(?s).*Metaspace +used (\\d+)K.*", "$1"))
        * 1024
        / 1e6;
  }

  /** Files and sockets. Only Linux tells. */
  public long openFiles() throws IOException {
    try (Stream<Path> open = Files.list(Path.of("/proc/" + process.pid() + "/fd"))) {
      return open.count();
    }
  }

  public long threads() throws IOException, InterruptedException {
    return THREAD.matcher(jcmd("Thread.print")).results().count();
  }

  /** The CPU time of all threads, the collector's and RocksDB's too. */
  public double cpuSeconds() {
    return (double) process.info().totalCpuDuration().orElseThrow().toMillis() / 1e3;
  }

  /** That of the busiest of the live threads whose names have this text. */
  public double cpuSeconds(String name) throws IOException, InterruptedException {
    return THREAD
            .matcher(jcmd("Thread.print"))
            .results()
            .filter(thread -> thread.group(1).contains(name))
            .mapToDouble(thread -> Double.parseDouble(thread.group(2)))
            .max()
            .orElse(0)
        / 1e3;
  }

  private String jcmd(String command) throws IOException, InterruptedException {
    String jcmd = Path.of(Workspace.JAVA).resolveSibling("jcmd").toString();
    return space.run(space.command(List.of(jcmd), process.pid() + " " + command)).output();
  }
}
