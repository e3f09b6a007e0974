package dev.linchpin.flink;

import static java.util.Objects.requireNonNull;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.BlockEngine;
import dev.linchpin.core.Engine;
import dev.linchpin.core.EventType;
import dev.linchpin.core.internal.Internal;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Option;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.LatePolicy;
import dev.linchpin.flink.internal.config.OptionWordings;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.WindowSize;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.output.Outputs;
import dev.linchpin.flink.internal.output.TypedOutput;
import dev.linchpin.flink.internal.stream.OperatorTopology;
import dev.linchpin.flink.internal.stream.UserStreams;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.jspecify.annotations.Nullable;

/**
 * Turns a stream of edge changes into a stream of events about the graphs' structure.
 *
 * <pre>{@code
 * DataStream<LinchpinEvent> events =
 *     Linchpin.builder().setCountWindow(1000).build().analyze(changes);
 * }</pre>
 *
 * <p>A graph's changes are applied in time order, however they arrive. A change's time is its own,
 * or else its stream record's timestamp. Changes that have neither are applied as they arrive, so
 * those to one edge must come from one upstream subtask.
 */
public final class Linchpin {
  private final Settings settings;
  private final Set<EventType> types;
  private final @Nullable DataStream<EdgeChange> initial;
  private final String uid;

  private Linchpin(Builder builder, Settings settings) {
    this.settings = settings;
    this.types = builder.types;
    this.initial = builder.initial;
    this.uid = builder.uid;
  }

  /** Starts with no window, which must be set, and defaults for all else. */
  public static Builder builder() {
    return new Builder();
  }

  /** The events of these changes. The result is the keyed operator that holds the graphs. */
  public SingleOutputStreamOperator<LinchpinEvent> analyze(DataStream<EdgeChange> changes) {
    return connect(changes, null);
  }

  /** The events of these changes, and among them an answer to each question. */
  public SingleOutputStreamOperator<LinchpinEvent> analyze(
      DataStream<EdgeChange> changes, DataStream<Question> questions) {
    return connect(changes, requireNonNull(questions, "questions"));
  }

  /**
   * What the builder was told.
   *
   * @hidden
   */
  @Internal
  public Settings settings() {
    return settings;
  }

  /**
   * The prefix of the operators' uids.
   *
   * @hidden
   */
  @Internal
  public String uid() {
    return uid;
  }

  private SingleOutputStreamOperator<LinchpinEvent> connect(
      DataStream<EdgeChange> changes, @Nullable DataStream<Question> questions) {
    DataStream<Inbound> input = UserStreams.combine(changes, initial, questions, settings, uid);
    return OperatorTopology.of(settings)
        .attach(List.of(input), new Outputs<>(new TypedOutput(types), null, List.of()), uid);
  }

  /** Needs a window; everything else has a default. */
  public static final class Builder {
    private Options options = new Options(OptionWordings.SETTERS);
    private Set<EventType> types = EnumSet.allOf(EventType.class);
    private @Nullable DataStream<EdgeChange> initial;
    private String uid = OperatorTopology.DEFAULT_UID;

    private Builder() {}

    /** Closes a window at every so many changes of a graph. */
    public Builder setCountWindow(int changes) {
      return setWindow(Windowing.Clock.COUNT, WindowSize.count(changes));
    }

    /** Windows aligned to the epoch, closed by the stream's own watermarks. */
    public Builder setEventTimeWindow(Duration size) {
      return setWindow(Windowing.Clock.EVENT, WindowSize.time(size));
    }

    /** Windows by the wall clock. Their contents differ from run to run. */
    public Builder setArrivalWindow(Duration size) {
      return setWindow(Windowing.Clock.ARRIVAL, WindowSize.time(size));
    }

    /** Components and biconnectivity unless set. */
    public Builder setAnalyses(Analysis first, Analysis... more) {
      return set(GraphOptions.ANALYSES, EnumSet.of(first, more));
    }

    /** Emits {@link LinchpinEvent.Changed} only for these types; the others are never built. */
    public Builder setEventTypes(EventType... wanted) {
      types = EnumSet.noneOf(EventType.class);
      types.addAll(List.of(wanted));
      return this;
    }

