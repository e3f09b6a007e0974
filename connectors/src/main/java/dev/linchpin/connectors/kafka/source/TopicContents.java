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
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** What the records of a topic are. */
public interface TopicContents extends Serializable {
  /** Takes one subtask's records. */
  @FunctionalInterface
  interface Handler {
    /** The time is that of a change which has none of its own, or {@code ChangeColumns.NO_TIME}. */
    void accept(ConsumerRecord<byte[], byte[]> record, long time, Supplier<String> location);
  }

  /** Changes go to the feed, and anything else straight out. */
  Handler open(String topic, Feed feed, Consumer<Inbound> out);

  /** Whether a record with no value says something. */
  default boolean takesTombstones() {
    return false;
  }

  /** Changes, in any format. */
  record Changes(ReadOptions options) implements TopicContents {
    @Override
    public Handler open(String topic, Feed feed, Consumer<Inbound> out) {
      RecordParser parser = new RecordParser(topic, options);
      return (record, time, location) ->
          parser.parse(record.key(), record.value(), time, location, feed);
    }

    @Override
    public boolean takesTombstones() {
      return options.edgeIsKey();
    }
  }

  /** Questions as JSON; one that names no window waits for this one. */
  record Questions(long window) implements TopicContents {
    @Override
    public Handler open(String topic, Feed feed, Consumer<Inbound> out) {
      return (record, time, location) ->
          out.accept(
              QuestionJson.read(
                  new String(record.value(), StandardCharsets.UTF_8), location.get(), window));
    }
  }
}
