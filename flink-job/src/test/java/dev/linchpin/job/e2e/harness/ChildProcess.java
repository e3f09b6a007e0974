package dev.linchpin.job.e2e.harness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.internal.spi.util.HashSeeds;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** A process that a test started, with its output in files. Closing it kills it. */
public final class ChildProcess implements AutoCloseable {
  public static final Path JAR = Path.of("target/linchpin.jar").toAbsolutePath();
  public static final Path JOB_JAR = Path.of("target/linchpin-job.jar").toAbsolutePath();

  /** The files that outlive a test. Several JVMs of tests may run at once. */
  public static final Path OWN_FILES =
      Path.of(System.getProperty("java.io.tmpdir"), "jvm-" + ProcessHandle.current().pid());

  private static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("patience", 120));
  private static final Path ARCHIVE = OWN_FILES.resolve("tests.jsa");
  private static final Path SHARED_STATUS = OWN_FILES.resolve("status");
  private static final List<String> QUICK_START =
      List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xlog:disable", "-Xmx1g");

  private static final List<String> AS_THE_MANIFEST =
      List.of(
          "--add-opens=java.base/java.lang=ALL-UNNAMED",
          "--add-opens=java.base/java.util=ALL-UNNAMED",
          "--enable-native-access=ALL-UNNAMED");

  // The jar's manifest can allow native access, but not this; Java would warn on standard error.
  private static final List<String> ALLOW_UNSAFE =
      Runtime.version().feature() < 24
          ? List.of()
          : List.of("--sun-misc-unsafe-memory-access=allow");

  private static boolean archived;
  private static ChildProcess sharedJvm;

  public final Process process;

  /** Shared by the processes of a test. */
  public final Path temporary;

  private final Path out;
  private final Path err;

  private ChildProcess(Path folder, ProcessBuilder builder, boolean captureOut) throws IOException {
    this(folder, folder.resolve("logs"), builder, captureOut);
  }

  private ChildProcess(Path folder, Path logs, ProcessBuilder builder, boolean captureOut)
      throws IOException {
    Files.createDirectories(logs);
    out = Files.createTempFile(logs, "out", ".txt");
    err = Files.createTempFile(logs, "err", ".txt");
    builder.directory(folder.toFile()).redirectError(Redirect.appendTo(err.toFile()));
    temporary = Files.createDirectories(logs.resolve("tmp"));
    builder.environment().put("TMPDIR", temporary.toString());
    if (builder.command().get(0).endsWith("java")) {
      builder.command().add(1, "-Djava.io.tmpdir=" + temporary);
    }
    builder.environment().put("LC_ALL", "C");
    // An S3 client must ask no server but the test's for its credentials.
    builder.environment().put("AWS_EC2_METADATA_DISABLED", "true");
    builder.environment().remove("FLINK_PLUGINS_DIR");
    process =
        (captureOut ? builder.redirectOutput(Redirect.appendTo(out.toFile())) : builder).start();
  }

  /** Takes over what the shared JVM has written, as the output of its last command. */
  private ChildProcess(Path logs, ChildProcess jvm) throws IOException {
    process = jvm.process;
    temporary = jvm.temporary;
    out = takeOver(jvm.out, logs);
    err = takeOver(jvm.err, logs);
  }

  /** Starts {@code java -jar linchpin.jar} with these words, which are split at spaces. */
  public static ChildProcess linchpin(Path folder, String words) throws Exception {
    return new ChildProcess(folder, linchpinCommand(folder, words), true);
  }

  /** The same, with one more variable in its environment. */
  public static ChildProcess linchpin(Path folder, String words, String name, String value)
      throws Exception {
    ProcessBuilder builder = linchpinCommand(folder, words);
    builder.environment().put(name, value);
    return new ChildProcess(folder, builder, true);
  }

  /** The same, with standard output left as a pipe. */
  public static ChildProcess piped(Path folder, String words) throws Exception {
    return new ChildProcess(folder, linchpinCommand(folder, words), false);
  }

  /** The same, from a line of Bash in which {@code "$@"} stands for the command. */
  public static ChildProcess inShell(Path folder, String line, String words) throws Exception {
    List<String> command = new ArrayList<>(List.of("bash", "-c", line, "bash"));
    command.addAll(linchpinCommand(folder, words).command());
    command.add(5, "-Djava.io.tmpdir=" + folder.resolve("logs/tmp"));
    return program(folder, command);
  }

  /** Runs it to its end, which must have this status. See {@link SharedJvm}. */
  public static ChildProcess finished(Path folder, int status, String words) throws Exception {
    if (!folder.equals(SharedJvm.FOLDER)) {
      return linchpin(folder, words).awaitExit(status);
    }
    if (sharedJvm == null || !sharedJvm.process.isAlive()) {
      String classes =
          JAR
              + File.pathSeparator
              + Path.of(
                  ChildProcess.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      List<String> arguments = new ArrayList<>(AS_THE_MANIFEST);
      arguments.addAll(
          List.of("-cp", classes, SharedJvm.CommandLoop.class.getName(), SHARED_STATUS.toString()));
      sharedJvm = new ChildProcess(folder, OWN_FILES.resolve("logs"), javaCommand(arguments), true);
    }
    Files.writeString(SHARED_STATUS, "");
    sharedJvm.process.outputWriter(StandardCharsets.UTF_8).append(words).append('\n').flush();
    try {
      sharedJvm.await("the end of " + words, () -> Files.size(SHARED_STATUS) > 0, 10);
    } catch (AssertionError stuck) {
      sharedJvm.kill();
      throw stuck;
    }
    ChildProcess ended = new ChildProcess(folder.resolve("logs"), sharedJvm);
    assertThat(Integer.parseInt(Files.readString(SHARED_STATUS)))
        .as("exit status; it said:%n%s", ended.err())
        .isEqualTo(status);
    return ended;
  }

  /** Starts another program. */
  public static ChildProcess program(Path folder, List<String> command) throws IOException {
    return program(folder, command, Map.of());
  }

  public static ChildProcess program(
      Path folder, List<String> command, Map<String, String> environment) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().putAll(environment);
    return new ChildProcess(folder, builder, true);
  }

  public static ChildProcess java(Path folder, String... arguments) throws IOException {
    return new ChildProcess(folder, javaCommand(List.of(arguments)), true);
  }

  public ChildProcess awaitExit(int status) throws InterruptedException {
    boolean ended = process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    close();
    assertThat(ended).as("ended in time; it said:%n%s", err()).isTrue();
    assertThat(process.exitValue()).as("exit status; it said:%n%s", err()).isEqualTo(status);
    assertThat(temporary).isDirectoryNotContaining("glob:**/linchpin-work-" + process.pid() + "-*");
    return this;
  }

  /** Waits for something that this process should bring about. */
  public void await(String what, Callable<Boolean> condition) throws Exception {
    await(what, condition, 100);
  }

  private void await(String what, Callable<Boolean> condition, long pauseMillis) throws Exception {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    for (boolean alive = true; !condition.call(); alive = process.isAlive()) {
      assertThat(alive && System.nanoTime() < deadline)
          .as("waiting for %s; it said:%n%s", what, err())
          .isTrue();
      Thread.sleep(pauseMillis);
    }
  }

  /** Sends SIGTERM, which Linchpin takes as it does Ctrl-C. */
  public ChildProcess stop(int status) throws InterruptedException {
    process.toHandle().destroy();
    return awaitExit(status);
  }

  public List<String> lines() {
    return read(out).lines().toList();
  }

  public String err() {
    return read(err);
  }

  /** Sends SIGKILL. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }

  private static ProcessBuilder linchpinCommand(Path folder, String words) throws Exception {
    if (!archived) {
      // The tests start some fifty JVMs, and a class-data archive halves the cost of each.
      archived = true;
      Files.createDirectories(OWN_FILES);
      String train = "run --input - --checkpoint-interval 10s";
      ChildProcess first =
          new ChildProcess(folder, jarCommand("-XX:ArchiveClassesAtExit=" + ARCHIVE, train), true);
      first.process.getOutputStream().close();
      first.awaitExit(0);
    }
    return jarCommand("-XX:SharedArchiveFile=" + ARCHIVE, words);
  }

  private static ProcessBuilder jarCommand(String option, String words) {
    List<String> arguments = new ArrayList<>(List.of(option, "-jar", JAR.toString()));
    arguments.addAll(List.of(words.split(" ", -1)));
    return javaCommand(arguments);
  }

  private static ProcessBuilder javaCommand(List<String> arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(QUICK_START);
    command.addAll(ALLOW_UNSAFE);
    command.add("-Dlinchpin.tests.hash-seed=" + HashSeeds.next(new Random()));
    command.addAll(arguments);
    return new ProcessBuilder(command);
  }

  private static Path takeOver(Path file, Path logs) throws IOException {
    Path own = Files.createTempFile(Files.createDirectories(logs), "shared", ".txt");
    Files.write(own, Files.readAllBytes(file));
    Files.write(file, new byte[0]);
    return own;
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
