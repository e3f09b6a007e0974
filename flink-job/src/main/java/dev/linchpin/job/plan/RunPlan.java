package dev.linchpin.job.plan;

import static dev.linchpin.job.plan.Choices.named;
import static dev.linchpin.job.plan.Choices.require;

import dev.linchpin.connectors.file.FileInput;
import dev.linchpin.connectors.json.JsonOutput;
import dev.linchpin.connectors.kafka.Topic;
import dev.linchpin.connectors.kafka.source.ReplacedTopic;
import dev.linchpin.core.internal.graph.GraphOptions;
import dev.linchpin.core.internal.option.Options;
import dev.linchpin.core.internal.option.Syntax;
import dev.linchpin.flink.internal.config.LatePolicy;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.WindowSize;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.config.Windowing.Clock;
import dev.linchpin.formats.reading.ReadOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A run's flags, checked against each other. A wrong one is an IllegalArgumentException. */
public final class RunPlan {
  private static final String CONSOLE = "-";
  private static final WindowSize FILE_WINDOW = WindowSize.count(10_000);
  private static final WindowSize STREAM_WINDOW = WindowSize.time(Duration.ofSeconds(1));
  private static final long DEFAULT_DELAY_MILLIS = 5000;
  private static final long SHORTEST_CHECKPOINT_MILLIS = 10;
  private static final int LAST_PORT = 65_535;

  /** Standard input or output, a path, or a topic. */
  public record Place(String text, @Nullable Topic topic) {
    /** Whether it is standard input or output. */
    public boolean isConsole() {
      return text.equals(CONSOLE);
    }

    /** Whether it is a file or a folder. */
    public boolean isPath() {
      return topic == null && !isConsole();
    }

    /** The same for every way to write one place. */
    public String identity() {
      if (topic != null) {
        return "the topic " + topic.name();
      }
      return isConsole() || text.contains("://")
          ? text
          : Path.of(text).toAbsolutePath().normalize().toString();
    }
  }

  public final RunFlags flags;
  public final ConfigFile config;
  public final Place input;
  public final Place output;
  public final @Nullable Place rejects;
  public final @Nullable Place queries;
  public final Settings settings;
  public final JsonOutput events;
  public final ReadOptions readOptions;
  public final long maxDelay;
  public final long idleTimeout;
  public final ReplacedTopic replacedTopic;

  /** In milliseconds; 0 if not given. */
  public final long checkpointInterval;

  /** Reads no input, and reaches no broker. */
  public RunPlan(RunFlags flags, Options given, ConfigFile config) {
    this.flags = flags;
    this.config = config;
    require(flags.input != null, "--input is missing");
    input = place("--input", Objects.requireNonNull(flags.input), config.consumer());
    output = place("--output", flags.output, config.producer());
    Place elsewhere =
        flags.rejects == null ? output : place("--rejects", flags.rejects, config.producer());
    rejects = elsewhere.identity().equals(output.identity()) ? null : elsewhere;
    queries = flags.queries == null ? null : place("--queries", flags.queries, config.consumer());
    checkPlaces();
    checkNumbers();
    checkStart();

    long usualDelay = input.topic() != null ? DEFAULT_DELAY_MILLIS : FileInput.NEVER_LATE;
    ReadOptions reading = flags.read.options();
    require(
        !reading.edgeIsKey() || (input.topic() != null && flags.initial == null),
        "--fields edge=@key needs a topic as --input, and no --initial: a file has no keys");
    Options options =
        withWindow(given)
            .with(GraphOptions.EDGE_IDS, reading.hasEdgeIds())
            .with(Settings.INITIAL, flags.initial != null)
            .with(Settings.QUERIES, queries != null);
    Windowing windowing = new Settings(options).windowing();
    long delay = flags.maxDelay == null ? usualDelay : duration("--max-delay", flags.maxDelay);
    maxDelay = input.isPath() || windowing.clock() != Clock.EVENT ? FileInput.NEVER_LATE : delay;
    idleTimeout = duration("--idle-timeout", flags.idleTimeout);
    replacedTopic =
        Choices.of(
            "--replaced-topic", flags.replacedTopic, List.of(ReplacedTopic.values()), Syntax::word);
    String interval = flags.checkpointInterval;
    checkpointInterval = interval == null ? 0 : duration("--checkpoint-interval", interval);
    require(
        interval == null || checkpointInterval >= SHORTEST_CHECKPOINT_MILLIS,
        "--checkpoint-interval must be at least 10ms");

    settings =
        new Settings(
            maxDelay == FileInput.NEVER_LATE
                ? options.with(Settings.LATE, LatePolicy.REOPEN)
                : options);
    Set<String> types = named("--emit", () -> JsonOutput.select(flags.emit));
    if (rejects != null) {
      types.add(JsonOutput.REJECTED);
    }
    events = new JsonOutput(types);
    readOptions =
        reading
            .withDirected(settings.get(GraphOptions.DIRECTED))
            .withParallelEdges(settings.get(GraphOptions.PARALLEL_EDGES));
  }

