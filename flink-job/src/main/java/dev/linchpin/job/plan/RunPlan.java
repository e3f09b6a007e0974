package dev.linchpin.job.plan;

import static dev.linchpin.job.plan.Choices.named;
import static dev.linchpin.job.plan.Choices.require;

import dev.linchpin.connectors.file.FileInput;
import dev.linchpin.connectors.json.JsonOutput;
import dev.linchpin.connectors.kafka.Topic;
import dev.linchpin.connectors.kafka.source.ReplacedTopic;
import dev.linchpin.core.Analysis;
import dev.linchpin.core.BlockEngine;
import dev.linchpin.core.Engine;
import dev.linchpin.flink.internal.config.GraphSettings;
import dev.linchpin.flink.internal.config.LatePolicy;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.config.Windowing.Clock;
import dev.linchpin.formats.reading.ReadOptions;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.flink.configuration.MemorySize;
import org.jspecify.annotations.Nullable;

/** A run's flags, checked against each other. A wrong one is an IllegalArgumentException. */
public final class RunPlan {
  private static final String CONSOLE = "-";
  private static final long DEFAULT_COUNT = 10_000;
  private static final long DEFAULT_ARRIVAL_MILLIS = 1000;
  private static final long DEFAULT_DELAY_MILLIS = 5000;
  private static final long SHORTEST_CHECKPOINT_MILLIS = 10;
  private static final int LAST_PORT = 65_535;

  /** Standard input or output, a path, or a topic. */
  public record Place(String text, @Nullable Topic topic) {
    public boolean isConsole() {
      return text.equals(CONSOLE);
    }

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

  public RunPlan(RunFlags flags, ConfigFile config) {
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
    Windowing windowing = windowing();
    long delay = flags.maxDelay == null ? usualDelay : duration("--max-delay", flags.maxDelay);
    maxDelay = input.isPath() || windowing.clock() != Clock.EVENT ? FileInput.NEVER_LATE : delay;
    idleTimeout = duration("--idle-timeout", flags.idleTimeout);
    replacedTopic = Choices.of("--replaced-topic", flags.replacedTopic, ReplacedTopic.values());
    String interval = flags.checkpointInterval;
    checkpointInterval = interval == null ? 0 : duration("--checkpoint-interval", interval);
    require(
        interval == null || checkpointInterval >= SHORTEST_CHECKPOINT_MILLIS,
        "--checkpoint-interval must be at least 10ms");

    LatePolicy late =
        Choices.of("--late", flags.late, new LatePolicy[] {LatePolicy.REJECT, LatePolicy.APPLY});
    settings =
        new Settings(
            graphOptions(windowing),
            windowing,
            maxDelay == FileInput.NEVER_LATE ? LatePolicy.REOPEN : late,
            flags.strict,
            /* awaitsStart= */ flags.initial != null || queries != null,
            flags.threads == null ? 0 : flags.threads,
            memoryBudget());
    Set<String> types = named("--emit", () -> JsonOutput.select(flags.emit));
    if (rejects != null) {
      types.add(JsonOutput.REJECTED);
    }
    events = new JsonOutput(settings.graph().analyses(), types);
    readOptions = flags.read.options().withDirected(flags.directed);
  }

  public boolean isBounded() {
    return input.topic() == null || flags.stopAtEnd;
  }

  /** Whether output waits for a checkpoint before others can see it. */
  public boolean commitsOutput() {
    return !output.isConsole() || (rejects != null && !rejects.isConsole());
  }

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
    require(flags.threads == null || flags.threads >= 1, "--threads must be at least 1");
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

  private Windowing windowing() {
    Clock clock =
        flags.clock == null
            ? null
            : Choices.of("--clock", flags.clock, new Clock[] {Clock.EVENT, Clock.ARRIVAL});
    long ttl = flags.edgeTtl == null ? 0 : duration("--edge-ttl", flags.edgeTtl);
    require(flags.edgeTtl == null || ttl > 0, "--edge-ttl must be more than zero");
    String window = flags.window;
    if (window == null && (clock != null || !input.isPath())) {
      return new Windowing(clock == null ? Clock.ARRIVAL : clock, DEFAULT_ARRIVAL_MILLIS, ttl);
    }
    if (window == null || window.matches("\\d{1,10}")) {
      long count = window == null ? DEFAULT_COUNT : Long.parseLong(window);
      require(count >= 1 && count <= Integer.MAX_VALUE, "--window must be from 1 to 2147483647");
      require(clock == null, "--clock needs a time window, such as --window 1s");
      require(ttl == 0, "--edge-ttl needs a time window, such as --window 1d");
      return new Windowing(Clock.COUNT, count, 0);
    }
    require(
        window.matches("\\d{1,10}(ms|s|m|h|d)"),
        "--window: '%s' is neither a count such as 1000 nor a time such as 1d (ms, s, m, h, d)"
            .formatted(window));
    long size = duration("--window", window);
    require(size > 0, "--window must be more than zero");
    return new Windowing(clock == null ? Clock.EVENT : clock, size, ttl);
  }

  private GraphSettings graphOptions(Windowing windowing) {
    Set<Analysis> analyses = EnumSet.noneOf(Analysis.class);
    flags.analyses.forEach(word -> analyses.add(Choices.of("--analyses", word, Analysis.values())));
    if (analyses.isEmpty()) {
      analyses.addAll(List.of(Analysis.COMPONENTS, Analysis.BICONNECTIVITY));
    }
    require(flags.directed || !analyses.contains(Analysis.SCC), "--analyses scc needs --directed");
    return new GraphSettings(
        analyses,
        flags.directed,
        flags.parallelEdges,
        flags.dropIsolated,
        windowing.ttl() > 0,
        Choices.of("--engine", flags.engine, Engine.values()),
        Choices.of("--block-engine", flags.blockEngine, BlockEngine.values()));
  }

  private long memoryBudget() {
    String size = flags.memoryBudget;
    if (size == null) {
      return 0;
    }
    require(
        size.matches("(?i)[1-9]\\d{0,5} ?[kmgt]b?"),
        "--memory-budget: '%s' is not a size such as 512m or 4g".formatted(size));
    return MemorySize.parseBytes(size);
  }

  private static long duration(String flag, String text) {
    return text.equals("0") ? 0 : named(flag, () -> Windowing.parse(text));
  }

  private static Place place(String flag, String text, Map<String, String> client) {
    require(!text.isEmpty(), flag + " is empty");
    return new Place(
        text, Topic.isAddress(text) ? named(flag, () -> Topic.parse(text, client)) : null);
  }
}