    /** Opposite edges are two. {@link Analysis#SCC} needs it. */
    public Builder setDirected(boolean directed) {
      return set(GraphOptions.DIRECTED, directed);
    }

    /** Every add counts, and a remove takes one copy away. */
    public Builder setParallelEdges(boolean parallelEdges) {
      return set(GraphOptions.PARALLEL_EDGES, parallelEdges);
    }

    /** Removes the vertices that have no edge when a window closes. */
    public Builder setDropIsolated(boolean dropIsolated) {
      return set(GraphOptions.DROP_ISOLATED, dropIsolated);
    }

    /**
     * Every change to an edge names it by {@link EdgeChange#withEdgeId}; one that does not is
     * rejected. Two vertices are linked while any id holds them, at the smallest weight.
     */
    public Builder setEdgeIds(boolean edgeIds) {
      return set(GraphOptions.EDGE_IDS, edgeIds);
    }

    /** While a vertex has more than so many neighbours, no analysis sees its edges. */
    public Builder setMaxDegree(int neighbors) {
      return set(GraphOptions.MAX_DEGREE, neighbors);
    }

    /**
     * Spreads each graph's edges over so many shards, best 3, 6, 10 or 15. It changes no event, and
     * pays for dense graphs. It needs aligned checkpoints, and rules out edge ids, a limit on the
     * degree, paths, and trial outages of several elements.
     */
    public Builder setShards(int shards) {
      return set(Settings.SHARDS, shards);
    }

    /** When a time window closes, removes the edges last added more than this before its end. */
    public Builder setEdgeTtl(Duration ttl) {
      return set(Settings.EDGE_TTL, ttl.toMillis());
    }

    /**
     * Whether a change whose event-time window has closed joins the open window, as it does unless
     * set, or is rejected.
     */
    public Builder setApplyLateChanges(boolean applyLate) {
      return set(Settings.LATE, applyLate ? LatePolicy.APPLY : LatePolicy.REJECT);
    }

    /**
     * How far behind the watermark each edge's latest time is remembered; 30 days unless set. An
     * older change is rejected as late if a forgotten one could have overruled it.
     */
    public Builder setReorderLimit(Duration limit) {
      return set(Settings.REORDER_LIMIT, limit.toMillis());
    }

    /** A bounded stream that is applied whole, as window 0, before any other change. */
    public Builder setInitial(DataStream<EdgeChange> initial) {
      this.initial = requireNonNull(initial, "initial");
      return set(Settings.INITIAL, true);
    }

    /** The structure behind the components. It changes no event. */
    public Builder setEngine(Engine engine) {
      return set(GraphOptions.ENGINE, engine);
    }

    /** The structure behind blocks, bridges and cut vertices. It changes no event. */
    public Builder setBlockEngine(BlockEngine blockEngine) {
      return set(GraphOptions.BLOCK_ENGINE, blockEngine);
    }

    /** Threads in each subtask; unless set, its share of the machine's processors. */
    public Builder setThreads(int threads) {
      return set(GraphOptions.THREADS, threads);
    }

    /** The heap that each subtask's graphs may fill; unless set, its share of half of the heap. */
    public Builder setMemoryBudget(MemorySize budget) {
      return set(Settings.MEMORY_BUDGET, budget.getBytes());
    }

    /** The prefix of the operators' uids. Needed only to use Linchpin twice in one job. */
    public Builder setUid(String uid) {
      this.uid = requireNonNull(uid, "uid");
      return this;
    }

    /** Fails with a message that names a missing or contradictory setting. */
    public Linchpin build() {
      try {
        return new Linchpin(this, new Settings(options));
      } catch (IllegalArgumentException e) {
        throw new IllegalStateException(e.getMessage(), e);
      }
    }

    private Builder setWindow(Windowing.Clock clock, WindowSize size) {
      return set(Settings.WINDOW, size).set(Settings.CLOCK, clock);
    }

    private <T> Builder set(Option<T> option, T value) {
      options = options.with(option, value);
      return this;
    }
  }
}
