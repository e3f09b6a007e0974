package dev.linchpin.job.e2e.harness;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.linchpin.job.demo.LocalBroker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.GlobalConfiguration;

/** A cluster of a real Flink distribution, started by its own scripts. Closing it kills it. */
public final class Distribution implements AutoCloseable {
  public final String rest;

  private final Path home;
  private final Path folder;
  private final List<ChildProcess> started = new ArrayList<>();

  /** With these settings, but for the addresses, folders and times of one small machine. */
  public Distribution(String version, Path folder, Map<String, String> given) throws IOException {
    home = Http.SERVERS.resolve("flink-" + version);
    this.folder = Files.createDirectories(folder);
    assertThat(home).as("what .ci/distributions installs").exists();
    assertThat(NetworkInterface.networkInterfaces().flatMap(NetworkInterface::inetAddresses))
        .as("the addresses that the Prometheus reporter would listen on; use .ci/isolated")
        .allMatch(InetAddress::isLoopbackAddress);

    Map<String, String> settings = read(home.resolve("conf"));
    given.forEach(
        (key, value) -> settings.put(key, value.replace("/var/lib/linchpin", folder.toString())));
    int port = LocalBroker.freePort();
    rest = "http://127.0.0.1:" + port;
    settings.put("rest.port", Integer.toString(port));
    settings.put("jobmanager.rpc.port", Integer.toString(LocalBroker.freePort()));
    settings.put("execution.checkpointing.interval", "500 ms");
    // As the Kubernetes operator does. A JobManager in application mode then outlives its job.
    settings.put("execution.shutdown-on-application-finish", "false");
    settings.put("heartbeat.interval", "500 ms");
    settings.put("cluster.registration.error-delay", "500 ms");
    settings.put("cluster.registration.max-timeout", "1 s");
    settings.put("restart-strategy.exponential-delay.max-backoff", "1 s");
    settings.merge(
        "env.java.opts.all",
        " -XX:+UseSerialGC -XX:-UsePerfData -Djava.io.tmpdir=" + folder,
        String::concat);
    Files.write(
        folder.resolve("config.yaml"),
        settings.entrySet().stream().map(each -> each.getKey() + ": " + each.getValue()).toList());
    for (String log : List.of("cli", "console")) {
      Files.writeString(
          folder.resolve("log4j-" + log + ".properties"),
          """
          rootLogger = WARN, err
          appender.err.type = Console
          appender.err.name = err
          appender.err.target = SYSTEM_ERR
          """);
    }
  }

  /** The settings that Linchpin ships. */
  public static Map<String, String> shipped() {
    return read(Path.of("../conf/cluster"));
  }

  public ChildProcess session() throws IOException {
    return start("jobmanager.sh", "start-foreground");
  }

  public ChildProcess application(String words) throws IOException {
    return start(
        "standalone-job.sh",
        "start-foreground --jars %s --job-classname dev.linchpin.job.Main %s"
            .formatted(ChildProcess.JOB_JAR, words));
  }

  public ChildProcess taskManager() throws IOException {
    return start("taskmanager.sh", "start-foreground");
  }

  /** Runs Flink's command line to its end, which must have this status. */
  public ChildProcess flink(int status, String words) throws Exception {
    return client(words).awaitExit(status);
  }

  public ChildProcess client(String words) throws IOException {
    return start("flink", words);
  }

  /** Missing while the JobManager does not answer. */
  public JsonNode get(String path) throws IOException {
    String answer = Http.get(rest + path);
    return Http.JSON.readTree(answer == null ? "" : answer);
  }

  /** The path of the job that is running; with none, one that is not found. */
  public String job() throws IOException {
    for (JsonNode job : get("/jobs").path("jobs")) {
      if (job.path("status").asText().equals("RUNNING")) {
        return "/jobs/" + job.path("id").asText();
      }
    }
    return "/jobs/none";
  }

  public int checkpoints() throws IOException {
    return get(job() + "/checkpoints").at("/counts/completed").asInt();
  }

  /** Stops the job with a savepoint, and returns where that is. */
  public String stop(ChildProcess jobManager, boolean drain) throws Exception {
    String job = job();
    JsonNode request = Http.JSON.readTree(Http.post(rest + job + "/stop", Map.of("drain", drain)));
    String answer = job + "/savepoints/" + request.path("request-id").asText();
    jobManager.await("the savepoint", () -> get(answer).hasNonNull("operation"));
    JsonNode done = get(answer).get("operation");
    assertThat(done.hasNonNull("location")).as("%s", done).isTrue();
    return done.get("location").asText();
  }

  @Override
  public void close() {
    started.forEach(ChildProcess::kill);
  }

  private ChildProcess start(String script, String words) throws IOException {
    List<String> command = new ArrayList<>(List.of(home.resolve("bin/" + script).toString()));
    command.addAll(List.of(words.split(" ", -1)));
    String own = folder.toString();
    ChildProcess child =
        ChildProcess.program(
            folder,
            command,
            Map.of(
                "JAVA_HOME", System.getProperty("java.home"),
                // The scripts start JVMs of their own too.
                "JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1",
                "FLINK_CONF_DIR", own,
                "FLINK_LOG_DIR", own,
                "FLINK_PID_DIR", own));
    started.add(child);
    return child;
  }

  private static Map<String, String> read(Path conf) {
    return GlobalConfiguration.loadConfiguration(conf.toString()).toMap();
  }
}
