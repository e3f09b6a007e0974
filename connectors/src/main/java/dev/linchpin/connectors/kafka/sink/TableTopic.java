package dev.linchpin.connectors.kafka.sink;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.connectors.json.JsonOutput;
import dev.linchpin.connectors.kafka.Ticker;
import dev.linchpin.connectors.kafka.TopicAdmin;
import dev.linchpin.connectors.table.RowLines;
import dev.linchpin.core.internal.assembly.Registry;
import dev.linchpin.flink.internal.failure.Fatal;
import dev.linchpin.flink.internal.failure.Setback;
import dev.linchpin.flink.internal.output.TableOutput;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.util.OutputTag;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicAuthorizationException;

/** A table that a {@link TopicSink} keeps in a compacted topic. */
public record TableTopic(String table, TopicOutput output)
    implements TableOutput<Tuple2<String, byte[]>> {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final long PATIENCE_MILLIS = 120_000;

  @Override
  public OutputTag<Tuple2<String, byte[]>> tag() {
    return new OutputTag<>("table-" + table, JsonOutput.CHUNKS);
  }

  /** A topic that was deleted and made again has another id, and so is filled again. */
  @Override
  public String identity() {
    return "%s in %s (%s)".formatted(table, output.topic().name(), output.topicId());
  }

  @Override
  public void requireEmpty() {
    try {
      if (hasCommittedRecord()) {
        throw new Fatal(
            "--table %s: %s has rows that this run's state does not know, and some would stay for ever; delete the topic, or name a new one"
                .formatted(table, output.topic()));
      }
    } catch (TopicAuthorizationException e) {
      Diagnostics.say(output.topic() + ": this user may not read it, so it is taken to be empty");
    }
  }

  @Override
  public Writer open(Consumer<Tuple2<String, byte[]>> out) {
    return new RowLines(Registry.table(table), out);
  }

  /** Offsets do not tell: a run that was killed before its first checkpoint has used some. */
  private boolean hasCommittedRecord() {
    List<TopicPartition> used;
    try (TopicAdmin admin = TopicAdmin.inJob(output.topic())) {
      used =
          admin.endOffsets().entrySet().stream()
              .filter(end -> end.getValue() > 0)
              .map(end -> new TopicPartition(output.topic().name(), end.getKey()))
              .toList();
    }
    if (used.isEmpty()) {
      return false;
    }
    KafkaConsumer<byte[], byte[]> consumer = output.consumer(/* onlyCommitted= */ true);
    try {
      consumer.assign(used);
      consumer.seekToBeginning(used);
      Map<TopicPartition, Long> ends = consumer.endOffsets(used);
      long began = Ticker.millis();
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
        if (!consumer.poll(POLL).isEmpty()) {
          return true;
        }
        if (Ticker.millis() - began > PATIENCE_MILLIS) {
          throw new Setback(output.topic() + ": cannot be read to see if it is empty", null);
        }
      }
      return false;
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }
}
