package dev.linchpin.benchmarks.job.process;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.GlobalConfiguration;

/**
 * Starts the processes of a Flink distribution in application mode, on loopback, with the shipped
 * settings and ZooKeeper for high availability.
 */
public final class ApplicationCluster {
  public final FlinkRest rest = new FlinkRest(FlinkRest.freePort());

  private final Workspace space;
  private final Path home;

  /** Writes the settings, and starts ZooKeeper. */
  public ApplicationCluster(Workspace space, Path home) throws IOException {
    this.space = space;
    this.home = home.toAbsolutePath();
    int zooKeeper = FlinkRest.freePort();
    Map<String, String> settings = read(home.resolve("conf"));
    settings.putAll(read(Workspace.ROOT.resolve("conf/cluster")));
    // The Prometheus reporter cannot be kept to loopback.
    settings.keySet().removeIf(key -> key.startsWith("metrics."));
    FlinkRest.HOSTS.forEach(host -> settings.put(host, "127.0.0.1"));
    settings.put("rest.port", Integer.toString(rest.port()));
    settings.put("taskmanager.memory.process.size", "2g");
    settings.put("execution.checkpointing.dir", space.file("checkpoints").toUri().toString());
    settings.put("execution.checkpointing.savepoint-dir", space.file("saved").toUri().toString());
    settings.put("high-availability.type", "zookeeper");
    settings.put("high-availability.zookeeper.quorum", "127.0.0.1:" + zooKeeper);
    settings.put("high-availability.zookeeper.client.session-timeout", "15 s");
    settings.put("high-availability.storageDir", space.file("ha").toUri().toString());
    settings.put("heartbeat.interval", "2 s");
    Files.write(
        space.file("config.yaml"),
        settings.entrySet().stream().map(each -> each.getKey() + ": " + each.getValue()).toList());
    Files.copy(
        home.resolve("conf/log4j-console.properties"), space.file("log4j-console.properties"));
    Files.write(
        space.file("zoo.cfg"),
        List.of(
            "clientPortAddress=127.0.0.1",
            "clientPort=" + zooKeeper,
            "admin.enableServer=false",
            "dataDir=" + space.file("zookeeper")));
    start("zookeeper.sh", "1");
  }

  /** Starts one, which runs this command of Linchpin. */
  public Process jobManager(String run) throws IOException {
    Path jar = Workspace.JAR.resolveSibling("linchpin-job.jar");
    return start(
        "standalone-job.sh",
        "--jars %s --job-classname dev.linchpin.job.Main %s".formatted(jar, run));
  }

  public Process taskManager() throws IOException {
    return start("taskmanager.sh", "-Dtaskmanager.numberOfTaskSlots=1");
  }

  private Process start(String script, String words) throws IOException {
    ProcessBuilder command =
        space.command(
            List.of(home.resolve("bin/" + script).toString()), "start-foreground " + words);
    for (String folder : List.of("FLINK_CONF_DIR", "FLINK_LOG_DIR", "FLINK_PID_DIR")) {
      command.environment().put(folder, space.file("").toString());
    }
    command.environment().put("JAVA_HOME", System.getProperty("java.home"));
    return space.start(command.redirectErrorStream(true).redirectOutput(Redirect.DISCARD));
  }

  private static Map<String, String> read(Path conf) {
    return GlobalConfiguration.loadConfiguration(conf.toString()).toMap();
  }
}
