package dev.linchpin.job.plan;

import dev.linchpin.connectors.kafka.ConfigPlaceholders;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Keeps secrets out of messages. A Kafka client quotes a setting that it cannot parse. */
public record Secrets(List<String> words) {
  private static final Pattern SECRET_KEY =
      Pattern.compile("password|secret|jaas|\\.key($|\\.)|token|user\\.info");
  private static final Pattern JAAS_SYNTAX =
      Pattern.compile("required|username|password|org\\.apache\\..*");

  /**
   * A user's name is often part of a topic's or a file's, and a placeholder only names a secret.
   */
  private static final Pattern NO_SECRET =
      Pattern.compile("\\busername=\"[\\w.@-]*\"|" + ConfigPlaceholders.PLACEHOLDER.pattern());

  /** Of Flink's settings, and of the process's variables and properties. */
  private static final Pattern CREDENTIAL_KEY =
      Pattern.compile(
          "(?i)secret|password|(account|access|api|private|encryption)[._-]?key|[._-]token$|\\.sas\\.");

  private static final Pattern PASSWORD_IN_URI = Pattern.compile("://[^/@:\\s]*:([^@\\s]+)@");

  /** Those of the config file. */
  static Secrets of(ConfigFile config) {
    Stream<String> ofClients =
        clients(config).flatMap(client -> valuesOf(ConfigPlaceholders.fill(client), SECRET_KEY));
    Stream<String> inUris =
        config.flink().values().stream()
            .flatMap(value -> PASSWORD_IN_URI.matcher(value).results())
            .map(uri -> uri.group(1));
    return wordsOf(
        Stream.concat(ofClients, Stream.concat(inUris, valuesOf(config.flink(), CREDENTIAL_KEY))));
  }

  /**
   * For text that Linchpin did not write: also the process's own credentials, and whatever a
   * placeholder stands for. In a message, that would hide the path or the user that it is about.
   */
  public static Secrets withPossibleOnes(ConfigFile config) {
    List<String> values = new ArrayList<>(of(config).words);
    clients(config).flatMap(Secrets::behindPlaceholders).forEach(values::add);
    Map<String, String> process = new HashMap<>(System.getenv());
    System.getProperties()
        .stringPropertyNames()
        .forEach(name -> process.put(name, System.getProperty(name, "")));
    valuesOf(process, CREDENTIAL_KEY).forEach(values::add);
    return wordsOf(values.stream());
  }

  private static Stream<Map<String, String>> clients(ConfigFile config) {
    return Stream.of(
        config.consumer(), config.producer(), ConfigPlaceholders.withProviders(config.registry));
  }

  /** Each is filled in by itself, since it may be only a part of its value. */
  private static Stream<String> behindPlaceholders(Map<String, String> client) {
    Map<String, String> alone = new HashMap<>(client);
    List<String> placeholders =
        client.values().stream()
            .flatMap(value -> ConfigPlaceholders.PLACEHOLDER.matcher(value).results())
            .map(MatchResult::group)
            .toList();
    placeholders.forEach(placeholder -> alone.put(placeholder, placeholder));
    Map<String, String> filled = ConfigPlaceholders.fill(alone);
    return placeholders.stream().map(placeholder -> filled.getOrDefault(placeholder, ""));
  }

  private static Stream<String> valuesOf(Map<String, String> settings, Pattern keys) {
    return settings.entrySet().stream()
        .filter(setting -> keys.matcher(setting.getKey()).find())
        .map(Map.Entry::getValue);
  }

  private static Secrets wordsOf(Stream<String> values) {
    return new Secrets(
        values
            .map(value -> NO_SECRET.matcher(value).replaceAll(" "))
            .flatMap(Pattern.compile("[\\s\"';=]+")::splitAsStream)
            .filter(word -> word.length() > 2 && !JAAS_SYNTAX.matcher(word).matches())
            .distinct()
            .sorted(Comparator.comparingInt(String::length).reversed())
            .toList());
  }

  /** Whether there is nothing to hide. */
  public boolean isEmpty() {
    return words.isEmpty();
  }

  /** The message with every secret replaced. */
  public String hideIn(String message) {
    String hidden = message;
    for (String word : words) {
      hidden = hidden.replace(word, "[hidden]");
    }
    return hidden;
  }
}
