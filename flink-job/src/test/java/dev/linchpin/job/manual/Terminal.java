package dev.linchpin.job.manual;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.demo.LocalBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a reader of a page has: a folder that looks like a checkout, Java, Kafka's console tools
 * and, from the first command that names it, an empty broker.
 */
final class Terminal implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("patience", 120));
  private static final Pattern BROKER = Pattern.compile("(localhost|127\\.0\\.0\\.1):9092");
  private static final Pattern SERVER = Pattern.compile("://[^/\\s]|--bootstrap-server[ =]\\S");
  private static final List<String> FROM_CHECKOUT =
      List.of("bin/linchpin", "conf", "examples", "flink-job");
  private static final Map<String, String> KAFKA_TOOLS =
      Map.of(
          "kafka-console-producer.sh", "org.apache.kafka.tools.ConsoleProducer",
          "kafka-console-consumer.sh", "org.apache.kafka.tools.consumer.ConsoleConsumer",
          "kafka-topics.sh", "org.apache.kafka.tools.TopicCommand");

  private final Path scratch;
  private final Path folder;
  private final Path programs;
  private final Path javaHome = Path.of(System.getProperty("java.home"));
  private final String javaOptions;
  private LocalBroker broker;

  Terminal(Path scratch) throws IOException {
    this.scratch = scratch;
    folder = scratch.resolve("checkout");
    Files.createDirectories(folder.resolve("bin"));
    for (String name : FROM_CHECKOUT) {
      Files.createSymbolicLink(folder.resolve(name), Page.ROOT.resolve(name));
    }
    Path temporary = Files.createDirectory(scratch.resolve("tmp"));
    javaOptions = "-XX:TieredStopAtLevel=1 -Djava.io.tmpdir=" + temporary;
    programs = Files.createDirectory(scratch.resolve("programs"));
    install("java", "'%s/bin/java' %s".formatted(javaHome, javaOptions));
    install("javac", "'%s/bin/javac' -J-XX:TieredStopAtLevel=1".formatted(javaHome));
    for (var tool : KAFKA_TOOLS.entrySet()) {
      install(tool.getKey(), "java " + tool.getValue());
    }
  }

  /** Does what the page says, from top to bottom, and checks each command's output. */
  void follow(Page page) throws Exception {
    for (Block block : page.blocks()) {
      if (block.file().isPresent()) {
        save(block.file().get(), block.text());
      }
      for (Command command : block.commands()) {
        run(command);
      }
    }
  }

  @Override
  public void close() throws IOException {
    if (broker != null) {
      broker.close();
    }
    // JUnit would warn of each link that it finds in a temporary folder.
    for (String name : FROM_CHECKOUT) {
      Files.delete(folder.resolve(name));
    }
  }

  private void save(String name, String text) throws IOException {
    if (Files.exists(Page.ROOT.resolve(name))) {
      assertThat(Page.ROOT.resolve(name)).hasContent(text);
    } else {
      assertThat(name).as("a new file lies in the reader's own folder").doesNotContain("/");
      Files.writeString(folder.resolve(name), withOurBroker(text));
    }
  }

  private void run(Command command) throws Exception {
    Path out = Files.createTempFile(scratch, "out", ".txt");
    Path err = Files.createTempFile(scratch, "err", ".txt");
    ProcessBuilder bash =
        new ProcessBuilder("bash", "-e", "-o", "pipefail", "-c", withOurBroker(command.script()))
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .redirectErrorStream(command.showsStandardError());
    Map<String, String> environment = bash.environment();
    environment.put("PATH", programs + ":" + environment.get("PATH"));
    environment.put("CLASSPATH", ".:" + System.getProperty("java.class.path"));
    environment.put("JAVA_HOME", javaHome.toString());
    environment.put("LINCHPIN_HEAP", "1g");
    environment.put("LINCHPIN_JAVA_OPTS", javaOptions);

    Process process = bash.start();
    process.getOutputStream().close();
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    boolean ended = false;
    while (!ended
        && System.nanoTime() < deadline
        && !(command.isEndless() && command.output().matcher(read(out)).matches())) {
      ended = process.waitFor(100, MILLISECONDS);
    }
    String output = read(out);
    kill(process);

    String context = "$ %s%n%s".formatted(command.script(), read(err));
    if (!command.output().matcher(output).matches()) {
      assertThat(output).as("%s", context).isEqualTo(command.shown());
    }
    assertThat(ended).as("ends by itself: %s", context).isEqualTo(!command.isEndless());
    if (ended && !command.showsStandardError()) {
      assertThat(process.exitValue()).as("exit status of %s", context).isZero();
    }
  }

  private String withOurBroker(String text) throws IOException {
    assertThat(BROKER.matcher(text).replaceAll(" "))
        .as("a page's commands reach no server but localhost:9092")
        .doesNotContainPattern(SERVER);
    if (broker == null && BROKER.matcher(text).find()) {
      Path data = Files.createDirectory(scratch.resolve("kafka"));
      broker = new LocalBroker(data, LocalBroker.freePort());
    }
    return BROKER.matcher(text).replaceAll(address -> broker.address());
  }

  private String read(Path file) throws IOException {
    String text = Files.readString(file);
    return broker == null ? text : text.replace(broker.address(), "localhost:9092");
  }

  private void install(String name, String command) throws IOException {
    Path program =
        Files.writeString(programs.resolve(name), "#!/bin/sh\nexec " + command + " \"$@\"\n");
    Files.setPosixFilePermissions(program, PosixFilePermissions.fromString("rwx------"));
  }

  private static void kill(Process process) {
    List<ProcessHandle> all =
        Stream.concat(process.descendants(), Stream.of(process.toHandle())).toList();
    all.forEach(ProcessHandle::destroyForcibly);
    process.onExit().join();
  }
}
