package dev.linchpin.job.plan;

import dev.linchpin.core.internal.spi.option.Syntax;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** Reads flags' values, and fails with a message that names the flag. */
public final class FlagValues {
  private FlagValues() {}

  /** The choice that has this word. */
  public static <T> T of(String flag, String word, List<T> choices, Function<T, String> wordOf) {
    return named(flag, () -> Syntax.choose(word, choices, wordOf));
  }

  /** Puts the flag's name before the message of an {@link IllegalArgumentException}. */
  static <T> T named(String flag, Supplier<T> parse) {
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
