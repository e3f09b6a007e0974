package dev.linchpin.flink.internal.sharding;

import static dev.linchpin.flink.internal.wire.InboundSerializer.TYPE;
import static org.apache.flink.configuration.CheckpointingOptions.CHECKPOINTING_CONSISTENCY_MODE;
import static org.apache.flink.configuration.CheckpointingOptions.ENABLE_UNALIGNED;

import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.Outage;
import dev.linchpin.core.Summary;
import dev.linchpin.core.internal.spi.ManagedGraph;
import dev.linchpin.core.internal.spi.StoredGraph;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.sharding.ShardLayout;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.flink.LinchpinEvent.Answer;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.QuestionKind;
import dev.linchpin.flink.internal.config.MemoryBudget;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.graph.GraphTopology;
import dev.linchpin.flink.internal.output.Answers;
import dev.linchpin.flink.internal.output.Outputs;
import dev.linchpin.flink.internal.state.GraphState;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.UnaryOperator;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.core.execution.CheckpointingMode;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.jspecify.annotations.Nullable;

/**
 * A job with shards: a router, the shards and a merge task. The merge task's graph stands for the
 * whole. It has all its results, but not all its edges.
 */
public final class ShardedTopology extends GraphTopology {
  private static final long serialVersionUID = 1;
  // A task slot has a subtask of the shards and one of the merge task.
  private static final double SHARE_OF_HEAP = 1.0 / 3;

  public ShardedTopology(Settings settings) {
    super(settings);
  }

  /** The uid by which a savepoint holds the shards. */
  public static String shardsUid(String prefix) {
    return prefix + "-shards";
  }

  /** The router has the uid of state with no shards, for the {@link ShardMigrationSender}. */
  @Override
  public <T> SingleOutputStreamOperator<T> attach(
      List<DataStream<Inbound>> inputs, Outputs<T> outputs, String prefix) {
    requireAligned(inputs.get(0).getExecutionEnvironment().getCheckpointConfig().toConfiguration());
    List<DataStream<Inbound>> split = new ArrayList<>();
    for (DataStream<Inbound> input : inputs) {
      split.add(follow(input, input.map(splitter(), TYPE), prefix + "-split-" + split.size()));
    }
    DataStream<Inbound> routed =
        keyed(split, prefix + "-router", super.uid(prefix), TYPE, new ShardRouter(this, outputs));
    DataStream<Inbound> shards =
        keyed(List.of(routed), shardsUid(prefix), shardsUid(prefix), TYPE, new ShardOperator(this));
    ShardMergeOperator<T> merge = new ShardMergeOperator<>(this, outputs);
    return keyed(List.of(shards), prefix + "-graphs", uid(prefix), outputs.events().type(), merge);
  }

  @Override
  public String uid(String prefix) {
    return prefix + "-top";
  }

  /** Edges expire in the shards, and never in the merge task. */
  @Override
  public StoredGraph.Factory<ManagedGraph> graphs(Workers workers) {
    return ManagedGraph.factory(settings.options().with(GraphOptions.EXPIRY, false), workers);
  }

  @Override
  public MemoryBudget budget(int subtasks) {
    return budget(subtasks, "graph '%s'"::formatted);
  }

  MemoryBudget budget(int subtasks, UnaryOperator<String> subject) {
    String remedy = "the merge task holds every vertex, and more edges the more shards there are";
    return settings.memoryBudget(SHARE_OF_HEAP / subtasks, remedy, subject);
  }

  @Override
  public Summary summary(GraphState<?> state, DynamicGraph graph) {
    Map<String, Number> counts = new LinkedHashMap<>(graph.counts());
    counts.put("edges", state.upstreamEdges);
    return Summary.of(counts);
  }

  @Override
  public Answer answer(Question question, GraphState<?> state, DynamicGraph graph) {
    String refused = beyondCertificates(question);
    if (refused != null) {
      String problem =
          "%s cannot be answered with %s, which keeps the edges apart"
              .formatted(refused, settings.nameOf(Settings.SHARDS));
      return new Answer(question, state.window, null, problem);
    }
    return Answers.of(question, graph, state.window, () -> valueOf(question, state, graph));
  }

  /** The router turns the arrival clock into watermarks. */
  @Override
  public Windowing windowing() {
    Windowing given = settings.windowing();
    return given.clock() == Windowing.Clock.ARRIVAL
        ? new Windowing(Windowing.Clock.EVENT, given.size(), given.ttl())
        : given;
  }

  /** Divides chunks in the task that parsed them. */
  public ChunkSplitter splitter() {
    return new ChunkSplitter(
        new ShardLayout(settings.get(Settings.SHARDS)),
        settings.windowing().clock() == Windowing.Clock.COUNT,
        settings.get(Settings.RESUMABLE));
  }

  /** What a shard has sent and what the merge task holds agree only at an aligned barrier. */
  void requireAligned(ReadableConfig job) {
    String refusal = settings.nameOf(Settings.SHARDS) + " cannot be used with %s (%s)";
    if (job.get(ENABLE_UNALIGNED)) {
      throw new FatalException(refusal.formatted("unaligned checkpoints", ENABLE_UNALIGNED.key()));
    }
    if (job.get(CHECKPOINTING_CONSISTENCY_MODE) == CheckpointingMode.AT_LEAST_ONCE) {
      throw new FatalException(
          refusal.formatted("AT_LEAST_ONCE", CHECKPOINTING_CONSISTENCY_MODE.key()));
    }
  }

  private Object valueOf(Question question, GraphState<?> state, DynamicGraph graph) {
    try {
      return question.kind() == QuestionKind.SUMMARY
          ? summary(state, graph)
          : question.kind().ask(graph, question);
    } catch (NoSuchElementException notInAnyCertificate) {
      // The vertices are known, so this is the edge of a trial outage. No certificate needs it.
      return new Outage(0, List.of());
    }
  }

  private static @Nullable String beyondCertificates(Question question) {
    int named = question.vertices().size();
    return switch (question.kind()) {
      case PATH -> "path";
      case WHAT_IF_VERTEX -> named > 1 ? "what-if-vertex of several vertices" : null;
      case WHAT_IF_EDGE -> named > 2 ? "what-if-edge of several edges" : null;
      case CONNECTED, BICONNECTED, TWO_EDGE_CONNECTED, SAME_SCC, IS_BRIDGE, IS_CUT_VERTEX -> null;
      case COMPONENT, SUMMARY, WEAK_SPOTS, SEPARATORS -> null;
    };
  }
}
