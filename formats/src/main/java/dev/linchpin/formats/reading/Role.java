package dev.linchpin.formats.reading;

import java.util.Locale;

/** What a column or a JSON field means. */
public enum Role {
  OP,
  SOURCE,
  TARGET,
  TIME,
  UNTIL,
  WEIGHT,
  GRAPH,
  SKIPPED;

  /** The word for it in {@code --columns} and {@code --fields}. */
  public String word() {
    return this == SKIPPED ? "_" : name().toLowerCase(Locale.ROOT);
  }

  static Role of(String word, String flag) {
    for (Role role : values()) {
      if (role.word().equalsIgnoreCase(word.strip())) {
        return role;
      }
    }
    throw new IllegalArgumentException(
        flag
            + ": "
            + Excerpts.quote(word)
            + " is not one of op, source, target, time, until, weight, graph");
  }
}
