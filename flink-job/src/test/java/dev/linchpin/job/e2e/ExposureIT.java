package dev.linchpin.job.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.e2e.harness.ChildProcess;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What other users of the machine, and other sites in a browser, can reach of a local run. */
@EnabledOnOs(OS.LINUX)
class ExposureIT {
  @TempDir Path folder;

  private int port;

  @Test
  void aRunAndAQueryListenOnNothingAndKeepTheirFoldersToThemselves() throws Exception {
    // This would send every task's description through the blob server.
    Files.writeString(folder.resolve("job.yaml"), "blob.offload.minsize: 1");
    String command =
        "run --input - --window 1 --emit window --state-dir state --parallelism 2 --config job.yaml";
    try (ChildProcess run = ChildProcess.linchpin(folder, command)) {
      feed(run);
      assertThat(listeningPorts(run)).isEmpty();
      for (String made : List.of("state", "state/run-000001", "state/.linchpin-scratch")) {
        assertThat(permissions(folder.resolve(made))).as(made).isEqualTo("rwx------");
      }
      run.stop(0);
    }
    try (ChildProcess query = ChildProcess.linchpin(folder, "query --state-dir state -")) {
      query.process.outputWriter(UTF_8).append("{\"question\":\"summary\"}\n").flush();
      query.await("an answer", () -> !query.lines().isEmpty());
      assertThat(listeningPorts(query)).isEmpty();
      assertThat(query.temporary.toFile().listFiles())
          .isNotEmpty()
          .allSatisfy(made -> assertThat(permissions(made.toPath())).isEqualTo("rwx------"));
    }
  }

  @Test
  @Tag("long")
  void theDashboardShowsItsOwnerNoSecretAndLetsNobodyChangeTheJob() throws Exception {
    // The job's name stands in for an exception that quotes a setting.
    Files.writeString(
        folder.resolve("job.yaml"),
        """
        flink:
          s3.access-key: hush-store
          fs.any.setting: hush-unknown
          pipeline.name: named hush-store hush-kafka hush-registry
        kafka:
          sasl.jaas.config: x required password="hush-kafka";
        registry:
          any.setting: a-${env:FILLED}
        """);
    String command =
        "run --input - --window 1 --emit window --state-dir state --config job.yaml --web-ui 0";
    try (ChildProcess run = ChildProcess.linchpin(folder, command, "FILLED", "hush-registry")) {
      feed(run);
      run.await("the address", () -> run.err().contains("dashboard"));
      MatchResult address = find("127\\.0\\.0\\.1:(\\d+)(/\\p{XDigit}{32})/", run.err());
      port = Integer.parseInt(address.group(1));
      String root = address.group(2);
      assertThat(listeningPorts(run)).containsExactly(port);

      String job = root + "/jobs/" + find("\\p{XDigit}{32}", get(root + "/jobs")).group();
      assertThat(get(job)).contains("\"named [hidden] [hidden] [hidden]\"");
      for (String page :
          List.of(
              root + "/",
              root + "/jobs/overview",
              root + "/jobmanager/config",
              root + "/jobmanager/thread-dump",
              job + "/config",
              job + "/exceptions",
              job + "/checkpoints")) {
        assertThat(get(page))
            .startsWith("HTTP/1.1 200")
            .doesNotContain("hush")
            .doesNotContainIgnoringCase("\naccess-control-allow");
      }
      for (String page :
          List.of(
              root + "/jobmanager/environment",
              root + "/jobmanager/logs",
              job + "/yarn-cancel",
              job + "/yarn-stop")) {
        assertThat(get(page)).startsWith("HTTP/1.1 404");
      }

      String own = "Host: 127.0.0.1:" + port;
      assertThat(
              List.of(
                  get("/"),
                  get("/jobs"),
                  get("/" + "0".repeat(32) + "/jobs"),
                  send("GET " + job, "Host: example.test:" + port),
                  send("GET " + job, own + "\r\nOrigin: http://example.test"),
                  send("POST " + job + "/savepoints", own),
                  send("POST " + job + "/stop", own),
                  send("POST " + root + "/jobs", own),
                  send("PATCH " + job, own),
                  send("DELETE " + root + "/cluster", own)))
          .allSatisfy(answer -> assertThat(answer).startsWith("HTTP/1.1 403"));
      assertThat(get(job + "/status")).contains("RUNNING");
      assertThat(run.stop(0).err()).contains("state saved");
    }
  }

  private static void feed(ChildProcess run) throws Exception {
    run.process.outputWriter(UTF_8).append("source,target\na,b\n").flush();
    run.await("a window", () -> !run.lines().isEmpty());
  }

  private String get(String path) throws IOException {
    return send("GET " + path, "Host: localhost:" + port);
  }

  /** By hand, since the JDK's clients do not let their caller set Host. */
  private String send(String request, String headers) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      String text = request + " HTTP/1.1\r\n" + headers + "\r\nConnection: close\r\n\r\n";
      socket.getOutputStream().write(text.getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  private static List<Integer> listeningPorts(ChildProcess child) throws IOException {
    Path process = Path.of("/proc", Long.toString(child.process.pid()));
    Set<String> open = new HashSet<>();
    try (Stream<Path> descriptors = Files.list(process.resolve("fd"))) {
      for (Path descriptor : descriptors.toList()) {
        try {
          open.add(Files.readSymbolicLink(descriptor).toString());
        } catch (NoSuchFileException closedMeanwhile) {
          // So it does not listen.
        }
      }
    }
    List<Integer> ports = new ArrayList<>();
    for (Path table : List.of(process.resolve("net/tcp"), process.resolve("net/tcp6"))) {
      for (String line : Files.exists(table) ? Files.readAllLines(table) : List.<String>of()) {
        String[] fields = line.strip().split("\\s+", -1);
        if (fields[3].equals("0A") && open.contains("socket:[" + fields[9] + "]")) {
          ports.add(Integer.parseInt(fields[1].replaceFirst(".*:", ""), 16));
        }
      }
    }
    return ports;
  }

  private static String permissions(Path path) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
  }

  private static MatchResult find(String pattern, String text) {
    return Pattern.compile(pattern)
        .matcher(text)
        .results()
        .findFirst()
        .orElseThrow(() -> new AssertionError(pattern + " is not in " + text));
  }
}
