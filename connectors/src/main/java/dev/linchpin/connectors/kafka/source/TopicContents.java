package dev.linchpin.connectors.kafka.source;

import dev.linchpin.connectors.json.QuestionJson;
import dev.linchpin.connectors.source.Feed;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.formats.RecordParser;
import dev.linchpin.formats.reading.ReadOptions;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** What the records of a topic are. */
public interface TopicContents extends Serializable {
  /** Takes one subtask's records. */
  @FunctionalInterface
  interface Handler {
    /** The time is that of a change which has none of its own, or {@code ChangeColumns.NO_TIME}. */
    void accept(byte[] value, long time, Supplier<String> location);
  }

  /** Changes go to the feed, and anything else straight out. */
  Handler open(String topic, Feed feed, Consumer<Inbound> out);

  /** Changes, in any format. */
  record Changes(ReadOptions options) implements TopicContents {
    @Override
    public Handler open(String topic, Feed feed, Consumer<Inbound> out) {
      RecordParser parser = new RecordParser(topic, options);
      return (value, time, location) -> parser.parse(value, time, location, feed);
    }
  }

  /** Questions as JSON; one that names no window waits for this one. */
  record Questions(long window) implements TopicContents {
    @Override
    public Handler open(String topic, Feed feed, Consumer<Inbound> out) {
      return (value, time, location) ->
          out.accept(
              QuestionJson.read(new String(value, StandardCharsets.UTF_8), location.get(), window));
    }
  }
}
