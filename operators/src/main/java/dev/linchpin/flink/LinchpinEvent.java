package dev.linchpin.flink;

import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.Summary;
import dev.linchpin.flink.internal.wire.EventSerializer;
import java.time.Instant;
import org.apache.flink.api.common.typeinfo.TypeInfo;
import org.jspecify.annotations.Nullable;

/**
 * What {@link Linchpin} emits. A graph's windows come in order, each as its {@link Changed} events
 * and then one {@link WindowClosed}. Later releases may add kinds.
 */
@TypeInfo(EventSerializer.Factory.class)
public interface LinchpinEvent {
  /** The name of the graph that the event is about. */
  String graph();

  /** One difference between the graph before a window and after it. */
  record Changed(String graph, long window, GraphEvent event) implements LinchpinEvent {}

  /**
   * The last event of a window.
   *
   * @param changes the accepted input changes, those with no effect included
   * @param start included; null unless this is a time window
   * @param end excluded; null unless this is a time window
   */
  record WindowClosed(
      String graph,
      long window,
      long changes,
      @Nullable Instant start,
      @Nullable Instant end,
      Summary summary)
      implements LinchpinEvent {}

  /**
   * A change that was not applied.
   *
   * @param reason {@code late}, or a sentence
   * @param record the change, as JSON
   */
  record Rejected(String graph, String reason, String location, String record)
      implements LinchpinEvent {}

  /**
   * The answer to a {@link Question}: either a value or an error.
   *
   * @param window the closed window that the answer is true of, or -1 if the graph has none
   * @param value of the type that the question's factory method names
   */
  record Answer(Question question, long window, @Nullable Object value, @Nullable String error)
      implements LinchpinEvent {
    @Override
    public String graph() {
      return question.graph();
    }
  }
}
