package dev.linchpin.job.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.linchpin.job.demo.LocalBroker;
import dev.linchpin.job.e2e.harness.BinaryEncodings;
import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.Http;
import dev.linchpin.job.e2e.harness.TestStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real S3 server, SeaweedFS. The test reaches its objects through the server's own file API. */
@Tag("servers")
class ObjectStoreIT {
  private static final String SECRET = "s3cr3t-of-the-test";

  private static final Set<Integer> PORTS = new HashSet<>();

  @TempDir static Path home;
  private static ChildProcess server;
  private static String files;
  private static int s3Port;

  @TempDir Path folder;

  @BeforeAll
  static void startServer() throws Exception {
    Path weed = Http.SERVERS.resolve("seaweedfs/bin/weed");
    assertThat(weed).as("what .ci/servers installs").exists();
    Files.writeString(
        home.resolve("s3.json"),
        """
        {"identities": [{"name": "test", "actions": ["Admin"],
          "credentials": [{"accessKey": "test", "secretKey": "%s"}]}]}"""
            .formatted(SECRET));
    String words =
        "server -dir=. -ip=127.0.0.1 -ip.bind=127.0.0.1 -s3.ip.bind=127.0.0.1 -master.telemetry=false -s3"
            + " -s3.config=s3.json -s3.port.iceberg=0 -master.volumeSizeLimitMB=256 -volume.max=50 -volume.minFreeSpace=0";
    List<String> command = new ArrayList<>(List.of(weed.toString()));
    command.addAll(List.of(words.split(" ", -1)));
    while (PORTS.size() < 8) {
      PORTS.add(LocalBroker.freePort());
    }
    Iterator<Integer> ports = PORTS.iterator();
    for (String part : List.of("master", "volume", "filer", "s3")) {
      int port = ports.next();
      command.addAll(
          List.of(
              "-%s.port=%d".formatted(part, port),
              "-%s.port.grpc=%d".formatted(part, ports.next())));
      files = part.equals("filer") ? "http://127.0.0.1:" + port + "/buckets/lake/" : files;
      s3Port = port;
    }
    server = ChildProcess.program(home, command);
    server.await("the server", () -> Http.get("http://127.0.0.1:" + s3Port + "/status") != null);
    put("README", Files.writeString(home.resolve("README"), "makes the bucket"));
  }

  @AfterAll
  static void stopServer() throws IOException {
    server.kill();
    // It also listens on sockets in /tmp, named by their ports.
    try (Stream<Path> sockets = Files.list(Path.of("/tmp"))) {
      for (Path socket : sockets.toList()) {
        if (PORTS.stream()
            .anyMatch(port -> socket.toString().matches(".*/seaweedfs-.*-" + port + "\\.sock"))) {
          Files.delete(socket);
        }
      }
    }
  }

  @AfterEach
  void uninstall() throws IOException {
    Files.deleteIfExists(folder.resolve("plugins"));
  }

  @Test
  void aLakeIsReadAndWrittenExactlyOnceThroughAKill() throws Exception {
    install("hadoop", SECRET);
    TestStream script = TestStream.of(400_000, 1, 2000);
    put(
        "big/part-0.parquet",
        BinaryEncodings.parquet(script.part(0, 390_000), folder.resolve("part")));
    put(
        "big/part-1.avro",
        BinaryEncodings.avroFile(script.part(390_000, 400_000), folder.resolve("part")));
    put("big/_SUCCESS", Files.writeString(folder.resolve("part"), ""));
    String command =
        "run --config s3.yaml --input s3://lake/big --output s3://lake/big-out --window 20 --emit window --state-dir state --checkpoint-interval 200ms";
    try (ChildProcess run = ChildProcess.linchpin(folder, command)) {
      run.await("a commit", () -> !parts("big-out").isEmpty());
    }
    assertThat(ChildProcess.finished(folder, 0, command).err())
        .contains("part-0.parquet: going on after");
    assertThat(ChildProcess.finished(folder, 0, command).err())
        .contains("skipped, already applied", " 0 changes");
    assertThat(committed("big-out"))
        .isEqualTo(
            script.events(20).stream().filter(line -> line.contains("window.closed")).toList());
  }

