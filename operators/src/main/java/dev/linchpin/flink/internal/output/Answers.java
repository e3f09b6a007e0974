package dev.linchpin.flink.internal.output;

import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.LinchpinEvent.Answer;
import dev.linchpin.flink.Question;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Puts a question to a graph. */
public final class Answers {
  private Answers() {}

  /** An unknown vertex or edge, or an analysis that is not run, gives an answer with an error. */
  public static Answer of(Question question, DynamicGraph graph, long window) {
    return of(question, graph, window, () -> question.kind().ask(graph, question));
  }

  /** The same with another way to find the value. */
  public static Answer of(
      Question question, DynamicGraph graph, long window, Supplier<Object> value) {
    for (String vertex : verticesOf(question)) {
      if (!graph.contains(vertex)) {
        String problem = "graph '%s' has no vertex '%s'".formatted(question.graph(), vertex);
        return new Answer(question, window, null, problem);
      }
    }
    try {
      return new Answer(question, window, value.get(), null);
    } catch (IllegalStateException | IllegalArgumentException | NoSuchElementException e) {
      return new Answer(question, window, null, String.valueOf(e.getMessage()));
    }
  }

  /** The error for a graph that has closed no window. */
  public static Answer noWindow(Question question) {
    return new Answer(
        question, -1, null, "graph '%s' has no closed window".formatted(question.graph()));
  }

  /** A window that names the question's vertices, to make room for. */
  public static ChangeColumns namedBy(Question question) {
    ChangeColumns named = new ChangeColumns();
    verticesOf(question)
        .forEach(vertex -> named.append(Op.ADD_VERTEX, vertex, vertex, 1, ChangeColumns.NO_TIME));
    return named;
  }

  private static List<String> verticesOf(Question question) {
    return Stream.concat(question.vertices().stream(), Stream.ofNullable(question.root())).toList();
  }
}
