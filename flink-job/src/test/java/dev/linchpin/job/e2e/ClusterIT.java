package dev.linchpin.job.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.e2e.harness.BinaryEncodings;
import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.Distribution;
import dev.linchpin.job.e2e.harness.Http;
import dev.linchpin.job.e2e.harness.Kafka;
import dev.linchpin.job.e2e.harness.Prometheus;
import dev.linchpin.job.e2e.harness.TestStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** linchpin-job.jar on a session cluster with the shipped settings, and three TaskManagers. */
@ExtendWith(Kafka.Resolver.class)
@Tag("cluster")
class ClusterIT {
  private static final Deque<ChildProcess> TASK_MANAGERS = new ArrayDeque<>();

  @TempDir static Path home;
  private static Distribution cluster;
  private static ChildProcess jobManager;
  private static String uploaded;

  @TempDir Path folder;

  private final Kafka kafka;

  ClusterIT(Kafka kafka) {
    this.kafka = kafka;
  }

  @BeforeAll
  static void start() throws Exception {
    cluster = new Distribution("2.2", home, Distribution.shipped());
    jobManager = cluster.session();
    for (int i = 0; i < 3; i++) {
      TASK_MANAGERS.add(cluster.taskManager());
    }
    jobManager.await("the JobManager", () -> cluster.get("/overview").has("taskmanagers"));
    uploaded = upload();
  }

