package dev.linchpin.connectors.kafka.sink;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_COMPACT;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.connectors.json.JsonOutput;
import dev.linchpin.connectors.json.RowLines;
import dev.linchpin.connectors.kafka.Topic;
import dev.linchpin.connectors.kafka.TopicAdmin;
import dev.linchpin.connectors.kafka.sink.CommittedOutput.Found;
import dev.linchpin.core.internal.spi.registry.Registry;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.output.TableOutput;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.util.OutputTag;

/** A table that a {@link TopicSink} keeps in a compacted topic. */
public record TableTopic(String table, TopicOutput output)
    implements TableOutput<Tuple2<String, byte[]>> {
  /** Creates the topic if it is missing, and returns its id. Fails unless it is compacted. */
  public static String prepare(String table, Topic topic, TopicAdmin admin) {
    String id = admin.createIfAbsent(Map.of(CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_COMPACT));
    String policy =
        admin
            .setting(CLEANUP_POLICY_CONFIG)
            .orElseThrow(
                () ->
                    new FatalException(
                        "--table %s: the brokers do not show whether %s is compacted; allow this user DescribeConfigs on it"
                            .formatted(table, topic)));
    if (!policy.equals(CLEANUP_POLICY_COMPACT)) {
      throw new FatalException(
          "--table %s: %s has cleanup.policy=%s, under which retention takes rows that are current; set it to compact, or delete the topic and the next run fills it afresh"
              .formatted(table, topic, policy));
    }
    return id;
  }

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
    try (TopicAdmin admin = TopicAdmin.inJob(output.topic())) {
      Found found = new CommittedOutput(output, admin).records();
      if (found == Found.SOME) {
        throw new FatalException(
            "--table %s: %s has rows that this run's state does not know, and some would stay for ever; delete the topic, or name a new one"
                .formatted(table, output.topic()));
      }
      if (found == Found.UNREADABLE) {
        Diagnostics.say(output.topic() + ": this user may not read it, so it is taken to be empty");
      }
    }
  }

  @Override
  public Writer open(Consumer<Tuple2<String, byte[]>> out) {
    return new RowLines(Registry.table(table), out);
  }
}
