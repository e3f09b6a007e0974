package dev.linchpin.flink;

import static java.util.Objects.requireNonNull;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.BlockEngine;
import dev.linchpin.core.Engine;
import dev.linchpin.core.EventType;
import dev.linchpin.flink.internal.config.GraphSettings;
import dev.linchpin.flink.internal.config.LatePolicy;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.operator.GraphOperator;
import dev.linchpin.flink.internal.output.TypedOutput;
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
 * <p>A graph's changes are applied in the order they arrive, so changes to one edge must come from
 * one upstream subtask, unless the windows are in event time and their times differ.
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

  private SingleOutputStreamOperator<LinchpinEvent> connect(
      DataStream<EdgeChange> changes, @Nullable DataStream<Question> questions) {
    return GraphOperator.attach(
        UserStreams.combine(changes, initial, questions, settings, uid),
        settings,
        new TypedOutput(types),
        null,
        uid);
  }

  /** Needs a window; everything else has a default. */
  public static final class Builder {
    private Set<Analysis> analyses = EnumSet.of(Analysis.COMPONENTS, Analysis.BICONNECTIVITY);
    private Set<EventType> types = EnumSet.allOf(EventType.class);
    private boolean directed;
    private boolean parallelEdges;
    private boolean dropIsolated;
    private Engine engine = Engine.AUTO;
    private BlockEngine blockEngine = BlockEngine.AUTO;
    private Windowing.@Nullable Clock clock;
    private long windowSize;
    private long ttl;
    private boolean applyLate;
    private int threads;
    private long memoryBudget;
    private @Nullable DataStream<EdgeChange> initial;
    private String uid = GraphOperator.DEFAULT_UID;

    private Builder() {}

    /** Closes a window at every so many changes of a graph. */
    public Builder setCountWindow(int changes) {
      return setWindow(Windowing.Clock.COUNT, changes);
    }

    /** Windows aligned to the epoch, closed by the stream's own watermarks. */
    public Builder setEventTimeWindow(Duration size) {
      return setWindow(Windowing.Clock.EVENT, size.toMillis());
    }

    /** Windows by the wall clock. Their contents differ from run to run. */
    public Builder setArrivalWindow(Duration size) {
      return setWindow(Windowing.Clock.ARRIVAL, size.toMillis());
    }

    /** Components and biconnectivity unless set. */
    public Builder setAnalyses(Analysis first, Analysis... more) {
      analyses = EnumSet.of(first, more);
      return this;
    }

    /** Emits {@link LinchpinEvent.Changed} only for these types; the others are never built. */
    public Builder setEventTypes(EventType... wanted) {
      types = EnumSet.noneOf(EventType.class);
      types.addAll(List.of(wanted));
      return this;
    }

    public Builder setDirected(boolean directed) {
      this.directed = directed;
      return this;
    }

    /** Every add counts, and a remove takes one copy away. */
    public Builder setParallelEdges(boolean parallelEdges) {
      this.parallelEdges = parallelEdges;
      return this;
    }

    /** Removes the vertices that have no edge when a window closes. */
    public Builder setDropIsolated(boolean dropIsolated) {
      this.dropIsolated = dropIsolated;
      return this;
    }

    /** When a time window closes, removes the edges last added more than this before its end. */
    public Builder setEdgeTtl(Duration ttl) {
      if (ttl.toMillis() < 1) {
        throw new IllegalArgumentException("the edge TTL must be at least 1 ms, not " + ttl);
      }
      this.ttl = ttl.toMillis();
      return this;
    }

    /** Puts a change whose window has closed in the open window, instead of rejecting it. */
    public Builder setApplyLateChanges(boolean applyLate) {
      this.applyLate = applyLate;
      return this;
    }

    /** A bounded stream that is applied whole, as window 0, before any other change. */
    public Builder setInitial(DataStream<EdgeChange> initial) {
      this.initial = requireNonNull(initial, "initial");
      return this;
    }

    public Builder setEngine(Engine engine) {
      this.engine = requireNonNull(engine, "engine");
      return this;
    }

    public Builder setBlockEngine(BlockEngine blockEngine) {
      this.blockEngine = requireNonNull(blockEngine, "blockEngine");
      return this;
    }

    /** Threads in each subtask; unless set, its share of the machine's processors. */
    public Builder setThreads(int threads) {
      if (threads < 1) {
        throw new IllegalArgumentException("threads must be at least 1, not " + threads);
      }
      this.threads = threads;
      return this;
    }

    /** The heap that each subtask's graphs may fill; unless set, its share of half of the heap. */
    public Builder setMemoryBudget(MemorySize budget) {
      memoryBudget = budget.getBytes();
      return this;
    }

    /** The prefix of the operators' uids. Needed only to use Linchpin twice in one job. */
    public Builder setUid(String uid) {
      this.uid = requireNonNull(uid, "uid");
      return this;
    }

    /** Fails with a message that names a missing or contradictory setting. */
    public Linchpin build() {
      if (clock == null) {
        throw new IllegalStateException(
            "no window is set: call setCountWindow, setEventTimeWindow or setArrivalWindow");
      }
      if (ttl > 0 && clock == Windowing.Clock.COUNT) {
        throw new IllegalStateException(
            "setEdgeTtl needs a time window: call setEventTimeWindow or setArrivalWindow");
      }
      if (analyses.contains(Analysis.SCC) && !directed) {
        throw new IllegalStateException("Analysis.SCC needs setDirected(true)");
      }
      return new Linchpin(
          this,
          new Settings(
              new GraphSettings(
                  analyses, directed, parallelEdges, dropIsolated, ttl > 0, engine, blockEngine),
              new Windowing(clock, windowSize, ttl),
              applyLate ? LatePolicy.APPLY : LatePolicy.REJECT,
              /* strict= */ false,
              /* awaitsStart= */ initial != null,
              threads,
              memoryBudget));
    }

    private Builder setWindow(Windowing.Clock clock, long size) {
      if (size < 1) {
        throw new IllegalArgumentException("a window must hold at least one change or 1 ms");
      }
      this.clock = clock;
      this.windowSize = size;
      return this;
    }
  }
}
