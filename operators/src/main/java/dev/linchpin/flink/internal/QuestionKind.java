package dev.linchpin.flink.internal;

import static dev.linchpin.core.internal.field.FieldType.FLAG;
import static dev.linchpin.core.internal.field.FieldType.listOf;

import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.internal.field.FieldType;
import dev.linchpin.core.internal.option.Syntax;
import dev.linchpin.core.internal.shape.AnswerShapes;
import dev.linchpin.core.internal.shape.Summaries;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The questions that a graph answers, with all that the operator, JSON and the command line know of
 * each. A serialized {@code Question} names this class, and state holds the words.
 */
@SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
public enum QuestionKind {
  CONNECTED(
      2,
      "whether a path joins them",
      FLAG,
      (graph, ids, limit) -> graph.connected(ids.get(0), ids.get(1))),
  BICONNECTED(
      2,
      "whether they lie in one block",
      FLAG,
      (graph, ids, limit) -> graph.biconnected(ids.get(0), ids.get(1))),
  SAME_SCC(
      2,
      "whether each reaches the other",
      FLAG,
      (graph, ids, limit) -> graph.sameScc(ids.get(0), ids.get(1))),
  IS_BRIDGE(
      2,
      "whether the loss of this edge would part its ends",
      FLAG,
      (graph, ids, limit) -> graph.isBridge(ids.get(0), ids.get(1))),
  IS_CUT_VERTEX(
      1,
      "whether its loss would split its component",
      FLAG,
      (graph, ids, limit) -> graph.isCutVertex(ids.get(0))),
  COMPONENT(
      1,
      "its component's id, size and members",
      FieldType.of(AnswerShapes.COMPONENT),
      (graph, ids, limit) -> graph.component(ids.get(0), limit)),
  SUMMARY(
      0,
      "the graph's counts",
      FieldType.of(Summaries.SHAPE),
      (graph, ids, limit) -> graph.summary()),
  WEAK_SPOTS(
      0,
      "the bridges and cut vertices that cut off the most",
      listOf(FieldType.of(AnswerShapes.WEAK_SPOT)),
      (graph, ids, top) -> graph.weakSpots(top)) {
    @Override
    public boolean isRanking() {
      return true;
    }
  },
  SEPARATORS(
      2,
      "the cut vertices and bridges on every path between them",
      listOf(FieldType.of(AnswerShapes.SEPARATOR)),
      (graph, ids, limit) -> graph.separators(ids.get(0), ids.get(1)));

  /** The entries of a ranking that are listed when a question does not say. */
  public static final int DEFAULT_TOP = 10;

  /** The members that are listed when a question does not say. */
  public static final int DEFAULT_LIMIT = 100;

  @FunctionalInterface
  private interface Evaluator<V> {
    V ask(DynamicGraph graph, List<String> vertices, int limit);
  }

  private final int vertices;
  private final String help;
  private final FieldType<?> answerType;
  private final Evaluator<?> evaluator;

  <V> QuestionKind(int vertices, String help, FieldType<V> answerType, Evaluator<V> evaluator) {
    this.vertices = vertices;
    this.help = help;
    this.answerType = answerType;
    this.evaluator = evaluator;
  }

  /** The kind with this name; {@code is_bridge} serves as well as {@code is-bridge}. */
  public static QuestionKind of(String word) {
    for (QuestionKind kind : values()) {
      if (kind.name().equalsIgnoreCase(word.replace('-', '_'))) {
        return kind;
      }
    }
    throw new IllegalArgumentException(
        "'%s' is not one of %s"
            .formatted(
                word,
                Arrays.stream(values()).map(QuestionKind::word).collect(Collectors.joining(", "))));
  }

  /** How many vertices the question names. */
  public int vertices() {
    return vertices;
  }

  /** The name on the command line and in JSON. */
  public String word() {
    return Syntax.word(this);
  }

  /** What it asks, for the command line's help. */
  public String help() {
    return help;
  }

  /** Whether its limit is the {@code top} of a ranking, and not a {@code limit} on members. */
  public boolean isRanking() {
    return false;
  }

  /** The value of the answer, whose vertices the graph must have. */
  public Object ask(DynamicGraph graph, List<String> vertices, int limit) {
    return evaluator.ask(graph, vertices, limit);
  }

  /** How a value that {@link #ask} gave is written and read. */
  @SuppressWarnings("unchecked") // The constructor ties the type to the evaluator.
  public FieldType<Object> answerType() {
    return (FieldType<Object>) answerType;
  }

  /** Says how many vertices it takes. */
  public String usage() {
    return word()
        + " takes "
        + (vertices == 0 ? "no vertex" : vertices == 1 ? "one vertex" : "two vertices");
  }
}
