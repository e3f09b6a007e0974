package dev.linchpin.flink.internal.output;

import dev.linchpin.core.DynamicGraph;
import dev.linchpin.flink.LinchpinEvent.Answer;
import dev.linchpin.flink.Question;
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

  static Answer of(Question question, DynamicGraph graph, long window, Supplier<Object> value) {
    for (String vertex :
        Stream.concat(question.vertices().stream(), Stream.ofNullable(question.root())).toList()) {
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
}
