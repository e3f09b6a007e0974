package dev.linchpin.flink.internal;

import static dev.linchpin.core.Analysis.BICONNECTIVITY;
import static dev.linchpin.core.Analysis.COMPONENTS;
import static dev.linchpin.core.Analysis.SCC;
import static dev.linchpin.core.Analysis.TWO_EDGE;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.internal.spi.QueryNeeds;
import dev.linchpin.core.internal.spi.option.Syntax;
import dev.linchpin.flink.Question;
import java.util.Arrays;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;

/**
 * The questions that a graph answers, with all that the operator, JSON and the command line know of
 * each. A serialized {@code Question} names this class, and state holds the words.
 */
@SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
public enum QuestionKind {
  CONNECTED(
      Operands.TWO,
      "whether a path joins them",
      QueryNeeds.of(),
      (graph, asked) -> graph.connected(first(asked), second(asked))),
  BICONNECTED(
      Operands.TWO,
      "whether they lie in one block",
      QueryNeeds.of(BICONNECTIVITY),
      (graph, asked) -> graph.biconnected(first(asked), second(asked))),
  TWO_EDGE_CONNECTED(
      Operands.TWO,
      "whether they stay connected without any one edge",
      QueryNeeds.of(TWO_EDGE),
      (graph, asked) -> graph.twoEdgeConnected(first(asked), second(asked))),
  SAME_SCC(
      Operands.TWO,
      "whether each reaches the other",
      QueryNeeds.of(SCC),
      (graph, asked) -> graph.sameScc(first(asked), second(asked))),
  IS_BRIDGE(
      Operands.TWO,
      "whether the loss of this edge would part its ends",
      QueryNeeds.of(),
      (graph, asked) -> graph.isBridge(first(asked), second(asked))),
  IS_CUT_VERTEX(
      Operands.ONE,
      "whether its loss would split its component",
      QueryNeeds.of(),
      (graph, asked) -> graph.isCutVertex(first(asked))),
  COMPONENT(
      Operands.ONE,
      "its component's id, size and members",
      new QueryNeeds(Set.of(COMPONENTS), /* componentIds= */ true),
      (graph, asked) -> graph.component(first(asked), asked.limit())),
  SUMMARY(
      Operands.NONE,
      "the graph's counts",
      QueryNeeds.of(Analysis.values()),
      (graph, asked) -> graph.summary()),
  WEAK_SPOTS(
      Operands.ONE_OR_NONE,
      "the bridges and cut vertices that cut off the most [in A's component]",
      QueryNeeds.of(BICONNECTIVITY),
      (graph, asked) ->
          asked.vertices().isEmpty()
              ? graph.weakSpots(asked.limit())
              : graph.weakSpots(first(asked), asked.limit())),
  SEPARATORS(
      Operands.TWO,
      "the cut vertices and bridges on every path between them",
      QueryNeeds.of(BICONNECTIVITY),
      (graph, asked) -> graph.separators(first(asked), second(asked))),
  PATH(
      Operands.TWO,
      "the vertices of a shortest path from A to B",
      QueryNeeds.of(),
      (graph, asked) -> graph.path(first(asked), second(asked))),
  WHAT_IF_VERTEX(
      Operands.SEVERAL,
      "who is cut off if these vertices fail",
      QueryNeeds.of(),
      (graph, asked) -> graph.whatIfVertices(asked.vertices(), asked.root(), asked.limit())),
  WHAT_IF_EDGE(
      Operands.PAIRS,
      "who is cut off if these edges fail",
      QueryNeeds.of(),
      (graph, asked) -> graph.whatIfEdges(asked.vertices(), asked.root(), asked.limit()));

  /** The entries of a ranking that are listed when a question does not say. */
  public static final int DEFAULT_TOP = 10;

  /** The members that are listed when a question does not say. */
  public static final int DEFAULT_LIMIT = 100;

  /** The vertices that a question names. */
  @SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
  private enum Operands {
    NONE("", "no vertex", count -> count == 0),
    ONE(" A", "one vertex", count -> count == 1),
    ONE_OR_NONE(" [A]", "one vertex or none", count -> count <= 1),
    TWO(" A B", "two vertices", count -> count == 2),
    SEVERAL(" V...", "one vertex or more", count -> count >= 1),
    PAIRS(" A B [A B]...", "two vertices for each edge", count -> count >= 2 && count % 2 == 0);

    final String synopsis;
    final String words;
    final IntPredicate fits;

    Operands(String synopsis, String words, IntPredicate fits) {
      this.synopsis = synopsis;
      this.words = words;
      this.fits = fits;
    }
  }

  private final Operands operands;
  private final QueryNeeds reads;
  private final String help;
  private final BiFunction<DynamicGraph, Question, Object> evaluator;

  QuestionKind(
      Operands operands,
      String help,
      QueryNeeds reads,
      BiFunction<DynamicGraph, Question, Object> evaluator) {
    this.operands = operands;
    this.reads = reads;
    this.help = help;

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

  /** Fails, saying what it takes, unless the question can name so many vertices. */
  public void requireFitting(int vertices) {
    if (!operands.fits.test(vertices)) {
      throw new IllegalArgumentException(word() + " takes " + operands.words);
    }
  }

  /** The name and the vertices, for the command line's help. */
  public String synopsis() {
    return word() + operands.synopsis;
  }

  /** What a graph that is loaded for this question alone must have. */
  public QueryNeeds reads() {
    return reads;
  }

  /** Whether it may have a root. */
  public boolean takesRoot() {
    return this == WHAT_IF_VERTEX || this == WHAT_IF_EDGE;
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
    return this == WEAK_SPOTS;
  }

  /** The value of the answer, whose vertices the graph must have. */
  public Object ask(DynamicGraph graph, Question question) {
    return evaluator.apply(graph, question);
  }

  private static String first(Question question) {
    return question.vertices().get(0);
  }

  private static String second(Question question) {
    return question.vertices().get(1);
  }
}