  /** Whether the input ends. */
  public boolean isBounded() {
    return input.topic() == null || flags.stopAtEnd;
  }

  /** Whether output waits for a checkpoint before others can see it. */
  public boolean commitsOutput() {
    return !output.isConsole() || (rejects != null && !rejects.isConsole());
  }

  /** What messages must not show. */
  public Secrets secrets() {
    return Secrets.of(List.of(config.consumer(), config.producer()));
  }

  private void checkPlaces() {
    require(
        input.isConsole() || !input.identity().equals(output.identity()),
        "--input and --output are the same place");
    require(
        input.isConsole() || rejects == null || !input.identity().equals(rejects.identity()),
        "--input and --rejects are the same place");
    require(queries == null || !queries.isConsole(), "--queries takes a file or a topic");
    require(
        flags.initial == null
            || (!flags.initial.equals(CONSOLE) && !Topic.isAddress(flags.initial)),
        "--initial takes a file or a folder");
  }

  private void checkNumbers() {

    require(
        flags.parallelism == null || flags.parallelism >= 1, "--parallelism must be at least 1");
    require(
        flags.webUi == null || (flags.webUi >= 0 && flags.webUi <= LAST_PORT),
        "--web-ui takes a port from 0 to 65535");
  }

  private void checkStart() {
    require(
        !flags.start.equals("committed") || config.consumer().containsKey("group.id"),
        "--start committed needs a group.id under kafka in the --config file");
    if (!List.of("earliest", "latest", "committed").contains(flags.start)) {
      try {
        require(!Instant.parse(flags.start).isBefore(Instant.EPOCH), "--start is before 1970");
      } catch (DateTimeParseException e) {
        throw new IllegalArgumentException(
            "--start: '%s' is not earliest, latest, committed or a time such as 2025-01-31T00:00:00Z"
                .formatted(flags.start),
            e);
      }
    }
  }

  /** Only the command line knows its input, which decides the window unless one is given. */
  private Options withWindow(Options given) {
    if (given.isGiven(Settings.WINDOW)) {
      return given;
    }
    boolean clocked = given.isGiven(Settings.CLOCK);
    if (input.isPath() && !clocked) {
      return given.with(Settings.WINDOW, FILE_WINDOW);
    }
    Options timed = given.with(Settings.WINDOW, STREAM_WINDOW);
    return clocked ? timed : timed.with(Settings.CLOCK, Clock.ARRIVAL);
  }

  private static long duration(String flag, String text) {
    return named(flag, () -> Windowing.parse(text));
  }

  private static Place place(String flag, String text, Map<String, String> client) {
    require(!text.isEmpty(), flag + " is empty");
    return new Place(
        text, Topic.isAddress(text) ? named(flag, () -> Topic.parse(text, client)) : null);
  }
}
