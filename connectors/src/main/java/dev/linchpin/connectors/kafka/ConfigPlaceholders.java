package dev.linchpin.connectors.kafka;

import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.formats.schema.RegistryAccess;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.provider.EnvVarConfigProvider;
import org.apache.kafka.common.config.provider.FileConfigProvider;

/** Such as {@code ${env:PASSWORD}}, which each Kafka client fills in by its config providers. */
public final class ConfigPlaceholders {
  /** Matches one, wherever it stands in a value. */
  public static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{(env|file|dir\\w*):[^}]*}");

  private static final Map<String, String> PROVIDERS =
      Map.of(
          "config.providers", "env,file",
          "config.providers.env.class", EnvVarConfigProvider.class.getName(),
          "config.providers.file.class", FileConfigProvider.class.getName());

  private ConfigPlaceholders() {}

  /** The properties as a client in this process would have them. */
  public static Map<String, String> fill(Map<String, String> client) {
    if (!client.containsKey(AbstractConfig.CONFIG_PROVIDERS_CONFIG)) {
      return client;
    }
    try {
      return resolve(client);
    } catch (KafkaException theClientWillSay) {
      return client;
    }
  }

  /** The settings with the providers {@code env} and {@code file}, unless they name their own. */
  public static Map<String, String> withProviders(Map<String, String> settings) {
    Map<String, String> all = new HashMap<>(PROVIDERS);
    all.putAll(settings);
    return all;
  }

  /** The registry's settings as this process has them. Fails if a placeholder has no value. */
  public static RegistryAccess fillIn(RegistryAccess registry) {
    try {
      Map<String, String> filled = resolve(withProviders(registry.settings()));
      Optional<String> unfilled = firstIn(filled);
      if (unfilled.isPresent()) {
        throw new FatalException("%s: %s has no value here".formatted(registry, unfilled.get()));
      }
      return registry.withFilled(filled);
    } catch (KafkaException | IllegalArgumentException e) {
      throw new FatalException(registry + ": " + e.getMessage());
    }
  }

  /** A client takes one that has no value for the secret itself. */
  static Optional<String> unfilled(Map<String, String> client) {
    return firstIn(fill(client));
  }

  private static Map<String, String> resolve(Map<String, String> settings) {
    return new AbstractConfig(new ConfigDef(), settings, false).originalsStrings();
  }

  private static Optional<String> firstIn(Map<String, String> settings) {
    return settings.values().stream()
        .flatMap(value -> PLACEHOLDER.matcher(value).results())
        .map(MatchResult::group)
        .findFirst();
  }
}
