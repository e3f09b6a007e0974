package dev.linchpin.flink.internal.output;

import dev.linchpin.core.GraphListener;
import dev.linchpin.flink.LinchpinEvent;
import java.io.Serializable;
import java.util.function.Consumer;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/** The form in which events leave the keyed operator: objects for the API, JSON for the job. */
public interface EventOutput<T> extends Serializable {
  TypeInformation<T> type();

  Writer open(Consumer<T> events, Consumer<T> rejections);

  /** One subtask's writer. */
  interface Writer extends GraphListener {
    /** Names the window of the graph events that follow. */
    void beginWindow(String graph, long window);

    void closed(LinchpinEvent.WindowClosed event);

    void rejected(LinchpinEvent.Rejected event);

    void answered(LinchpinEvent.Answer event);

    /** Hands on whatever is held back, and returns the count of events since the last call. */
    long flush();
  }
}
