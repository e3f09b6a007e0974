package dev.linchpin.job.plan;

import static dev.linchpin.job.plan.FlagValues.named;
import static dev.linchpin.job.plan.FlagValues.require;

import dev.linchpin.connectors.kafka.Topic;
import dev.linchpin.flink.internal.config.Settings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Checks the uses of {@code --table}. */
final class TableFlags {
  private static final String FLAG = "--table";

  private TableFlags() {}

  /** Each table's topic, which must be none of the run's other places. */
  static Map<String, Endpoint> read(
      List<String> uses, Settings settings, Map<String, String> producer, List<Endpoint> others) {
    Map<String, Endpoint> tables = new LinkedHashMap<>();
    List<Endpoint> taken = new ArrayList<>(others);
    for (String use : uses) {
      String[] parts = use.split("=", 2);
      require(
          parts.length == 2 && parts[0].matches("[\\w-]+") && Topic.isAddress(parts[1]),
          FLAG + " takes a table and a topic, as in components=kafka://host:port/topic");
      require(
          !List.of("component_stats", "edges").contains(parts[0]),
          FLAG + " cannot keep " + parts[0] + ", which no event changes; only export writes it");
      String name = named(FLAG, () -> settings.requireTable(parts[0]).name());
      Endpoint place = Endpoint.of(FLAG + " " + name, parts[1], producer);
      require(!tables.containsKey(name), FLAG + " names " + name + " twice");
      require(
          taken.stream().noneMatch(place::isSameAs),
          "%s %s needs a topic of its own, and %s has another use"
              .formatted(FLAG, name, place.identity()));
      tables.put(name, place);
      taken.add(place);
    }
    return tables;
  }
}
