package dev.linchpin.flink.internal.output;

import dev.linchpin.core.internal.spi.schema.FixedListener;
import dev.linchpin.flink.LinchpinEvent;
import java.io.Serializable;
import java.util.function.Consumer;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/** The form in which events leave the keyed operator: objects for the API, JSON for the job. */
public interface EventOutput<T> extends Serializable {
  /** The type of the operator's output. */
  TypeInformation<T> type();

  /** A writer for one subtask. */
  Writer open(Consumer<T> events, Consumer<T> rejections);

  /** One subtask's writer. */
  interface Writer extends FixedListener {
    /** Names the window of the graph events that follow. */
    void beginWindow(String graph, long window);

    /** Ends the window. */
    void closed(LinchpinEvent.WindowClosed event);

    /** Writes a rejection, after the events before it. */
    void rejected(LinchpinEvent.Rejected event);

    /** Writes an answer. */
    void answered(LinchpinEvent.Answer event);

    /** Tells the user of something that is no event. */
    void notice(String text);

    /** Hands on whatever is held back, and returns the count of events since the last call. */
    long flush();
  }
}
