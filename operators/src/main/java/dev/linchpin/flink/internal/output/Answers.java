package dev.linchpin.flink.internal.output;

import dev.linchpin.core.DynamicGraph;
import dev.linchpin.flink.LinchpinEvent.Answer;
import dev.linchpin.flink.Question;
import java.util.List;

/** Puts a question to a graph. */
public final class Answers {
  private Answers() {}

  /** An unknown vertex, or an analysis that is not run, gives an answer with an error. */
  public static Answer of(Question question, DynamicGraph graph, long window) {
    for (String vertex : question.vertices()) {
      if (!graph.contains(vertex)) {
        String problem = "graph '%s' has no vertex '%s'".formatted(question.graph(), vertex);
        return new Answer(question, window, null, problem);
      }
    }
    try {
      return new Answer(question, window, value(question, graph), null);
    } catch (IllegalStateException | IllegalArgumentException e) {
      return new Answer(question, window, null, String.valueOf(e.getMessage()));
    }
  }

  public static Answer noWindow(Question question) {
    return new Answer(
        question, -1, null, "graph '%s' has no closed window".formatted(question.graph()));
  }

  private static Object value(Question question, DynamicGraph graph) {
    List<String> ids = question.vertices();
    return switch (question.kind()) {
      case CONNECTED -> graph.connected(ids.get(0), ids.get(1));
      case BICONNECTED -> graph.biconnected(ids.get(0), ids.get(1));
      case SAME_SCC -> graph.sameScc(ids.get(0), ids.get(1));
      case IS_BRIDGE -> graph.isBridge(ids.get(0), ids.get(1));
      case IS_CUT_VERTEX -> graph.isCutVertex(ids.get(0));
      case COMPONENT -> graph.component(ids.get(0), question.limit());
      case SUMMARY -> graph.summary();
      case WEAK_SPOTS -> graph.weakSpots(question.limit());
      case SEPARATORS -> graph.separators(ids.get(0), ids.get(1));
    };
  }
}
