package dev.linchpin.job.plan;

import dev.linchpin.connectors.kafka.Topic;
import dev.linchpin.flink.internal.failure.FatalException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.schema.FailsafeSchema;

/**
 * Settings from YAML files: flags by name, and the sections {@code flink}, {@code kafka} and {@code
 * registry}.
 */
public final class ConfigFile {
  private static final String CONSUMER = "consumer.";
  private static final String PRODUCER = "producer.";
  private static final String TRANSACTION_PREFIX = "transactional-id-prefix";

  /** The flags' values, by their names without hyphens in front; one for each use of a flag. */
  public final Map<String, List<String>> flags = new LinkedHashMap<>();

  private final Map<String, String> flink = new LinkedHashMap<>();
  private final Map<String, String> kafka = new LinkedHashMap<>();
  final Map<String, String> registry = new LinkedHashMap<>();

  /** The launcher's file of defaults, under the user's file if there is one. */
  public static ConfigFile load(@Nullable Path given) {
    ConfigFile config = new ConfigFile();
    Stream.of(inConfFolder("linchpin.yaml"), given).filter(Objects::nonNull).forEach(config::read);
    return config;
  }

  /** A file of the folder that the launcher names, if there is one. */
  public static @Nullable Path inConfFolder(String name) {
    String folder = System.getProperty("linchpin.conf");
    return folder != null && Files.exists(Path.of(folder, name)) ? Path.of(folder, name) : null;
  }

  /** Adds a file's settings, over those read before. */
  public void read(Path file) {
    Object document = parse(file);
    if (document == null || document.equals("")) {
      return;
    }
    if (!(document instanceof Map<?, ?> settings)) {
      throw new IllegalArgumentException(file + ": expected lines of the form 'name: value'");
    }
    settings.forEach((key, value) -> put(String.valueOf(key), value));
  }

  /** Flink's own options. */
  public Map<String, String> flink() {
    return flink;
  }

  /** What messages must not show. */
  public Secrets secrets() {
    return Secrets.of(this);
  }

  /** The Kafka properties for sources. */
  public Map<String, String> consumer() {
    return client(CONSUMER);
  }

  /** The Kafka properties for sinks. */
  public Map<String, String> producer() {
    return client(PRODUCER);
  }

  /** What the sinks' transactional ids start with, if the user chose that. */
  public Optional<String> transactionPrefix() {
    return Optional.ofNullable(kafka.get(TRANSACTION_PREFIX));
  }

  private Map<String, String> client(String section) {
    Map<String, String> properties = new LinkedHashMap<>();
    for (Map.Entry<String, String> setting : kafka.entrySet()) {
      String key = setting.getKey();
      if (key.startsWith(section)) {
        properties.put(key.substring(section.length()), setting.getValue());
      } else if (!key.startsWith(CONSUMER) && !key.startsWith(PRODUCER)) {
        properties.putIfAbsent(key, setting.getValue());
      }
    }
    properties.remove(TRANSACTION_PREFIX);
    return properties;
  }

  private void put(String key, @Nullable Object value) {
    if (value == null || value.equals("")) {
      return;
    }
    boolean isFlag = !key.contains(".") && (!(value instanceof Map) || key.matches("fields|ops"));
    if (key.equals("table") && value instanceof Map<?, ?> tables && !isFlinksOwn(tables)) {
      put(key, List.copyOf(tables.entrySet()));
    } else if (key.matches("where|table") && value instanceof List<?> uses) {
      flags.put(key, uses.stream().map(String::valueOf).toList());
    } else if (isFlag) {
      flags.put(key, List.of(text(value, ",")));
    } else if (value instanceof Map<?, ?> section) {
      section.forEach((name, inner) -> put(key + "." + name, inner));
    } else if (key.startsWith("registry.")) {
      registry.put(key.substring("registry.".length()), text(value, ","));
    } else if (key.startsWith("kafka.")) {
      kafka.put(key.substring("kafka.".length()), text(value, ","));
    } else {
      flink.put(key.replaceFirst("^flink\\.", ""), text(value, ";"));
    }
  }

  /** Flink has a section of this name too. */
  private static boolean isFlinksOwn(Map<?, ?> table) {
    return table.values().stream().noneMatch(value -> Topic.isAddress(String.valueOf(value)));
  }

  private static String text(Object value, String separator) {
    if (value instanceof Map<?, ?> pairs) {
      return text(List.copyOf(pairs.entrySet()), separator);
    }
    return value instanceof List<?> items
        ? items.stream().map(String::valueOf).collect(Collectors.joining(separator))
        : value.toString();
  }

  /** Every value stays text, so that a password such as 0123 is not read as a number. */
  private static @Nullable Object parse(Path file) {
    try {
      LoadSettings settings = LoadSettings.builder().setSchema(new FailsafeSchema()).build();
      return new Load(settings).loadFromString(Files.readString(file));
    } catch (IOException e) {
      throw new FatalException(
          file + (Files.exists(file) ? ": cannot be read" : ": no such file"), e);
    } catch (YamlEngineException e) {
      // The parser's message quotes the line, which may hold a password.
      String line =
          e instanceof MarkedYamlEngineException marked
              ? marked.getProblemMark().map(mark -> ":" + (mark.getLine() + 1)).orElse("")
              : "";
      throw new IllegalArgumentException(file + line + ": not valid YAML");
    }
  }
}
