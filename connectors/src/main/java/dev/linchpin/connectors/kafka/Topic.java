package dev.linchpin.connectors.kafka;

import java.io.Serializable;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/**
 * A topic and how to reach it.
 *
 * @param client the user's client properties, which may hold secrets
 */
public record Topic(String servers, String name, Map<String, String> client)
    implements Serializable {
  private static final String SCHEME = "kafka://";
  private static final String DISCOVERY = "partition.discovery.interval.ms";
  private static final String INTERCEPTORS = "interceptor.classes";
  private static final String SERVER = "[^/,@\\s]+:\\d{1,5}";
  private static final Pattern ADDRESS =
      Pattern.compile(SCHEME + "(" + SERVER + "(?:," + SERVER + ")*)/([\\w.-]{1,249})");

  /** Whether the text is meant as a topic and not as a path, be it well formed or not. */
  public static boolean isAddress(String text) {
    return text.startsWith("kafka:");
  }

  /** The message of a failure does not repeat the address, in case it holds a password. */
  public static Topic parse(String address, Map<String, String> client) {
    Matcher parts = ADDRESS.matcher(address);
    if (!parts.matches()) {
      throw new IllegalArgumentException("a topic is written kafka://host:port/topic");
    }
    return new Topic(parts.group(1), parts.group(2), Map.copyOf(client));
  }

  /** The client's properties: these defaults, under the user's own. */
  public Properties properties(Map<String, String> defaults) {
    Properties properties = new Properties();
    properties.putAll(defaults);
    properties.putAll(client);
    properties.setProperty("bootstrap.servers", servers);
    return properties;
  }

  /** The user's properties with Linchpin's own, for a consumer of this topic. */
  public Properties consumerProperties() {
    Properties properties =
        properties(
            Map.of(
                "isolation.level", "read_committed",
                "allow.auto.create.topics", "false",
                "max.poll.records", "8192",
                "max.partition.fetch.bytes", "4194304",
                "receive.buffer.bytes", "-1"));
    // Windows wait for every partition, so one that was never discovered would stop them all.
    if (!properties.getProperty(DISCOVERY, "").matches("[1-9]\\d*")) {
      properties.setProperty(DISCOVERY, "10000");
    }
    String others = client.getOrDefault(INTERCEPTORS, "");
    properties.setProperty(
        INTERCEPTORS,
        OffsetGapInterceptor.class.getName() + (others.isBlank() ? "" : "," + others));
    return properties;
  }

  /** What a consumer does when its next offset is gone: nothing, unless the user has said. */
  public String offsetReset() {
    return client.getOrDefault("auto.offset.reset", "none").toLowerCase(Locale.ROOT);
  }

  /** Whether its consumers read the records of open and aborted transactions. */
  public IsolationLevel isolation() {
    String level = consumerProperties().getProperty("isolation.level");
    return IsolationLevel.valueOf(level.toUpperCase(Locale.ROOT));
  }

  public TopicPartition partition(int index) {
    return new TopicPartition(name, index);
  }

  /** The address, without the properties. */
  @Override
  public String toString() {
    return SCHEME + servers + "/" + name;
  }
}
