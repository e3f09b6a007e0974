package dev.linchpin.flink.internal.output;

import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.Outage;
import dev.linchpin.core.Summary;
import dev.linchpin.flink.LinchpinEvent.Answer;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.QuestionKind;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.state.GraphState;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * A graph as its users see it after a window. The top of a graph with shards stands for the whole:
 * it has all its results, but not all its edges.
 */
public record GraphView(Settings settings, GraphState state, DynamicGraph graph) {
  /** The counts. */
  public Summary summary() {
    if (!settings.isSharded()) {
      return graph.summary();
    }
    Map<String, Number> counts = new LinkedHashMap<>(graph.counts());
    counts.put("edges", state.shards.edges);
    return Summary.of(counts);
  }

  /** A value or an error. The question's components must be on the heap. */
  public Answer answer(Question question) {
    if (!settings.isSharded()) {
      return Answers.of(question, graph, state.window);
    }
    String refused = beyondCertificates(question);
    if (refused != null) {
      String problem =
          "%s cannot be answered with %s, which keeps the edges apart"
              .formatted(refused, settings.nameOf(Settings.SHARDS));
      return new Answer(question, state.window, null, problem);
    }
    return Answers.of(question, graph, state.window, () -> ofTop(question));
  }

  private Object ofTop(Question question) {
    if (question.kind() == QuestionKind.SUMMARY) {
      return summary();
    }
    try {
      return question.kind().ask(graph, question);
    } catch (NoSuchElementException notAtTheTop) {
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
      case CONNECTED,
          BICONNECTED,
          TWO_EDGE_CONNECTED,
          SAME_SCC,
          IS_BRIDGE,
          IS_CUT_VERTEX,
          COMPONENT,
          SUMMARY,
          WEAK_SPOTS,
          SEPARATORS ->
          null;
    };
  }
}
