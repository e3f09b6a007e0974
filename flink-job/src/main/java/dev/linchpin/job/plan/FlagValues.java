package dev.linchpin.job.plan;

import dev.linchpin.core.internal.spi.option.Syntax;
import java.util.List;
import java.util.function.Supplier;

/** Reads flags' values, and fails with a message that names the flag. */
public final class FlagValues {
  private FlagValues() {}

  /** The constant that has this word. */
  static <E extends Enum<E>> E choice(String flag, String word, E[] choices) {
    return named(flag, () -> Syntax.choose(word, List.of(choices), Syntax::word));
  }

  /** Puts the flag's name before the message of an {@link IllegalArgumentException}. */
  public static <T> T named(String flag, Supplier<T> parse) {
    try {
      return parse.get();
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(flag + ": " + e.getMessage(), e);
    }
  }

  /** Fails with the problem as an {@link IllegalArgumentException}. */
  public static void require(boolean condition, String problem) {
    if (!condition) {
      throw new IllegalArgumentException(problem);
    }
  }
}
