package dev.linchpin.core.internal.spi.option;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * How the values of an option are written, and which of them are allowed.
 *
 * @param label what stands for a value in help, such as {@code N}
 * @param isList whether the text is a list with commas
 * @param parse throws {@link IllegalArgumentException} for a text that is no value
 * @param problem what is wrong with a value, such as "must be at least 1"; empty if nothing is
 */
public record Syntax<T>(
    String label,
    boolean isList,
    Function<String, T> parse,
    Function<T, String> format,
    Function<T, String> problem) {

  /** True or false; on the command line, present or absent. */
  public static final Syntax<Boolean> FLAG = of("", Boolean::valueOf, String::valueOf);

  /** A whole number from 1 on. */
  public static final Syntax<Integer> POSITIVE =
      of("N", Syntax::wholeNumber, String::valueOf)
          .refusing(value -> value < 1 ? "must be at least 1, not " + value : "");

  /** The same, or {@code none}, which is the largest. */
  public static final Syntax<Integer> LIMIT =
      Syntax.<Integer>of(
              "N",
              text -> text.equals("none") ? Integer.MAX_VALUE : wholeNumber(text),
              limit -> limit == Integer.MAX_VALUE ? "none" : limit.toString())
          .refusing(POSITIVE.problem());

  /** A single value, of which any is allowed. */
  public static <T> Syntax<T> of(
      String label, Function<String, T> parse, Function<T, String> format) {
    return new Syntax<>(label, false, parse, format, value -> "");
  }

  /** One of these constants, by its {@link #word}. */
  public static <E extends Enum<E>> Syntax<E> oneOf(String label, List<E> constants) {
    return of(label, text -> choose(text, constants, Syntax::word), Syntax::word);
  }

  /** Any of an enum's constants, written in the enum's order. */
  public static <E extends Enum<E>> Syntax<Set<E>> anyOf(String label, Class<E> type) {
    List<E> all = List.of(type.getEnumConstants());
    return new Syntax<>(
        label,
        true,
        text ->
            Arrays.stream(text.split(",", -1))
                .map(each -> choose(each, all, Syntax::word))
                .collect(Collectors.toUnmodifiableSet()),
        chosen -> chosen.stream().sorted().map(Syntax::word).collect(Collectors.joining(",")),
        chosen -> "");
  }

  /** A constant's name in lower case, with hyphens. */
  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The choice that has this word, in any case; the failure lists them all. */
  public static <T> T choose(String text, List<T> choices, Function<T, String> wordOf) {
    List<String> words = choices.stream().map(wordOf).toList();
    int index = words.indexOf(text.strip().toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw new IllegalArgumentException(
          "'%s' is not one of %s".formatted(text, String.join(", ", words)));
    }
    return choices.get(index);
  }

  /** The same, with this check of a value. */
  public Syntax<T> refusing(Function<T, String> check) {
    return new Syntax<>(label, isList, parse, format, check);
  }

  /** Whether the option takes no value on the command line. */
  public boolean isFlag() {
    return label.isEmpty();
  }

  private static Integer wholeNumber(String text) {
    try {
      return Integer.valueOf(text);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("'" + text + "' is not a whole number", e);
    }
  }
}
