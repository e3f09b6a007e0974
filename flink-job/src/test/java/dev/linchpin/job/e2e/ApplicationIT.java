package dev.linchpin.job.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.Distribution;
import dev.linchpin.job.e2e.harness.Http;
import dev.linchpin.job.e2e.harness.Kafka;
import dev.linchpin.job.e2e.harness.TestStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.shaded.zookeeper3.org.apache.zookeeper.server.ServerCnxnFactory;
import org.apache.flink.shaded.zookeeper3.org.apache.zookeeper.server.ZooKeeperServer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/**
 * Application mode, with the arguments and the settings of the shipped FlinkDeployment. ZooKeeper
 * stands in for Kubernetes' high availability.
 */
@Tag("cluster")
class ApplicationIT {
  private static final Path DEPLOYMENT = Path.of("../conf/kubernetes/flink-deployment.yaml");
  private static final int ROWS_A_WINDOW = 100;
  private static final int ROWS_A_PART = 1000;

  private final TestStream script = TestStream.of(6 * ROWS_A_PART, 4, 150);
  private final JsonNode spec =
      Http.JSON
          .valueToTree(
              new Load(LoadSettings.builder().build())
                  .loadAllFromString(Files.readString(DEPLOYMENT))
                  .iterator()
                  .next())
          .get("spec");

  @TempDir Path folder;

  private Kafka kafka;
  private Kafka.Reader events;
  private String run;
  private int sent;

  ApplicationIT() throws IOException {}

  @Test
  void oneJobGoesFromFlinkToFlinkAndCommitsEachWindowOnce() throws Exception {
    try (Kafka own = new Kafka(Map.of());
        Kafka.Reader output = read(own)) {
      kafka = own;
      events = output;
      String input = kafka.broker.createTopic("friends", 1);
      run =
          String.join(" ", Http.JSON.treeToValue(spec.at("/job/args"), String[].class))
              .replace("broker:9092", kafka.broker.address());

      String first = waitsForItsBroker("2.1");
      String second = outlivesItsJobManager("2.2", first);
      refusesToGoBackToItsSavepoint("2.3", second);

      ChildProcess unbroken =
          ChildProcess.finished(folder, 0, "run --stop-at-end --window 1m --input " + input);
      TestStream.assertSameEvents(events.lines(), unbroken.lines());
    }
  }

  @Test
  void flink1IsToldWhatItLacks() throws Exception {
    try (Distribution cluster = new Distribution("1.20", folder, Map.of())) {
      assertThat(cluster.flink(1, "run " + ChildProcess.JOB_JAR + " run --input a.csv").err())
          .contains("Linchpin needs Flink 2.1 or later, and this is 1.20");
    }
  }

  private static Kafka.Reader read(Kafka kafka) throws Exception {
    kafka.broker.createTopic("friend-events", 1);
    return kafka.read("friend-events");
  }

  private String waitsForItsBroker(String version) throws Exception {
    kafka.broker.close();
    try (Distribution cluster = cluster(version, Map.of("high-availability.type", "none"))) {
      ChildProcess jobManager = cluster.application(run);
      cluster.taskManager();
      try {
        jobManager.await("a notice", () -> jobManager.err().contains("waiting for kafka://"));
      } finally {
        kafka.restart();
      }
      assertThat(jobManager.err()).contains("high-availability.type is not set");
      commitMore(jobManager);
      return cluster.stop(jobManager, /* drain= */ false);
    }
  }

  private String outlivesItsJobManager(String version, String savepoint) throws Exception {
    ServerCnxnFactory zooKeeper =
        ServerCnxnFactory.createFactory(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    Path data = folder.resolve("zookeeper");
    zooKeeper.startup(new ZooKeeperServer(data.toFile(), data.toFile(), 200));
    Map<String, String> available =
        Map.of(
            "high-availability.type",
            "zookeeper",
            "high-availability.zookeeper.quorum",
            "127.0.0.1:" + zooKeeper.getLocalPort());
    try (Distribution cluster = cluster(version, available)) {
      String restore = "--fromSavepoint " + savepoint + " " + run;
      ChildProcess killed = cluster.application(restore);
      cluster.taskManager();
      commitMore(killed);
      sendMore();
      killed.kill();
      ChildProcess jobManager = cluster.application(restore);
      commitMore(jobManager);
      assertThat(jobManager.err()).doesNotContain("high-availability.type is not set");
      return cluster.stop(jobManager, /* drain= */ false);
    } finally {
      zooKeeper.shutdown();
    }
  }

  private void refusesToGoBackToItsSavepoint(String version, String savepoint) throws Exception {
    try (Distribution cluster = cluster(version, Map.of("high-availability.type", "none"))) {
      String restore = "--fromSavepoint " + savepoint + " " + run;
      ChildProcess killed = cluster.application(restore);
      cluster.taskManager();
      commitMore(killed);
      sendMore();
      // Only the idle timeout closes the last windows.
      String last = "\"start\":\"" + Instant.ofEpochSecond(secondOf(sent - 1));
      killed.await(
          "the last windows",
          () -> events.lines().stream().filter(line -> line.contains(last)).count() == 4);
      killed.kill();

      ChildProcess again = cluster.application(restore);
      again.await(
          "the job to fail",
          () -> cluster.get("/jobs").at("/jobs/0/status").asText().equals("FAILED"));
      String job = cluster.get("/jobs").at("/jobs/0/id").asText();
      assertThat(cluster.get("/jobs/" + job + "/exceptions").toString())
          .contains("friend-events: output was committed there after checkpoint");
    }
  }

  private Distribution cluster(String version, Map<String, String> availability)
      throws IOException {
    Map<String, String> settings = new HashMap<>();
    spec.get("flinkConfiguration")
        .properties()
        .forEach(each -> settings.put(each.getKey(), each.getValue().asText()));
    settings.put("jobmanager.memory.process.size", spec.at("/jobManager/resource/memory").asText());
    settings.put(
        "taskmanager.memory.process.size", spec.at("/taskManager/resource/memory").asText());
    settings.putAll(availability);
    return new Distribution(version, folder.resolve(version), settings);
  }

  private void commitMore(ChildProcess jobManager) throws Exception {
    sendMore();
    String window = "\"start\":\"" + Instant.ofEpochSecond(secondOf(sent - ROWS_A_PART));
    jobManager.await(
        "a commit", () -> events.lines().stream().anyMatch(line -> line.contains(window)));
  }

  /** Whole windows, so that no pause between two parts makes a change late. */
  private void sendMore() {
    for (int end = sent + ROWS_A_PART; sent < end; sent++) {
      kafka.send("friends", 0, null, script.rows().get(sent).json(secondOf(sent)));
    }
    kafka.flush();
  }

  private static long secondOf(int row) {
    return 1_700_000_040L + 60L * (row / ROWS_A_WINDOW);
  }
}
