package dev.linchpin.job.plan;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The flags of {@code linchpin run} that are no {@link SettingFlags}, as given. {@link RunPlan}
 * checks them.
 */
public final class RunFlags {

  @Option(
      names = "--input",
      order = -3,
      paramLabel = "SOURCE",
      description =
          "A file or folder, by its path or a URI such as s3://bucket/edges; - for standard input; or kafka://host:port/topic.")
  @Nullable String input;

  @Option(
      names = "--output",
      order = -3,
      paramLabel = "SINK",
      description =
          "- for standard output (the default), a folder by its path or URI, or kafka://host:port/topic.")
  String output = "-";

  @Option(
      names = "--initial",
      order = -3,
      paramLabel = "FILE",
      description = "A file or folder, by its path or URI, to apply first, as window 0.")
  public @Nullable String initial;

  @Option(
      names = "--emit",
      order = -3,
      split = ",",
      paramLabel = "TYPE",
      description = "Keep only these event types or prefixes, such as window,component.split.")
  List<String> emit = new ArrayList<>();

  @Option(
      names = "--table",
      paramLabel = "NAME=TOPIC",
      description =
          "Keep one of export's tables current in a compacted topic, as in components=kafka://host:port/topic. Repeat it for more.")
  List<String> tables = new ArrayList<>();

  @Option(
      names = "--watch",
      paramLabel = "INTERVAL",
      description =
          "Keep reading the files that arrive in the --input folder, scanning it this often.")
  @Nullable String watch;

  @Option(
      names = "--snapshots",
      description =
          "Each file is a full export: edges that it lacks are removed. It makes one window.")
  boolean snapshots;

  @Option(
      names = "--accept-snapshot",
      paramLabel = "NAME",
      description =
          "Apply this snapshot even if it is empty, has a rejected row or removes over half of the edges.")
  public List<String> acceptedSnapshots = new ArrayList<>();

  @Option(
      names = "--repeated-files",
      paramLabel = "WHAT",
      description =
          "What to do with a file that equals an applied one, but may be new: stop (the default), skip or apply.")
  String repeatedFiles = "stop";

  @Option(
      names = "--changed-input",
      paramLabel = "WHAT",
      description =
          "What to do if applied input now reads differently: stop (the default), skip what was applied, or apply it again.")
  String changedInput = "stop";

  @Option(
      names = "--schema-registry",
      paramLabel = "URL",
      description = "The registry of a topic's Avro, Protobuf or JSON Schema records.")
  @Nullable String schemaRegistry;

  @Option(
      names = "--reject-unknown-schemas",
      split = ",",
      paramLabel = "ID",
      description =
          "Reject the records of these schema ids, or of all, if the registry does not know them. Default: wait, then stop.")
  List<String> rejectUnknownSchemas = new ArrayList<>();

  @Option(
      names = "--schema",
      paramLabel = "FILE",
      description =
          "The schema of records that have no schema id: an .avsc or .proto file, or a descriptor set. FILE#MESSAGE picks one of several.")
  @Nullable String schema;

  @Option(
      names = "--rejects",
      paramLabel = "SINK",
      description = "Send input.rejected here instead of to the output, with the whole record.")
  @Nullable String rejects;

  @Option(
      names = "--queries",
      paramLabel = "SOURCE",
      description = "A file or topic of questions as JSON lines; answers come among the events.")
  @Nullable String queries;

  @Option(
      names = "--start",
      paramLabel = "WHERE",
      description =
          "Where to start in a topic with no saved state: earliest, latest, committed, or a time"
              + " such as 2025-01-31T00:00:00Z. Default: earliest, unless retention has deleted the first records: then the job refuses to start.")
  public @Nullable String start;

  @Option(
      names = "--replaced-topic",
      paramLabel = "WHAT",
      description =
          "What to do if the input topic was recreated or moved: refuse (the default),"
              + " start (from --start) or resume (from the saved offsets).")
  String replacedTopic = "refuse";

  @Option(
      names = "--accept-lost-output",
      paramLabel = "CHECKPOINT",
      description = "Continue from this checkpoint even if its Kafka output cannot be recovered.")
  public long acceptLostOutput;

  @Option(
      names = "--accept-repeated-output",
      paramLabel = "CHECKPOINT",
      description = "Start from this checkpoint (0 for none) even if later output is committed.")
  public long acceptRepeatedOutput = -1;

  @Option(
      names = "--stop-at-end",
      description = "Stop at the Kafka offsets that were latest at the start.")
  boolean stopAtEnd;

  @Option(
      names = "--max-delay",
      paramLabel = "TIME",
      description =
          "How long an event-time window waits for out-of-order changes. Default on Kafka and with --watch: 5s.")
  @Nullable String maxDelay;

  @Option(
      names = "--idle-timeout",
      paramLabel = "TIME",
      description =
          "How long a partition or a watched folder with no new change holds windows open. Default: 5s.")
  String idleTimeout = "5s";

  @Option(
      names = "--state-dir",
      paramLabel = "DIR",
      description = "Save the graphs in this folder, and continue from what it holds.")
  public @Nullable Path stateDir;

  @Option(
      names = "--checkpoint-interval",
      paramLabel = "TIME",
      description = "How often state is saved and output is committed. Default: 10s.")
  @Nullable String checkpointInterval;

  @Option(
      names = "--parallelism",
      paramLabel = "N",
      description = "Flink subtasks, among which the graphs are spread. Default: 1.")
  public @Nullable Integer parallelism;

  @Option(
      names = "--web-ui",
      arity = "0..1",
      fallbackValue = "8081",
      paramLabel = "PORT",
      description =
          "Serve Flink's dashboard, read-only, at the address that a local run prints. Default port: 8081.")
  public @Nullable Integer webUi;

  @Option(
      names = "--log-level",
      paramLabel = "LEVEL",
      description = "Flink's and Kafka's log in a local run: off, error, warn, info or debug.")
  public @Nullable String logLevel;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A YAML file with these options, Flink's and Kafka's. Flags override it.")
  public @Nullable Path config;
}
