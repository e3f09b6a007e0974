package dev.linchpin.connectors.kafka.sink;

import dev.linchpin.connectors.common.RestoredState;
import dev.linchpin.connectors.json.RowLines;
import dev.linchpin.connectors.kafka.RangeReader;
import dev.linchpin.connectors.kafka.Topic;
import dev.linchpin.flink.internal.failure.FatalException;
import java.io.Serializable;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import org.apache.kafka.common.IsolationLevel;

/**
 * Where a Kafka sink writes, and what it is told of the state that it starts from.
 *
 * @param topicId tells the topic from others of its name
 * @param transactionPrefix must differ from those of all other jobs on the brokers
 * @param chained whether a subtask's writer and committer share a thread
 * @param committedUpTo the output of the checkpoints up to this one is known to be committed
 * @param lossAcceptedUpTo the user goes on without what is lost of the checkpoints up to this one
 */
public record TopicOutput(
    Topic topic,
    String topicId,
    String transactionPrefix,
    Lines lines,
    boolean chained,
    RestoredState restored,
    long committedUpTo,
    long lossAcceptedUpTo)
    implements Serializable {
  /** What the sink is given. */
  public enum Lines {
    EVENTS,
    /** Each stands by itself, so many runs may share their topic. */
    REJECTIONS,
    /** A table's {@link RowLines}. */
    ROWS
  }

  static final String TIMEOUT = "transaction.timeout.ms";

  private static final Map<String, String> DEFAULTS =
      Map.of(
          // The connector's default of an hour is over the limit that brokers have unless raised.
          TIMEOUT,
          "900000",
          "batch.size",
          "262144",
          // The default of 5 ms makes so many requests that sending takes twice the time.
          "linger.ms",
          "20",
          // A merge lists every part in one record, and brokers limit its compressed size.
          "compression.type",
          "lz4",
          "max.request.size",
          "33554432");

  /** How long the brokers let a transaction stay open. */
  public static long timeoutMillis(Topic topic) {
    return number(topic, TIMEOUT, 0);
  }

  boolean ownsTransaction(String id) {
    return id.matches(Pattern.quote(transactionPrefix) + "-\\d+-\\d{1,18}");
  }

  static long number(Topic topic, String key, long usual) {
    String text = topic.properties(DEFAULTS).getProperty(key, Long.toString(usual)).strip();
    if (!text.matches("-?\\d{1,18}")) {
      throw new FatalException("%s: %s must be a whole number".formatted(topic, key));
    }
    return Long.parseLong(text);
  }

  /** Reads the topic with the producer's credentials. */
  RangeReader reader(IsolationLevel isolation, String offsetReset) {
    Properties properties = producerProperties();
    properties.remove("interceptor.classes");
    properties.setProperty("isolation.level", isolation.toString());
    properties.setProperty("allow.auto.create.topics", "false");
    return new RangeReader(topic, properties, offsetReset);
  }

  Properties producerProperties() {
    return topic.properties(DEFAULTS);
  }
}
