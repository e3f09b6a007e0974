package dev.linchpin.benchmarks.job;

import dev.linchpin.benchmarks.job.process.FlinkRest;
import dev.linchpin.benchmarks.job.process.JvmProbe;
import dev.linchpin.benchmarks.job.process.Workspace;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

/** The job on a JobManager and TaskManagers of one slot each, in processes of their own. */
final class ClusterRun {
  private final Workspace space;
  private final int parallelism;
  private final String heap;
  private final FlinkRest rest = new FlinkRest(FlinkRest.freePort());

  ClusterRun(Workspace space, int parallelism, String heap) throws IOException {
    this.space = space;
    this.parallelism = parallelism;
    this.heap = heap;
  }

  /**
   * Runs it on the folder {@code in}, kills a TaskManager halfway, and returns the events'
   * checksum.
   */
  long run(String flags, int windows) throws Exception {
    configure();
    List<Process> daemons = new ArrayList<>();
    daemons.add(daemon("512m", "entrypoint.StandaloneSessionClusterEntrypoint"));
    for (int i = 0; i < parallelism; i++) {
      daemons.add(daemon(heap, "taskexecutor.TaskManagerRunner"));
    }
    while (!rest.find("/overview", "\"taskmanagers\":(\\d+)").contains("" + parallelism)) {
      Thread.sleep(500);
    }
    Path jar = Workspace.JAR.resolveSibling("linchpin-job.jar");
    space.run(
        flink(
            "256m",
            "client.cli.CliFrontend",
            "run -d %s run --input in --output out --threads 1 --parallelism %d%s"
                .formatted(jar, parallelism, flags)));
    long began = System.nanoTime();
    awaitWindows(windows / 2);
    daemons.remove(1).destroyForcibly().waitFor();
    daemons.add(daemon(heap, "taskexecutor.TaskManagerRunner"));
    awaitWindows(windows - windows / 20);
    DoubleSummaryStatistics live = new DoubleSummaryStatistics();
    for (Process taskManager : daemons.subList(1, daemons.size())) {
      live.accept(new JvmProbe(space, taskManager).liveMegabytes());
    }
    awaitWindows(Integer.MAX_VALUE);
    System.out.printf(
        Locale.ROOT,
        "%d TaskManagers of %s, one killed: %.0f s, %.0f to %.0f MB live in each%n",
        parallelism,
        heap,
        (double) (System.nanoTime() - began) / 1e9,
        live.getMin(),
        live.getMax());
    daemons.forEach(Process::destroyForcibly);
    return takeChecksum();
  }

  private void awaitWindows(int count) throws InterruptedException {
    while (true) {
      rest.refresh();
      String state = rest.find("/jobs", "\"status\":\"(\\w+)\"").get(0);
      if (state.equals("FAILED")) {
        throw new IllegalStateException(
            "the job failed: "
                + rest.find(rest.job() + "/exceptions", "\"stacktrace\":\"(.{0,2000})"));
      }
      List<String> closed =
          rest.find(
              rest.job() + "/accumulators",
              "\"linchpin.windows\",\"type\":\"\\w+\",\"value\":\"(\\d+)");
      if (state.equals("FINISHED")
          || closed.stream().anyMatch(each -> Long.parseLong(each) >= count)) {
        return;
      }
    }
  }

  private long takeChecksum() throws IOException {
    CRC32C checksum = new CRC32C();
    try (Stream<Path> files = Files.list(space.file("out"));
        OutputStream sum = new CheckedOutputStream(OutputStream.nullOutputStream(), checksum)) {
      for (Path file : files.sorted().toList()) {
        if (file.getFileName().toString().startsWith("part-")) {
          Files.copy(file, sum);
        }
      }
    }
    space.delete("out");
    return checksum.getValue();
  }

  private void configure() throws IOException {
    List<String> lines =
        new ArrayList<>(
            List.of(
                "jobmanager.rpc.port: " + FlinkRest.freePort(),
                "rest.port: " + rest.port(),
                "execution.checkpointing.dir: " + space.file("checkpoints").toUri(),
                "heartbeat.interval: 2 s",
                "restart-strategy.type: exponential-delay",
                "taskmanager.cpu.cores: 1"));
    FlinkRest.HOSTS.forEach(host -> lines.add(host + ": 127.0.0.1"));
    // Flink's start script works these out from the process size. Only the JVM limits the heap.
    Stream.of(
            "task.heap.size task.off-heap.size framework.heap.size framework.off-heap.size managed.size network.min network.max jvm-metaspace.size jvm-overhead.min jvm-overhead.max"
                .split(" ", -1))
        .forEach(part -> lines.add("taskmanager.memory." + part + ": 256m"));
    Files.write(space.file("config.yaml"), lines);
  }

  private Process daemon(String size, String name) throws IOException {
    return space.start(
        flink(size, "runtime." + name, "--configDir " + space.file(""))
            .redirectErrorStream(true)
            .redirectOutput(Redirect.DISCARD));
  }

  private ProcessBuilder flink(String size, String main, String words) {
    ProcessBuilder command =
        space.command(
            List.of(
                Workspace.JAVA,
                "@" + Workspace.ROOT.resolve("bin/jvm.options"),
                "-Xmx" + size,
                "--add-opens=java.base/java.util=ALL-UNNAMED",
                "--add-opens=java.base/java.lang=ALL-UNNAMED",
                "-cp",
                Workspace.JAR.toString(),
                "org.apache.flink." + main),
            words);
    command.environment().put("FLINK_CONF_DIR", space.file("").toString());
    return command;
  }
}
