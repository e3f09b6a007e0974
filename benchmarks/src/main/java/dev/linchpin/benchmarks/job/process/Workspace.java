package dev.linchpin.benchmarks.job.process;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.util.FileUtils;

/** A temporary folder, and the processes that a benchmark runs in it. */
public final class Workspace implements AutoCloseable {
  public static final Path CLASSES = ownClasses();
  public static final Path ROOT = CLASSES.resolve("../../..").normalize();
  public static final Path JAR = ROOT.resolve("flink-job/target/linchpin.jar");
  public static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  /** A process that has ended well, with all that it printed. */
  public record Result(double seconds, String output) {
    /** The number before this word, such as {@code changes} in the job's summary. */
    public double number(String word) {
      Matcher matcher = Pattern.compile("(\\d[\\d,.]*) " + word).matcher(output);
      if (!matcher.find()) {
        throw new IllegalStateException("no '" + word + "' in: " + output);
      }
      return Double.parseDouble(matcher.group(1).replace(",", ""));
    }

    /** A program that skipped work must not be counted as fast. */
    public Result require(String word, double expected) {
      if (number(word) != expected) {
        throw new IllegalStateException("expected " + expected + " " + word + " in: " + output);
      }
      return this;
    }
  }

  private final Path folder = Files.createTempDirectory("linchpin-benchmark-");
  private final List<Process> started = new ArrayList<>();

  /** Makes the folder. */
  public Workspace() throws IOException, InterruptedException {
    Files.writeString(file("empty.csv"), "op,source,target\n");
    // Builds the jar if it is stale, which must not be timed.
    run(linchpin("--version"));
  }

  public Path file(String name) {
    return folder.resolve(name);
  }

  /** The launcher, with these words, which are split at spaces. */
  public ProcessBuilder linchpin(String words) {
    return command(List.of(ROOT.resolve("bin/linchpin").toString()), words);
  }

  /** A class of this module, on the job's libraries and with the launcher's JVM options. */
  public ProcessBuilder java(Class<?> main, String words) {
    return java(JAR + File.pathSeparator + CLASSES, main, words);
  }

  /** The same, on other libraries. */
  public ProcessBuilder java(String classPath, Class<?> main, String words) {
    return command(
        List.of(
            JAVA,
            "@" + ROOT.resolve("bin/jvm.options"),
            "-XX:InitialRAMPercentage=10",
            "-XX:MaxRAMPercentage=50",
            "-Dorg.slf4j.simpleLogger.defaultLogLevel=off",
            "-cp",
            classPath,
            main.getName()),
        words);
  }

  /** Any program, in this folder. */
  public ProcessBuilder command(List<String> program, String words) {
    List<String> command = new ArrayList<>(program);
    command.addAll(List.of(words.split(" ", -1)));
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    // A JVM that is killed leaves its temporary files.
    builder
        .environment()
        .merge("JDK_JAVA_OPTIONS", " \"-Djava.io.tmpdir=" + folder + "\"", String::concat);
    return builder;
  }

  public static ProcessBuilder withHeap(String size, ProcessBuilder launcher) {
    launcher.environment().putAll(Map.of("LINCHPIN_HEAP", size));
    return launcher;
  }

  /** Times a process, which must end well. */
  public Result run(ProcessBuilder command) throws IOException, InterruptedException {
    Path log = Files.createTempFile(folder, "run", ".log");
    long began = System.nanoTime();
    int status = start(command.redirectErrorStream(true).redirectOutput(log.toFile())).waitFor();
    Result result = new Result((double) (System.nanoTime() - began) / 1e9, Files.readString(log));
    if (status != 0) {
      throw new IllegalStateException(command.command() + " failed: " + result.output());
    }
    return result;
  }

  /** The time of a run on no input, which is set aside as start-up. The faster of two. */
  public double startUp(String flags) throws IOException, InterruptedException {
    double first = run(linchpin("run --input empty.csv " + flags)).seconds();
    return Math.min(first, run(linchpin("run --input empty.csv " + flags)).seconds());
  }

  public Process start(ProcessBuilder command) throws IOException {
    Process process = command.start();
    started.add(process);
    return process;
  }

  /** Sends a file, less its first bytes, and leaves the input open, so that the job goes on. */
  public static void feed(Process job, Path file, int skipped) {
    new Thread(
            () -> {
              try (InputStream in = Files.newInputStream(file)) {
                in.skipNBytes(skipped);
                in.transferTo(job.getOutputStream());
                job.getOutputStream().flush();
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            })
        .start();
  }

  public void delete(String name) throws IOException {
    FileUtils.deleteDirectory(file(name).toFile());
  }

  @Override
  public void close() {
    for (int i = started.size() - 1; i >= 0; i--) {
      // Flink's script for ZooKeeper stays as its parent.
      started.get(i).descendants().forEach(ProcessHandle::destroyForcibly);
      started.get(i).destroy();
      started.get(i).onExit().join();
    }
    FileUtils.deleteDirectoryQuietly(folder.toFile());
  }

  private static Path ownClasses() {
    try {
      return Path.of(Workspace.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }
}
