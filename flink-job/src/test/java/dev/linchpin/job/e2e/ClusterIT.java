package dev.linchpin.job.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.demo.LocalBroker;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.ZipFile;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.GlobalConfiguration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/**
 * linchpin-job.jar, submitted by Flink's command line to a JobManager and a TaskManager in JVMs of
 * their own. Their class path has what a Flink distribution has, and nothing of Linchpin or Kafka.
 */
@ExtendWith(Kafka.Resolver.class)
@Tag("long")
class ClusterIT {
  private static final String CLIENT = "org.apache.flink.client.cli.CliFrontend";
  private static final Pattern DISTRIBUTION =
      Pattern.compile(
          "(flink-(?!connector-kafka)|frocksdbjni|kryo|reflectasm|minlog|objenesis|javassist|slf4j"
              + "|snakeyaml-engine|snappy|lz4|commons-(cli|collections|compress|io|lang3|math3|text))"
              + ".*\\.jar");

  @TempDir Path folder;

  private final Kafka kafka;
  private final int restPort = LocalBroker.freePort();
  private Path conf;

  ClusterIT(Kafka kafka) throws IOException {
    this.kafka = kafka;
  }

  @Test
  void theOutputIsTheSameWhenTheTaskManagerIsKilledAndReplaced() throws Exception {
    configure(2);
    Script script = Script.of(9000, 6, 150);
    String run =
        "run --input %s --output %s --window 37 --parallelism 2 --checkpoint-interval 500ms"
            .formatted(kafka.broker.createTopic("c-in", 3), kafka.broker.createTopic("c-out", 2));
    kafka.send("c-in", 3, script.part(0, 3000));

    try (Child jobManager = daemon("entrypoint.StandaloneSessionClusterEntrypoint");
        Child first = daemon("taskexecutor.TaskManagerRunner");
        Kafka.Reader out = kafka.read("c-out")) {
      jobManager.await("a TaskManager", () -> get("/overview").contains("\"taskmanagers\":1"));
      String job = submit(run);
      jobManager.await("a commit", () -> !out.lines().isEmpty());
      kafka.send("c-in", 3, script.part(3000, 6000));
      first.kill();
      kafka.send("c-in", 3, script.part(6000, 9000));

      try (Child second = daemon("taskexecutor.TaskManagerRunner")) {
        int full = script.events(37).size();
        second.await("all full windows", () -> out.lines().size() >= full);
        flink("stop --drain " + job);
        Script.assertSameEvents(out.lines(), script.events(37, 9000));

        Path parts = Files.createDirectory(folder.resolve("in"));
        script.part(0, 3000).writeTo(parts.resolve("1.csv"));
        Encoded.parquet(script.part(3000, 6000), parts.resolve("2.parquet"));
        Encoded.avroFile(script.part(6000, 9000), parts.resolve("3.avro"));
        flink("run " + Child.JOB_JAR + " run --input in --window 37 --output out --state-dir s");
        Script.assertSameEvents(Script.committed(folder.resolve("out")), script.events(37, 9000));
      }
    }
  }

  @Test
  void shardsSpreadAGraphThatNoTaskManagerCouldHoldAndOutliveOne() throws Exception {
    configure(1);
    Script script = Script.dense(90_000, 400);
    String flags = " --window 500 --memory-budget 700k";
    script.writeTo(folder.resolve("all.csv"));
    assertThat(Child.finished(folder, 1, "run --input all.csv" + flags).err())
        .contains("graph 'g0' needs", "go on with --shards");
    String run =
        "run --input %s --output out --shards 6 --parallelism 3 --checkpoint-interval 500ms"
            .formatted(kafka.broker.createTopic("c-dense", 1));
    kafka.send("c-dense", 1, script.part(0, 50_250));

    try (Child jobManager = daemon("entrypoint.StandaloneSessionClusterEntrypoint");
        Child first = daemon("taskexecutor.TaskManagerRunner");
        Child second = daemon("taskexecutor.TaskManagerRunner");
        Child third = daemon("taskexecutor.TaskManagerRunner")) {
      jobManager.await("the TaskManagers", () -> get("/overview").contains("\"taskmanagers\":3"));
      submit(run + flags);
      int early = script.part(0, 50_000).events(500).size();
      second.await("a commit", () -> Script.committed(folder.resolve("out")).size() >= early);
      kafka.send("c-dense", 1, script.part(50_250, 90_000));
      first.kill();
      try (Child fourth = daemon("taskexecutor.TaskManagerRunner")) {
        List<String> expected = script.events(500);
        fourth.await(
            "all windows", () -> Script.committed(folder.resolve("out")).size() >= expected.size());
        Script.assertSameEvents(Script.committed(folder.resolve("out")), expected);
        assertThat(third.process.isAlive()).isTrue();
      }
    }
  }

