package dev.linchpin.flink.internal.config;

import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Option;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.core.internal.spi.option.Syntax;
import dev.linchpin.core.internal.spi.registry.Registry;
import dev.linchpin.core.internal.spi.schema.ResultTable;
import dev.linchpin.core.internal.spi.sharding.ShardLayout;
import dev.linchpin.flink.internal.config.Windowing.Clock;
import dev.linchpin.flink.internal.failure.FatalException;
import java.io.Serializable;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.flink.configuration.MemorySize;

/**
 * Everything that the keyed operator is told: the {@link GraphOptions} and the options here. The
 * Flink API and the command line both end in this constructor, so neither has a default or a check
 * of its own.
 */
public final class Settings implements Serializable {
  public static final Option<WindowSize> WINDOW =
      new Option<>(
          "window",
          WindowSize.SYNTAX,
          WindowSize.count(0),
          "A count of changes, or a time such as 1d (ms, s, m, h, d). Default: 10000 for files that are not watched,"
              + " 1s by the arrival clock for Kafka and standard input.");

  public static final Option<Clock> CLOCK =
      new Option<>(
          "clock",
          Syntax.oneOf("CLOCK", List.of(Clock.EVENT, Clock.ARRIVAL)),
          Clock.COUNT,
          "What a time window follows: event (the changes' times) or arrival.");

  public static final Option<Long> EDGE_TTL =
      new Option<>(
          "edge-ttl",
          Syntax.of("TIME", Windowing::parse, ttl -> ttl == 0 ? "none" : Windowing.format(ttl))
              .refusing(Windowing::problemOf),
          0L,
          "Remove edges last added this long before a time window's end.");

  public static final Option<Integer> SHARDS =
      new Option<>(
          "shards",
          Syntax.<Integer>of(
                  "N", Syntax.POSITIVE.parse(), count -> count == 0 ? "none" : count.toString())
              .refusing(
                  count ->
                      count < 1 || count > ShardLayout.MOST
                          ? "must be from 1 to %d, not %d".formatted(ShardLayout.MOST, count)
                          : ""),
          0,
          "Spread each graph's edges over N shards, best 3, 6, 10 or 15. For dense graphs.");
  public static final Option<LatePolicy> LATE =
      new Option<>(
          "late",
          Syntax.oneOf("WHAT", List.of(LatePolicy.REJECT, LatePolicy.APPLY)),
          LatePolicy.APPLY,
          "For a change whose event-time window has closed: apply (the default) or reject.");

  public static final Option<Long> REORDER_LIMIT =
      new Option<>(
          "reorder-limit",
          Syntax.<Long>of("TIME", Windowing::parse, Windowing::format)
              .refusing(Windowing::problemOf),
          Duration.ofDays(30).toMillis(),
          "How long each edge's latest time is remembered, to put late changes in order. Default: 30d.");

  public static final Option<Boolean> STRICT =
      Option.flag("strict", "Stop at the first rejected record.");

  public static final Option<Long> MEMORY_BUDGET =
      new Option<>(
          "memory-budget",
          Syntax.of("SIZE", Settings::bytes, String::valueOf),
          0L,
          "Heap for each subtask's graphs, such as 4g. Default: its share of half.");

  public static final Option<Boolean> INITIAL =
      Option.flag("initial", "There is an initial graph, which comes before all other changes.");

  public static final Option<Boolean> QUERIES =
      Option.flag("queries", "There are questions that come before the first window.");

  public static final Option<Boolean> BOUNDED =
      Option.flag("bounded", "The input ends, and may be in any order until it does.");

  public static final Option<Boolean> RESUMABLE =
      Option.flag("resumable", "A later run may go on from the end, so spans that end later wait.");

