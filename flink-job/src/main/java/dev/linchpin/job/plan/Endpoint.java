package dev.linchpin.job.plan;

import static dev.linchpin.job.plan.FlagValues.named;
import static dev.linchpin.job.plan.FlagValues.require;

import dev.linchpin.connectors.kafka.Topic;
import dev.linchpin.connectors.store.Stores;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Standard input or output, a path, or a topic. */
public record Endpoint(String text, @Nullable Topic topic) {
  static Endpoint of(String flag, String text, Map<String, String> client) {
    require(!text.isEmpty(), flag + " is empty");
    require(
        Topic.isAddress(text) || !Stores.hasPassword(text),
        flag + " takes no password in its URI; give it under flink in the --config file");
    return new Endpoint(
        text, Topic.isAddress(text) ? named(flag, () -> Topic.parse(text, client)) : null);
  }

  /** Whether it is standard input or output. */
  public boolean isConsole() {
    return text.equals("-");
  }

  /** Whether it is a file or a folder. */
  public boolean isPath() {
    return topic == null && !isConsole();
  }

  /** Whether it is in a file system other than this machine's. */
  public boolean isRemote() {
    return isPath() && Stores.isRemote(text);
  }

  /** The same for every way to write one place, but that saved state has a URI as it was given. */
  public String identity() {
    if (topic != null) {
      return "the topic " + topic.name();
    }
    return isConsole() || Stores.isUri(text)
        ? text
        : Path.of(text).toAbsolutePath().normalize().toString();
  }

  boolean isSameAs(Endpoint other) {
    return (isPath() && other.isPath())
        ? Stores.identity(text).equals(Stores.identity(other.text))
        : identity().equals(other.identity());
  }
}
