package dev.linchpin.flink.internal.graph;

import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.Summary;
import dev.linchpin.core.internal.spi.ManagedGraph;
import dev.linchpin.core.internal.spi.StoredGraph;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.MemoryBudget;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.output.Answers;
import dev.linchpin.flink.internal.output.Outputs;
import dev.linchpin.flink.internal.state.GraphState;
import dev.linchpin.flink.internal.window.WindowOperator;
import java.io.Serializable;
import java.util.List;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** A job in which each graph lies in one keyed operator: that operator, its uid and its graphs. */
public class GraphTopology implements Serializable {
  private static final long serialVersionUID = 1;

  public final Settings settings;

  public GraphTopology(Settings settings) {
    this.settings = settings;
  }

  /**
   * Adds the keyed operators.
   *
   * @param uidPrefix of their uids
   */
  public <T> SingleOutputStreamOperator<T> attach(
      List<DataStream<Inbound>> inputs, Outputs<T> outputs, String uidPrefix) {
    String uid = uid(uidPrefix);
    return keyed(inputs, uid, uid, outputs.events().type(), new GraphOperator<>(this, outputs));
  }

  /** The uid by which a savepoint holds the graphs that have the events. */
  public String uid(String prefix) {
    return prefix + "-graphs";
  }

  /** Makes those graphs. */
  public StoredGraph.Factory<ManagedGraph> graphs(Workers workers) {
    return ManagedGraph.factory(settings.options(), workers);
  }

  /** What they may fill in one of so many subtasks in this JVM. */
  public MemoryBudget budget(int subtasks) {
    return settings.memoryBudget(subtasks);
  }

  /** The counts of one of them, as its users see them. */
  public Summary summary(GraphState<?> state, DynamicGraph graph) {
    return graph.summary();
  }

  /** A value or an error. The question's components must be on the heap. */
  public LinchpinEvent.Answer answer(Question question, GraphState<?> state, DynamicGraph graph) {
    return Answers.of(question, graph, state.window);
  }

  /** The windows as the keyed operators schedule them. */
  public Windowing windowing() {
    return settings.windowing();
  }

  /** The maximum parallelism of keyed operators: {@code pipeline.max-parallelism}, or else 128. */
  public static int keyGroups(StreamExecutionEnvironment env) {
    return env.getMaxParallelism() > 0
        ? env.getMaxParallelism()
        : KeyGroupRangeAssignment.DEFAULT_LOWER_BOUND_MAX_PARALLELISM;
  }

  /** At any other parallelism Flink would deal the records out in turn, and lose their order. */
  public static <T> DataStream<T> follow(
      DataStream<?> input, SingleOutputStreamOperator<T> next, String uid) {
    next.getTransformation()
        .setParallelism(
            input.getParallelism(), input.getTransformation().isParallelismConfigured());
    return next.name(uid).uid(uid);
  }

  /** Adds an operator for the union of some inputs, keyed by graph. */
  @SuppressWarnings("unchecked") // DataStream.union takes generic varargs.
  protected static <R> SingleOutputStreamOperator<R> keyed(
      List<DataStream<Inbound>> inputs,
      String name,
      String uid,
      TypeInformation<R> type,
      WindowOperator<R> operator) {
    DataStream<Inbound> input =
        inputs.stream().reduce((all, next) -> all.union(next)).orElseThrow();
    return input
        .keyBy(Inbound::graph, Types.STRING)
        .transform(name, type, operator)
        .uid(uid)
        .setMaxParallelism(keyGroups(input.getExecutionEnvironment()));
  }
}
