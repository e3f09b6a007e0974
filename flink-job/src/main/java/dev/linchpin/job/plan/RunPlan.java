package dev.linchpin.job.plan;

import static dev.linchpin.job.plan.FlagValues.choice;
import static dev.linchpin.job.plan.FlagValues.named;
import static dev.linchpin.job.plan.FlagValues.require;

import dev.linchpin.connectors.file.FileInput;
import dev.linchpin.connectors.file.applied.FileRules;
import dev.linchpin.connectors.json.JsonOutput;
import dev.linchpin.connectors.kafka.Topic;
import dev.linchpin.connectors.kafka.source.TopicInput.ReplacedTopicPolicy;
import dev.linchpin.connectors.store.Stores;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.flink.internal.config.LatePolicy;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.WindowSize;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.config.Windowing.Clock;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.schema.RegistryAccess;
import dev.linchpin.formats.schema.SchemaSource;
import dev.linchpin.formats.schema.SchemaText;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;

/** A run's flags, checked against each other. A wrong one is an IllegalArgumentException. */
public final class RunPlan {
  private static final WindowSize FILE_WINDOW = WindowSize.count(10_000);
  private static final WindowSize STREAM_WINDOW = WindowSize.time(Duration.ofSeconds(1));
  private static final long DEFAULT_DELAY_MILLIS = 5000;
  private static final long SHORTEST_CHECKPOINT_MILLIS = 10;
  private static final int LAST_PORT = 65_535;

  public final RunFlags flags;
  public final ConfigFile config;
  public final Endpoint input;
  public final Endpoint output;
  public final @Nullable Endpoint rejects;
  public final @Nullable Endpoint queries;

  /** The topics of {@code --table}, by the tables' names. */
  public final Map<String, Endpoint> tables;

  public final Settings settings;
  public final JsonOutput events;
  public final ReadOptions readOptions;
  public final FileRules fileRules;
  public final long maxDelay;
  public final long idleTimeout;
  public final ReplacedTopicPolicy replacedTopic;

  /** Null if the records need no schema. */
  public final @Nullable SchemaSource schemas;

  /** How often to scan the input folder, in milliseconds; 0 to read it once. */
  public final long watchInterval;

  /** In milliseconds; 0 if not given. */
  public final long checkpointInterval;

  /** Reads no input but a schema, and reaches no server. */
  public RunPlan(RunFlags flags, CommandSpec parsed, ConfigFile config) {
    Options given = SettingFlags.settings(parsed);
    this.flags = flags;
    this.config = config;
    require(flags.input != null, "--input is missing");
    input = Endpoint.of("--input", Objects.requireNonNull(flags.input), config.consumer());
    output = Endpoint.of("--output", flags.output, config.producer());
    String rejectsTo = Objects.requireNonNullElse(flags.rejects, flags.output);
    Endpoint elsewhere = Endpoint.of("--rejects", rejectsTo, config.producer());
    rejects = elsewhere.isSameAs(output) ? null : elsewhere;
    queries =
        flags.queries == null ? null : Endpoint.of("--queries", flags.queries, config.consumer());
    watchInterval = flags.watch == null ? 0 : duration("--watch", flags.watch);
    checkPlaces();
    checkWatch();
    require(
        flags.parallelism == null || flags.parallelism >= 1, "--parallelism must be at least 1");
    int port = Objects.requireNonNullElse(flags.webUi, 0);
    require(port >= 0 && port <= LAST_PORT, "--web-ui takes a port from 0 to 65535");
    checkStart();

    schemas = schemas();
    long usualDelay =
        input.topic() != null || isWatching() ? DEFAULT_DELAY_MILLIS : FileInput.NEVER_LATE;
    ReadOptions reading = SettingFlags.readOptions(parsed);
    require(
        !reading.edgeIsKey || (input.topic() != null && flags.initial == null),
        "--fields edge=@key needs a topic as --input, and no --initial: a file has no keys");
    Options options =
        withWindow(given)
            .with(GraphOptions.EDGE_IDS, reading.hasEdgeIds())
            .with(Settings.INITIAL, flags.initial != null)
            .with(Settings.QUERIES, queries != null);
    Windowing windowing = new Settings(options).windowing();
    long delay = flags.maxDelay == null ? usualDelay : duration("--max-delay", flags.maxDelay);
    maxDelay =
        (input.isPath() && !isWatching()) || windowing.clock() != Clock.EVENT
            ? FileInput.NEVER_LATE
            : delay;
    idleTimeout = duration("--idle-timeout", flags.idleTimeout);
    replacedTopic = choice("--replaced-topic", flags.replacedTopic, ReplacedTopicPolicy.values());
    String interval = flags.checkpointInterval;
    checkpointInterval = interval == null ? 0 : duration("--checkpoint-interval", interval);
    require(
        interval == null || checkpointInterval >= SHORTEST_CHECKPOINT_MILLIS,
        "--checkpoint-interval must be at least 10ms");

    boolean neverLate = maxDelay == FileInput.NEVER_LATE;
    // Standard input may go on for ever, unless its windows all wait for its end.
    boolean ends = input.isConsole() ? neverLate && windowing.clock() == Clock.EVENT : isBounded();
    boolean resumable = flags.stateDir != null || !isBounded();
    options = options.with(Settings.BOUNDED, ends).with(Settings.RESUMABLE, resumable);
    settings = new Settings(neverLate ? options.with(Settings.LATE, LatePolicy.REOPEN) : options);
    fileRules = FileFlags.read(flags, input, settings);
    tables = TableFlags.read(flags.tables, settings, config.producer(), places().toList());
    Set<String> types = named("--emit", () -> JsonOutput.select(flags.emit));
    if (flags.rejects != null) {
      types.add(JsonOutput.REJECTED);
    }
    events = new JsonOutput(types);
    boolean parallel = settings.get(GraphOptions.PARALLEL_EDGES);
    readOptions =
        (flags.snapshots ? reading.asSnapshots() : reading)
            .withGraph(settings.get(GraphOptions.DIRECTED), parallel, settings.isWeighted())
            .withWholeRejections(flags.rejects != null);
  }