  @Test
  void aWatchedPrefixFollowsAnInitialGraphThroughAKill() throws Exception {
    install("hadoop", SECRET);
    TestStream script = TestStream.of(6000, 1, 200);
    put(
        "start.parquet",
        BinaryEncodings.parquet(script.part(0, 1000), folder.resolve("start.parquet")));
    script.part(1000, 6000).writeTo(folder.resolve("all.csv"));
    List<String> expected =
        ChildProcess.finished(folder, 0, "run --initial start.parquet --input all.csv --window 100")
            .lines();

    String command =
        "run --config s3.yaml --initial s3://lake/start.parquet --input s3://lake/new --watch 100ms --output s3://lake/new-out --window 100 --state-dir state --checkpoint-interval 200ms";
    try (ChildProcess run = ChildProcess.linchpin(folder, command)) {
      run.await("window 0", () -> !parts("new-out").isEmpty());
      put("new/1", BinaryEncodings.parquet(script.part(1000, 3050), folder.resolve("part")));
      run.await("the first file", () -> parts("new-out").size() > 1);
      put("new/2", BinaryEncodings.avroFile(script.part(3050, 6000), folder.resolve("part")));
    }
    try (ChildProcess run = ChildProcess.linchpin(folder, command)) {
      run.await("both files", () -> committed("new-out").size() >= expected.size());
      run.stop(0);
    }
    assertThat(committed("new-out")).isEqualTo(expected);
  }

  @Test
  void whatIsMissingOrWrongIsNamed() throws Exception {
    put(
        "small/edges.parquet",
        BinaryEncodings.parquet(TestStream.of(10, 1, 9), folder.resolve("part")));
    assertThat(ChildProcess.finished(folder, 1, "run --input s3://lake/small").err())
        .contains("plugin flink-s3-fs-hadoop");
    install("presto", "wrong-s3cr3t");
    String run = "run --config s3.yaml --input s3://lake/small";
    assertThat(ChildProcess.finished(folder, 1, run).err())
        .contains("s3://lake/small: cannot be read", "403")
        .doesNotContain("s3cr3t");
    install("presto", SECRET);
    assertThat(ChildProcess.finished(folder, 0, run).err()).contains("10 changes");
    assertThat(ChildProcess.finished(folder, 0, "inspect --config s3.yaml s3://lake/small").lines())
        .hasSize(11);
    assertThat(ChildProcess.finished(folder, 1, run + "er").err())
        .contains("no such file or folder");
    assertThat(ChildProcess.finished(folder, 1, run + " --output s3://lake/out").err())
        .contains("use the plugin flink-s3-fs-hadoop");
  }

  /** Flink looks for its plugins in the working directory. */
  private void install(String plugin, String secret) throws IOException {
    uninstall();
    Files.createSymbolicLink(folder.resolve("plugins"), Http.SERVERS.resolve(plugin));
    Files.writeString(
        folder.resolve("s3.yaml"),
        """
        flink:
          s3.endpoint: http://127.0.0.1:%d
          s3.endpoint.region: us-east-1
          s3.path.style.access: true
          s3.access-key: test
          s3.secret-key: %s
        """
            .formatted(s3Port, secret));
  }

  private static void put(String name, Path file) throws Exception {
    Http.write("PUT", files + name, "application/octet-stream", Files.readAllBytes(file));
  }

  private static List<String> parts(String prefix) throws Exception {
    String listing = Objects.toString(Http.get(files + prefix + "/?limit=10000"), "{}");
    return new ObjectMapper()
        .readTree(listing).findValuesAsText("FullPath").stream()
            .map(path -> path.substring(path.lastIndexOf('/') + 1))
            .filter(name -> name.startsWith("part-"))
            .sorted()
            .toList();
  }

  private static List<String> committed(String prefix) throws Exception {
    List<String> lines = new ArrayList<>();
    for (String part : parts(prefix)) {
      Http.get(files + prefix + "/" + part).lines().forEach(lines::add);
    }
    return lines;
  }
}