  /** The options that give saved state its meaning. A TTL stands for the graph's expiry. */
  private static final List<Option<?>> FIXED =
      Stream.of(
              List.of(GraphOptions.ANALYSES),
              GraphOptions.MEANING,
              List.of(WINDOW, CLOCK, EDGE_TTL, SHARDS))
          .<Option<?>>flatMap(List::stream)
          .filter(option -> !option.equals(GraphOptions.EXPIRY))
          .toList();

  /** The options that the command line takes as they are, in the order of its help. */
  public static final List<Option<?>> FLAGS =
      Stream.of(FIXED, List.of(LATE, REORDER_LIMIT, STRICT, MEMORY_BUDGET), GraphOptions.RESOURCES)
          .<Option<?>>flatMap(List::stream)
          // Naming the field that holds them turns edge ids on, and only a table has rows to count.
          .filter(
              option -> !List.of(GraphOptions.EDGE_IDS, GraphOptions.COUNTED_ROWS).contains(option))
          .toList();

  private static final long serialVersionUID = 1;
  private static final double SHARE_OF_HEAP = 0.5;

  /** Each needs to see all edges of a vertex, or where an edge was before. */
  private static final List<Option<?>> NOT_WITH_SHARDS =
      List.of(GraphOptions.EDGE_IDS, GraphOptions.MAX_DEGREE);

  private final Options options;
  private final Windowing windowing;

  /** An {@link IllegalArgumentException} names an option that is missing or contradicts another. */
  public Settings(Options given) {
    if (!given.isGiven(WINDOW)) {
      throw new IllegalArgumentException(given.wording().name(WINDOW) + " is not set");
    }
    WindowSize window = given.get(WINDOW);
    if (!window.timed()) {
      requireUnset(given, CLOCK, Duration.ofSeconds(1));
      requireUnset(given, EDGE_TTL, Duration.ofDays(1));
    }
    for (Option<?> option : NOT_WITH_SHARDS) {
      if (given.get(SHARDS) > 0 && !given.get(option).equals(option.fallback())) {
        throw new IllegalArgumentException(
            "%s cannot be combined with %s"
                .formatted(given.wording().name(SHARDS), given.wording().name(option)));
      }
    }
    long ttl = given.get(EDGE_TTL);
    Clock clock =
        window.timed() && given.get(CLOCK) == Clock.COUNT ? Clock.EVENT : given.get(CLOCK);
    options = Registry.resolve(given.with(CLOCK, clock).with(GraphOptions.EXPIRY, ttl > 0)).given();
    windowing = new Windowing(clock, window.amount(), ttl);
  }

  /** The settings whose {@link #fixed} words these are, with defaults for all else. */
  public static Settings ofSaved(Map<String, String> saved) {
    Options options = new Options(OptionWordings.FLAGS);
    for (Option<?> option : FIXED) {
      String word = savedWord(option, saved);
      options = word.equals(option.fallbackWord()) ? options : options.withWord(option, word);
    }
    return new Settings(options);
  }

  /** The value of any option. */
  public <T> T get(Option<T> option) {
    return options.get(option);
  }

  /** The option as its user knows it, for a message. */
  public String nameOf(Option<?> option) {
    return options.wording().name(option);
  }

  /** The window, its clock and the TTL together. */
  public Windowing windowing() {
    return windowing;
  }

  /** Whether the job has shards. */
  public boolean isSharded() {
    return get(SHARDS) > 0;
  }

  /** Whether no window may close before the watermark {@link Windowing#START}. */
  public boolean awaitsStart() {
    return get(INITIAL) || get(QUERIES);
  }

  /** The threads of one of so many subtasks in this JVM. */
  public int threads(int subtasks) {
    return options.isGiven(GraphOptions.THREADS)
        ? get(GraphOptions.THREADS)
        : Math.max(1, Runtime.getRuntime().availableProcessors() / subtasks);
  }