  /** Whether the input ends. */
  public boolean isBounded() {
    return input.topic() == null ? !isWatching() : flags.stopAtEnd;
  }

  /** Whether the input is a folder in which files keep arriving. */
  public boolean isWatching() {
    return watchInterval > 0;
  }

  /** Whether any input, output or setting is in a file system other than this machine's. */
  public boolean usesRemoteFiles() {
    return places().anyMatch(Endpoint::isRemote)
        || config.flink().entrySet().stream()
            .anyMatch(each -> each.getKey().endsWith("dir") && Stores.isRemote(each.getValue()));
  }

  /** Whether any input or output is a topic. */
  public boolean usesKafka() {
    return !tables.isEmpty() || places().anyMatch(place -> place.topic() != null);
  }

  /** Whether output waits for a checkpoint before others can see it. */
  public boolean commitsOutput() {
    return !output.isConsole() || !tables.isEmpty() || (rejects != null && !rejects.isConsole());
  }

  private Stream<Endpoint> places() {
    Endpoint initial =
        flags.initial == null ? null : Endpoint.of("--initial", flags.initial, Map.of());
    return Stream.of(input, output, rejects, queries, initial).filter(Objects::nonNull);
  }

  private @Nullable SchemaSource schemas() {
    String registry = flags.schemaRegistry;
    String file = flags.schema;
    require(
        registry == null || file == null,
        "--schema-registry is for framed records and --schema for bare ones; give one of them");
    require(
        (registry == null && file == null) || input.topic() != null,
        (file == null ? "--schema-registry" : "--schema")
            + " needs a topic as --input; a file has its own schema");
    if (registry != null) {
      String topic = Objects.requireNonNull(input.topic()).name();
      return RegistryAccess.of(registry, config.registry, topic, flags.rejectUnknownSchemas);
    }
    try {
      return file == null ? null : SchemaText.load(file);
    } catch (InputException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  private void checkWatch() {
    if (flags.watch == null) {
      return;
    }
    require(watchInterval > 0, "--watch must be at least 1ms");
    require(input.isPath(), "--watch needs a folder as --input");
    require(
        !flags.stopAtEnd,
        "--watch has no end for --stop-at-end; leave both out to read what is there");
    String folder = Stores.identity(input.text()) + "/";
    Stream<String> paths = places().filter(Endpoint::isPath).map(Endpoint::text).skip(1);
    for (Object other : Stream.concat(paths, Stream.ofNullable(flags.stateDir)).toList()) {
      require(
          !(Stores.identity(other.toString()) + "/").startsWith(folder),
          other + " is inside the folder of --watch, and would be read as new input");
    }
  }

  private void checkPlaces() {
    require(
        input.isConsole() || !input.isSameAs(output), "--input and --output are the same place");
    require(
        input.isConsole() || rejects == null || !input.isSameAs(rejects),
        "--input and --rejects are the same place");
    require(queries == null || !queries.isConsole(), "--queries takes a file or a topic");
    require(
        flags.initial == null
            || (!Topic.isAddress(flags.initial)
                && Endpoint.of("--initial", flags.initial, Map.of()).isPath()),
        "--initial takes a file or a folder");
    // A path has lost the second slash.
    require(
        flags.stateDir == null || !flags.stateDir.toString().matches("(?s)[a-z][a-z0-9]+:/.*"),
        "--state-dir takes a path; for state in another file system, set execution.checkpointing.dir");
  }

  private void checkStart() {
    String start = Objects.requireNonNullElse(flags.start, "earliest");
    require(
        !start.equals("committed") || config.consumer().containsKey("group.id"),
        "--start committed needs a group.id under kafka in the --config file");
    try {
      boolean isWord = start.matches("earliest|latest|committed");
      require(isWord || !Instant.parse(start).isBefore(Instant.EPOCH), "--start is before 1970");
    } catch (DateTimeParseException e) {
      String forms = "earliest, latest, committed or a time such as 2025-01-31T00:00:00Z";
      throw new IllegalArgumentException("--start: '" + start + "' is not " + forms, e);
    }
  }

  /** Only the command line knows its input, which decides the window unless one is given. */
  private Options withWindow(Options given) {
    if (given.isGiven(Settings.WINDOW)) {
      return given;
    }
    boolean clocked = given.isGiven(Settings.CLOCK);
    if (input.isPath() && (flags.snapshots || !isWatching()) && !clocked) {
      return given.with(Settings.WINDOW, FILE_WINDOW);
    }
    Options timed = given.with(Settings.WINDOW, STREAM_WINDOW);
    return clocked ? timed : timed.with(Settings.CLOCK, Clock.ARRIVAL);
  }

  private static long duration(String flag, String text) {
    return named(flag, () -> Windowing.parse(text));
  }
}
