package dev.linchpin.benchmarks.job;

import dev.linchpin.benchmarks.job.process.Workspace;
import dev.linchpin.benchmarks.job.programs.BareJob;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.measure.Median;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** From the command to the end of the process. */
@Command(name = "startup", description = "The example, beside a trivial Flink job under java -jar.")
final class StartupBenchmark implements Callable<Integer> {
  @Option(names = "--runs", description = "Runs of each, in turn; the median counts (5).")
  int runs = 5;

  @Override
  public Integer call() throws Exception {
    try (Workspace space = new Workspace()) {
      Files.copy(Workspace.ROOT.resolve("examples/friends.csv"), space.file("friends.csv"));
      writeTrivialJar(space);
      List<String> java = List.of(Workspace.JAVA, "-Dorg.slf4j.simpleLogger.defaultLogLevel=off");
      Median trivial = new Median();
      Median example = new Median();
      for (int run = 0; run < runs; run++) {
        trivial.add(space.run(space.command(java, "-jar trivial.jar trivial")).seconds());
        example.add(space.run(space.linchpin("run --input friends.csv --window 5")).seconds());
      }
      MarkdownTable table = new MarkdownTable("command", "seconds");
      table.row("trivial Flink job", trivial.get());
      table.row("the example", example.get());
    }
    return 0;
  }

  private static void writeTrivialJar(Workspace space) throws IOException {
    Manifest manifest = new Manifest();
    Attributes attributes = manifest.getMainAttributes();
    attributes.put(Attributes.Name.MANIFEST_VERSION, "1.0");
    attributes.put(Attributes.Name.MAIN_CLASS, BareJob.class.getName());
    attributes.put(
        Attributes.Name.CLASS_PATH, Workspace.JAR.toUri() + " " + Workspace.CLASSES.toUri());
    new JarOutputStream(Files.newOutputStream(space.file("trivial.jar")), manifest).close();
  }
}
