package dev.linchpin.flink.internal.output;

import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.internal.wire.EventSerializer;
import java.io.Writer;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.slf4j.LoggerFactory;

/** Emits each event as an object. */
public record TypedOutput(Set<EventType> wanted) implements EventOutput<LinchpinEvent> {
  @Override
  public TypeInformation<LinchpinEvent> type() {
    return EventSerializer.TYPE;
  }

  @Override
  public Writer open(Consumer<LinchpinEvent> events, Consumer<LinchpinEvent> rejections) {
    return new Writer() {
      private String graph = "";
      private long window;
      private long count;

      @Override
      public void beginWindow(String graph, long window) {
        this.graph = graph;
        this.window = window;
      }

      @Override
      public boolean wants(EventType type) {
        return wanted.contains(type);
      }

      @Override
      public void onEvent(GraphEvent event) {
        emit(new LinchpinEvent.Changed(graph, window, event));
      }

      @Override
      public void closed(LinchpinEvent.WindowClosed event) {

        emit(event);
      }

      @Override
      public void rejected(LinchpinEvent.Rejected event) {
        rejections.accept(event);
      }

      @Override
      public void answered(LinchpinEvent.Answer event) {
        emit(event);
      }

      @Override
      public void notice(String text) {
        LoggerFactory.getLogger("dev.linchpin").warn("{}", text);
      }

      @Override
      public long flush() {
        long emitted = count;
        count = 0;
        return emitted;
      }

      private void emit(LinchpinEvent event) {
        count++;
        events.accept(event);
      }
    };
  }
}
