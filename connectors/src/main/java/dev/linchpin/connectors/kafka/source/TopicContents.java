package dev.linchpin.connectors.kafka.source;

import dev.linchpin.connectors.common.ChunkEmitter;
import dev.linchpin.connectors.json.QuestionJson;
import dev.linchpin.connectors.kafka.ConfigPlaceholders;
import dev.linchpin.connectors.kafka.Topic;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.formats.RecordParser;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.schema.RegistryAccess;
import dev.linchpin.formats.schema.SchemaSource;
import java.io.IOException;
import java.io.Serializable;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** What the records of a topic are. */
public interface TopicContents extends Serializable {
  /** Takes one subtask's records. */
  @FunctionalInterface
  interface Handler {
    /** The time is that of a change which has none of its own, or {@code ChangeColumns.NO_TIME}. */
    void accept(ConsumerRecord<byte[], byte[]> record, long time, Supplier<String> location)
        throws IOException;

    /** Called if a partition goes on from saved state, past its first record. */
    default void resume() {}

    /** Called after each run of records. */
    default void endBatch() {}
  }

  /** Changes go to the emitter, and anything else straight out. */
  Handler open(String topic, ChunkEmitter emitter, Consumer<Inbound> out) throws IOException;

  /** Changes, in any format. */
  record Changes(Topic from, ReadOptions options, @Nullable SchemaSource schemas)
      implements TopicContents {
    @Override
    public Handler open(String topic, ChunkEmitter emitter, Consumer<Inbound> out)
        throws IOException {
      // Only here, in the task, so that no secret is in the job graph.
      SchemaSource filled =
          schemas instanceof RegistryAccess registry
              ? ConfigPlaceholders.fillIn(registry)
              : schemas;
      RecordParser parser = new RecordParser(topic, options, filled);
      return new Handler() {
        private int partition;
        private long offset;

        {
          parser.sampleBy(() -> TopicSample.near(from, partition, offset));
        }

        @Override
        public void accept(
            ConsumerRecord<byte[], byte[]> record, long time, Supplier<String> location)
            throws IOException {
          partition = record.partition();
          offset = record.offset();
          parser.parse(TopicSample.bytesOf(record), time, location, emitter);
        }

        @Override
        public void resume() {
          parser.resume();
        }

        @Override
        public void endBatch() {
          long tombstones = parser.takeSkippedTombstones();
          if (tombstones > 0) {
            out.accept(new Inbound.Skipped(tombstones));
          }
        }
      };
    }
  }

  /** Questions as JSON; one that names no window waits for this one. */
  record Questions(long window) implements TopicContents {
    @Override
    public Handler open(String topic, ChunkEmitter emitter, Consumer<Inbound> out) {
      return (record, time, location) ->
          out.accept(
              record.value() == null
                  ? new Inbound.Skipped(1)
                  : QuestionJson.read(
                      record.value(), location.get(), QuestionJson.Defaults.waitingFor(window)));
    }
  }
}