  @BeforeEach
  void awaitFreeSlots() throws Exception {
    jobManager.await(
        "free slots", () -> cluster.get("/overview").path("slots-available").asInt() == 3);
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  @Test
  void theOutputIsTheSameWhenATaskManagerIsKilledAndReplaced() throws Exception {
    TestStream script = TestStream.of(9000, 6, 150);
    String run =
        "run --input %s --output %s --window 37 --parallelism 3"
            .formatted(kafka.broker.createTopic("c-in", 3), kafka.broker.createTopic("c-out", 2));
    kafka.send("c-in", 3, script.part(0, 3000));
    try (Kafka.Reader out = kafka.read("c-out");
        Prometheus prometheus = new Prometheus(folder)) {
      cluster.flink(0, "run -d " + ChildProcess.JOB_JAR + " " + run);
      jobManager.await("a commit", () -> !out.lines().isEmpty());
      kafka.send("c-in", 3, script.part(3000, 6000));
      replaceTaskManager();
      kafka.send("c-in", 3, script.part(6000, 9000));
      int full = script.events(37).size();
      jobManager.await("all full windows", () -> out.lines().size() >= full);

      String changes = "sum(flink_taskmanager_job_task_operator_linchpin_changes)";
      prometheus.server.await(
          changes, () -> Double.valueOf(9000).equals(prometheus.value(changes)));
      List<String> queries = Prometheus.shippedQueries("Linchpin");
      assertThat(queries).hasSizeGreaterThan(20);
      for (String query : queries) {
        prometheus.server.await(query, () -> prometheus.value(query) != null);
      }

      cluster.flink(0, "stop --drain " + cluster.job().substring("/jobs/".length()));
      TestStream.assertSameEvents(out.lines(), script.events(37, 9000));
    }
  }

  @Test
  void anAttachedClientKeepsAStateFolder() throws Exception {
    TestStream script = TestStream.of(9000, 6, 150);
    Path parts = Files.createDirectory(home.resolve("in"));
    script.part(0, 3000).writeTo(parts.resolve("1.csv"));
    BinaryEncodings.parquet(script.part(3000, 6000), parts.resolve("2.parquet"));
    BinaryEncodings.avroFile(script.part(6000, 9000), parts.resolve("3.avro"));
    cluster.flink(
        0,
        "run " + ChildProcess.JOB_JAR + " run --input in --window 37 --output out --state-dir s");
    TestStream.assertSameEvents(TestStream.committed(home.resolve("out")), script.events(37, 9000));
  }

  /** Flink deletes the checkpoints of a job that it stops. */
  @Test
  void aStateFolderOutlivesFlinksOwnCancelAndStopWithOrWithoutItsClient() throws Exception {
    TestStream script = TestStream.of(3000, 1, 100);
    Path out = folder.resolve("out");
    String run =
        "run %s run --input %s --window 50 --output %s --state-dir %s"
            .formatted(
                ChildProcess.JOB_JAR,
                kafka.broker.createTopic("c-stop", 1),
                out,
                folder.resolve("state"));
    for (int part = 0; part < 3; part++) {
      kafka.send("c-stop", 1, script.part(1000 * part, 1000 * part + 1000));
      int events = script.part(0, 1000 * part + 1000).events(50).size();
      try (ChildProcess client = cluster.client(run)) {
        client.await("a commit", () -> TestStream.committed(out).size() >= events);
        if (part == 0) {
          cluster.flink(0, "cancel " + cluster.job().substring("/jobs/".length()));
          client.awaitExit(1);
        } else if (part == 1) {
          client.kill();
          cluster.stop(jobManager, /* drain= */ false);
        } else {
          cluster.stop(jobManager, /* drain= */ true);
          assertThat(client.awaitExit(0).err()).contains("state saved in");
        }
      }
      assertThat(ChildProcess.finished(folder, 0, "query --state-dir state summary").lines())
          .singleElement()
          .asString()
          .contains("\"window\":" + 20 * (part + 1) + ",");
    }
    ChildProcess.finished(folder, 0, run.substring(run.indexOf("run --input")) + " --stop-at-end");
    TestStream.assertSameEvents(TestStream.committed(out), script.events(50));
  }

  @Test
  void shardsSpreadAGraphThatNoTaskManagerCouldHoldAndOutliveOne() throws Exception {
    TestStream script = TestStream.dense(90_000, 400);
    String flags = " --window 500 --memory-budget 700k";
    script.writeTo(folder.resolve("all.csv"));
    assertThat(ChildProcess.finished(folder, 1, "run --input all.csv" + flags).err())
        .contains("graph 'g0' needs", "go on with --shards");

    Path out = folder.resolve("out");
    String run =
        "run --input %s --output %s --shards 6 --parallelism 3"
            .formatted(kafka.broker.createTopic("c-dense", 1), out);
    kafka.send("c-dense", 1, script.part(0, 50_250));
    assertThat(submit(run + flags)).contains("jobid");
    int early = script.part(0, 50_000).events(500).size();
    jobManager.await("a commit", () -> TestStream.committed(out).size() >= early);
    kafka.send("c-dense", 1, script.part(50_250, 90_000));
    replaceTaskManager();
    List<String> expected = script.events(500);
    jobManager.await("all windows", () -> TestStream.committed(out).size() >= expected.size());
    cluster.stop(jobManager, /* drain= */ false);
    TestStream.assertSameEvents(TestStream.committed(out), expected);
  }

  @Test
  void aDrainClosesTheWindowOfAQuietTopicWhoseFolderIsThenRefused() throws Exception {
    Path out = folder.resolve("out");
    String run =
        "run --input %s --window 3650d --idle-timeout 100ms --parallelism 2 --output %s --emit window"
            .formatted(kafka.broker.createTopic("c-quiet", 1), out);
    kafka.send("c-quiet", 0, null, "a,b");
    kafka.flush();
    assertThat(submit(run)).contains("jobid");
    jobManager.await("the topic to fall quiet", () -> cluster.checkpoints() >= 5);
    cluster.stop(jobManager, /* drain= */ true);
    List<String> events = TestStream.committed(out);
    assertThat(events).singleElement().asString().contains("\"changes\":1,");

    assertThat(submit(run)).contains("holds the output of another run");
    assertThat(TestStream.committed(out)).isEqualTo(events);
  }

  @Test
  void aCallerOfRestIsToldWhyTheJobDidNotStart() throws Exception {
    String missing = "kafka://" + kafka.broker.address() + "/c-missing";
    assertThat(submit("run --input " + missing)).contains(missing + ": no such topic");
    assertThat(submit("run --input /no/such.csv")).contains("/no/such.csv: no such file");
    assertThat(submit("run --input a.csv --windw 5")).contains("did you mean --window");
    assertThat(submit("run --input a.csv --parallelism 0")).contains("must be at least 1");
  }

  @Test
  void theJobJarLeavesFlinkToTheCluster() throws IOException {
    try (ZipFile jar = new ZipFile(ChildProcess.JOB_JAR.toFile())) {
      assertThat(jar.stream().map(entry -> entry.getName()).filter(name -> name.endsWith(".class")))
          .noneMatch(name -> name.startsWith("org/slf4j/") || name.startsWith("org/rocksdb/"))
          .filteredOn(name -> name.startsWith("org/apache/flink/"))
          .isNotEmpty()
          .allMatch(name -> name.contains("/kafka/") || name.contains("JSONKeyValue"));
    }
  }

  private static void replaceTaskManager() throws IOException {
    TASK_MANAGERS.remove().kill();
    TASK_MANAGERS.add(cluster.taskManager());
  }

  private static String submit(String run) throws IOException {
    return Http.post(
        cluster.rest + "/jars/" + uploaded + "/run", Map.of("programArgsList", run.split(" ", -1)));
  }

  private static String upload() throws IOException {
    ByteArrayOutputStream form = new ByteArrayOutputStream();
    form.writeBytes(
        """
        --the-boundary\r
        Content-Disposition: form-data; name="jarfile"; filename="job.jar"\r
        Content-Type: application/x-java-archive\r
        \r
        """
            .getBytes(UTF_8));
    Files.copy(ChildProcess.JOB_JAR, form);
    form.writeBytes("\r\n--the-boundary--\r\n".getBytes(UTF_8));
    Http.write(
        "POST",
        cluster.rest + "/jars/upload",
        "multipart/form-data; boundary=the-boundary",
        form.toByteArray());
    return cluster.get("/jars").at("/files/0/id").asText();
  }
}
