package dev.linchpin.flink.internal;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** The questions that a graph answers. */
public enum QuestionKind {
  CONNECTED(2),
  BICONNECTED(2),
  SAME_SCC(2),
  IS_BRIDGE(2),
  IS_CUT_VERTEX(1),
  COMPONENT(1),
  SUMMARY(0),
  WEAK_SPOTS(0),
  SEPARATORS(2);

  private final int vertices;

  QuestionKind(int vertices) {
    this.vertices = vertices;
  }

  /** The kind with this name; {@code is_bridge} serves as well as {@code is-bridge}. */
  public static QuestionKind of(String word) {
    for (QuestionKind kind : values()) {
      if (kind.name().equalsIgnoreCase(word.replace('-', '_'))) {
        return kind;
      }
    }
    throw new IllegalArgumentException(
        "'%s' is not one of %s"
            .formatted(
                word,
                Arrays.stream(values()).map(QuestionKind::word).collect(Collectors.joining(", "))));
  }

  /** How many vertices the question names. */
  public int vertices() {
    return vertices;
  }

  /** The name on the command line and in JSON. */
  public String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public String usage() {
    return word()
        + " takes "
        + (vertices == 0 ? "no vertex" : vertices == 1 ? "one vertex" : "two vertices");
  }
}
