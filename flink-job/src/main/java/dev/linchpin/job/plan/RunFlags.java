package dev.linchpin.job.plan;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code linchpin run}, as given. {@link RunPlan} checks them. */
public final class RunFlags {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  public boolean help;

  @Option(
      names = "--input",
      paramLabel = "SOURCE",
      description = "A file, a folder, - for standard input, or kafka://host:port/topic.")
  public @Nullable String input;

  @Option(
      names = "--output",
      paramLabel = "SINK",
      description = "- for standard output (the default), a folder, or kafka://host:port/topic.")
  public String output = "-";

  @Option(
      names = "--window",
      paramLabel = "SIZE",
      description =
          "A count of changes, or a time such as 1d (ms, s, m, h, d). Default: 10000 for files,"
              + " 1s by the arrival clock for Kafka and standard input.")
  public @Nullable String window;

  @Option(
      names = "--clock",
      paramLabel = "CLOCK",
      description = "What a time window follows: event (the changes' times) or arrival.")
  public @Nullable String clock;

  @Option(
      names = "--initial",
      paramLabel = "FILE",
      description = "A file or folder to apply whole, as window 0.")
  public @Nullable String initial;

  @Option(
      names = "--analyses",
      split = ",",
      paramLabel = "NAME",
      description = "Any of components, biconnectivity, scc, forest. Default: the first two.")
  public List<String> analyses = new ArrayList<>();

  @Option(
      names = "--emit",
      split = ",",
      paramLabel = "TYPE",
      description = "Keep only these event types or prefixes, such as window,component.split.")
  public List<String> emit = new ArrayList<>();

  @Option(names = "--directed", description = "a,b and b,a are two edges.")
  public boolean directed;

  @Option(
      names = "--parallel-edges",
      description = "Every add counts, and a remove takes one copy away.")
  public boolean parallelEdges;

  @Option(
      names = "--drop-isolated",
      description = "Remove vertices with no edge when a window closes.")
  public boolean dropIsolated;

  @Option(
      names = "--edge-ttl",
      paramLabel = "TIME",
      description = "Remove edges last added this long before a time window's end.")
  public @Nullable String edgeTtl;

  @Mixin ReadFlags read = new ReadFlags();

  @Option(
      names = "--rejects",
      paramLabel = "SINK",
      description = "Send input.rejected here instead of to the output.")
  public @Nullable String rejects;

  @Option(names = "--strict", description = "Stop at the first rejected record.")
  public boolean strict;

  @Option(
      names = "--queries",
      paramLabel = "SOURCE",
      description = "A file or topic of questions as JSON lines; answers come among the events.")
  public @Nullable String queries;

  @Option(
      names = "--start",
      paramLabel = "WHERE",
      description =
          "Where to start in a topic with no saved state: earliest (the default), latest,"
              + " committed, or a time such as 2025-01-31T00:00:00Z.")
  public String start = "earliest";

  @Option(
      names = "--replaced-topic",
      paramLabel = "WHAT",
      description =
          "If the saved offsets are of another topic of the same name: refuse (the default),"
              + " start (from --start) or resume (from them).")
  public String replacedTopic = "refuse";

  @Option(
      names = "--accept-lost-output",
      paramLabel = "CHECKPOINT",
      description = "Go on from this checkpoint though its Kafka output cannot be recovered.")
  public long acceptLostOutput;

  @Option(
      names = "--stop-at-end",
      description = "Stop at the Kafka offsets that were latest at the start.")
  public boolean stopAtEnd;

  @Option(
      names = "--max-delay",
      paramLabel = "TIME",
      description = "How long an event-time window waits for stragglers. Default on Kafka: 5s.")
  public @Nullable String maxDelay;

  @Option(
      names = "--late",
      paramLabel = "WHAT",
      description = "For a change whose window has closed: reject (the default) or apply.")
  public String late = "reject";

  @Option(
      names = "--idle-timeout",
      paramLabel = "TIME",
      description = "How long a partition with no new change holds windows open. Default: 5s.")
  public String idleTimeout = "5s";

  @Option(
      names = "--state-dir",
      paramLabel = "DIR",
      description = "Keep the graphs here, and go on from what is here.")
  public @Nullable Path stateDir;

  @Option(
      names = "--checkpoint-interval",
      paramLabel = "TIME",
      description = "How often state is saved and output is committed. Default: 10s.")
  public @Nullable String checkpointInterval;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads in each subtask. Default: its share of the processors.")
  public @Nullable Integer threads;

  @Option(
      names = "--parallelism",
      paramLabel = "N",
      description = "Flink subtasks, among which the graphs are spread. Default: 1.")
  public @Nullable Integer parallelism;

  @Option(
      names = "--memory-budget",
      paramLabel = "SIZE",
      description = "Heap for each subtask's graphs, such as 4g. Default: its share of half.")
  public @Nullable String memoryBudget;

  @Option(
      names = "--engine",
      paramLabel = "NAME",
      description =
          "For components: auto (the default), rooted-forest, cluster-forest or"
              + " blocked-cluster-forest.")
  public String engine = "auto";

  @Option(
      names = "--block-engine",
      paramLabel = "NAME",
      description =
          "For biconnectivity: auto (the default), cycle-walks, ear-order or path-search.")
  public String blockEngine = "auto";

  @Option(
      names = "--web-ui",
      arity = "0..1",
      fallbackValue = "8081",
      paramLabel = "PORT",
      description = "Serve Flink's dashboard on loopback during a local run. Default port: 8081.")
  public @Nullable Integer webUi;

  @Option(
      names = "--log-level",
      paramLabel = "LEVEL",
      description = "Flink's and Kafka's log in a local run: off, error, warn, info or debug.")
  public @Nullable String logLevel;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "These options, Flink's own and Kafka's, as YAML. Flags win.")
  public @Nullable Path config;
}
