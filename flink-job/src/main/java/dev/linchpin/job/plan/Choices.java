package dev.linchpin.job.plan;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/** Reads flags' values, and fails with a message that names the flag. */
public final class Choices {
  private Choices() {}

  /** The constant whose name, in lower case with hyphens, is this word. */
  public static <E extends Enum<E>> E of(String flag, String word, E[] constants) {
    List<String> words =
        Arrays.stream(constants)
            .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'))
            .toList();
    return constants[words.indexOf(oneOf(flag, word, words))];
  }

  public static String oneOf(String flag, String word, List<String> words) {
    String plain = word.strip().toLowerCase(Locale.ROOT);
    require(
        words.contains(plain),
        "%s: '%s' is not one of %s".formatted(flag, word, String.join(", ", words)));
    return plain;
  }

  /** Puts the flag's name before the message of an {@link IllegalArgumentException}. */
  public static <T> T named(String flag, Supplier<T> parse) {
    try {
      return parse.get();
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(flag + ": " + e.getMessage(), e);
    }
  }

  public static void require(boolean condition, String problem) {
    if (!condition) {
      throw new IllegalArgumentException(problem);
    }
  }
}