  @Test
  void aDrainClosesTheWindowOfAQuietTopicWhoseFolderIsThenRefused() throws Exception {
    configure(2);
    String run =
        "run --input %s --window 3650d --idle-timeout 100ms --parallelism 2 --output out --emit window"
            .formatted(kafka.broker.createTopic("c-quiet", 1));
    kafka.send("c-quiet", 0, null, "a,b");
    kafka.flush();

    try (Child jobManager = daemon("entrypoint.StandaloneSessionClusterEntrypoint");
        Child tasks = daemon("taskexecutor.TaskManagerRunner")) {
      jobManager.await("a TaskManager", () -> get("/overview").contains("\"taskmanagers\":1"));
      String job = submit(run + " --checkpoint-interval 500ms");
      tasks.await(
          "the topic to fall quiet",
          () -> get("/jobs/" + job + "/checkpoints").matches(".*?\"completed\":([5-9]|\\d\\d).*"));
      flink("stop --drain " + job);
      List<String> events = Script.committed(folder.resolve("out"));
      assertThat(events).singleElement().asString().contains("\"changes\":1,");

      Child again = start(CLIENT, "run -d " + Child.JOB_JAR + " " + run).awaitExit(1);
      assertThat(again.err()).contains("holds the output of another run");
      assertThat(Script.committed(folder.resolve("out"))).isEqualTo(events);
    }
  }

  @Test
  void theJobJarLeavesFlinkToTheCluster() throws IOException {
    try (ZipFile jar = new ZipFile(Child.JOB_JAR.toFile())) {
      assertThat(jar.stream().map(entry -> entry.getName()).filter(name -> name.endsWith(".class")))
          .noneMatch(name -> name.startsWith("org/slf4j/") || name.startsWith("org/rocksdb/"))
          .filteredOn(name -> name.startsWith("org/apache/flink/"))
          .isNotEmpty()
          .allMatch(name -> name.contains("/kafka/") || name.contains("JSONKeyValue"));
    }
  }

  /** The shipped cluster settings, with addresses and sizes for one small machine. */
  private void configure(int slots) throws IOException {
    Configuration shipped = GlobalConfiguration.loadConfiguration("../conf/cluster");
    Map<String, String> settings = shipped.toMap();
    // The Prometheus reporter cannot be kept to loopback.
    settings.keySet().removeIf(key -> key.startsWith("metrics.") || key.contains(".memory."));
    for (String host :
        List.of(
            "jobmanager.rpc.address",
            "jobmanager.bind-host",
            "taskmanager.host",
            "taskmanager.bind-host",
            "rest.address",
            "rest.bind-address")) {
      settings.put(host, "127.0.0.1");
    }
    settings.put("jobmanager.rpc.port", Integer.toString(LocalBroker.freePort()));
    settings.put("rest.port", Integer.toString(restPort));
    settings.put("execution.checkpointing.dir", folder.resolve("checkpoints").toUri().toString());
    settings.put(
        "execution.checkpointing.savepoint-dir", folder.resolve("saved").toUri().toString());
    settings.put("heartbeat.interval", "500 ms");
    settings.put("restart-strategy.exponential-delay.max-backoff", "1 s");
    settings.put("taskmanager.numberOfTaskSlots", Integer.toString(slots));
    settings.put("taskmanager.cpu.cores", "2");
    // Flink's start script works these out from the process size.
    for (String part :
        List.of(
            "task.heap.size",
            "task.off-heap.size",
            "framework.heap.size",
            "framework.off-heap.size",
            "managed.size",
            "network.min",
            "network.max",
            "jvm-metaspace.size",
            "jvm-overhead.min",
            "jvm-overhead.max")) {
      settings.put("taskmanager.memory." + part, "128m");
    }
    conf = Files.createDirectory(folder.resolve("conf"));
    Files.write(
        conf.resolve("config.yaml"),
        settings.entrySet().stream().map(each -> each.getKey() + ": " + each.getValue()).toList());
  }

  private Child daemon(String name) throws IOException {
    return start("org.apache.flink.runtime." + name, "--configDir " + conf);
  }

  private Child flink(String words) throws Exception {
    return start(CLIENT, words).awaitExit(0);
  }

  /** Returns the job's id. */
  private String submit(String run) throws Exception {
    String said = String.join("\n", flink("run -d " + Child.JOB_JAR + " " + run).lines());
    return said.replaceFirst("(?s).*JobID (\\p{XDigit}{32}).*", "$1");
  }

  private Child start(String mainClass, String words) throws IOException {
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(entry -> DISTRIBUTION.matcher(new File(entry).getName()).matches())
            .collect(Collectors.joining(File.pathSeparator));
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "--add-opens=java.base/java.util=ALL-UNNAMED",
                "--add-opens=java.base/java.lang=ALL-UNNAMED",
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                "-cp",
                classPath,
                mainClass));
    arguments.addAll(List.of(words.split(" ", -1)));
    return Child.java(folder, conf, arguments.toArray(String[]::new));
  }

  private String get(String path) throws InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + restPort + path)).build();
    try {
      return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString()).body();
    } catch (IOException notYet) {
      return "";
    }
  }
}