  /** What the graphs of one of so many subtasks in this JVM may fill. */
  public MemoryBudget memoryBudget(int subtasks) {
    String remedy =
        "if that component is dense, go on with %s; if a few hubs tie it together, start afresh with %s"
            .formatted(nameOf(SHARDS), nameOf(GraphOptions.MAX_DEGREE));
    return memoryBudget(SHARE_OF_HEAP / subtasks, remedy, "graph '%s'"::formatted);
  }

  /** The budget that was given, or else this share of the heap. */
  public MemoryBudget memoryBudget(double share, String remedy, UnaryOperator<String> subject) {
    long given = get(MEMORY_BUDGET);
    long bytes = given > 0 ? given : (long) (share * (double) Runtime.getRuntime().maxMemory());
    return new MemoryBudget(bytes, nameOf(MEMORY_BUDGET), remedy, subject);
  }

  /** The table of this name. Fails, naming the option to add, unless the graphs have it. */
  public ResultTable requireTable(String table) {
    ResultTable found = Registry.table(table);
    if (!tables().contains(found)) {
      String needed =
          Registry.analysisOf(table)
              .map(analysis -> options.wording().choice(GraphOptions.ANALYSES, Set.of(analysis)))
              .orElse(nameOf(GraphOptions.MAX_DEGREE));
      throw new IllegalArgumentException("the table %s needs %s".formatted(table, needed));
    }
    return found;
  }

  /** The tables that the graphs have. */
  public List<ResultTable> tables() {
    return Registry.tables(Registry.resolve(options));
  }

  /** These settings for the changelog of a table, of which no change may be left out. */
  public Settings forRows() {
    if (get(LATE) == LatePolicy.REJECT) {
      throw new IllegalArgumentException(
          nameOf(LATE) + " cannot be off for a table: a removal has the old time of its row");
    }
    if (isSharded()) {
      throw new IllegalArgumentException(
          nameOf(SHARDS)
              + " does not apply to a table, where a vertex lasts while any row names it");
    }
    if (get(INITIAL)) {
      throw new IllegalArgumentException(
          nameOf(INITIAL) + " does not apply to a table, which brings its own first rows");
    }
    return new Settings(options.with(GraphOptions.COUNTED_ROWS, true).with(STRICT, true));
  }

  /** Whether any analysis reads weights. */
  public boolean isWeighted() {
    return Registry.resolve(options).weighted();
  }

  /** All options, for making graphs. */
  public Options options() {
    return options;
  }

  /** The options that give saved state its meaning, by name. State stores these words. */
  public Map<String, String> fixed() {
    Map<String, String> words = new LinkedHashMap<>();
    FIXED.forEach(option -> words.put(option.name(), options.word(option)));
    return words;
  }

  /** Fails, naming the option, if these settings contradict those that state was saved with. */
  public void requireSameAs(Map<String, String> saved) {
    for (Option<?> option : FIXED) {
      String before = savedWord(option, saved);
      boolean takesUp = option.equals(SHARDS) && before.equals(SHARDS.fallbackWord());
      if (!takesUp && !before.equals(options.word(option))) {
        throw new FatalException(
            "%s is %s in this run, but the state was saved with %s"
                .formatted(nameOf(option), options.word(option), before));
      }
    }
  }

  /** State from before an option existed has its default. */
  private static String savedWord(Option<?> option, Map<String, String> saved) {
    return saved.getOrDefault(option.name(), option.fallbackWord());
  }

  private static void requireUnset(Options given, Option<?> option, Duration example) {
    if (!given.get(option).equals(option.fallback())) {
      throw new IllegalArgumentException(
          "%s needs a time window, such as %s"
              .formatted(
                  given.wording().name(option),
                  given.wording().choice(WINDOW, WindowSize.time(example))));
    }
  }

  private static Long bytes(String size) {
    if (!size.matches("(?i)[1-9]\\d{0,5} ?[kmgt]b?")) {
      throw new IllegalArgumentException("'%s' is not a size such as 512m or 4g".formatted(size));
    }
    return MemorySize.parseBytes(size);
  }
}
