package dev.linchpin.formats.reading;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a column or a JSON field means. */
public enum Role {
  OP,
  SOURCE,
  TARGET,
  TIME,
  UNTIL,
  WEIGHT,
  GRAPH,
  EDGE,
  SKIPPED;

  public String word() {
    return this == SKIPPED ? "_" : name().toLowerCase(Locale.ROOT);
  }

  /** The role with this word, in any case; null if there is none. */
  public static @Nullable Role named(String word) {
    return Stream.of(values())
        .filter(role -> role.word().equalsIgnoreCase(word.strip()))
        .findAny()
        .orElse(null);
  }

  static Role of(String word, String flag) {
    String problem = "%s: %q is not one of op, source, target, time, until, weight, graph, edge";
    return Optional.ofNullable(named(word))
        .orElseThrow(() -> new IllegalArgumentException(Excerpts.format(problem, flag, word)));
  }
}
