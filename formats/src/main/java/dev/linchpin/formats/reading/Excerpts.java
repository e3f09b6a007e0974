package dev.linchpin.formats.reading;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Users' text made fit for messages. */
public final class Excerpts {
  private static final int VALUE_LENGTH = 60;
  private static final int LIST_LENGTH = 12;
  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cs}]");
  private static final Pattern PLACE = Pattern.compile("%[sqw]");

  private Excerpts() {}

  /**
   * Puts values into a message: for {@code %s} as they are, for {@code %q} as {@link #quote} or
   * {@link #list} does, and for {@code %w} as {@link #forShell} does.
   */
  public static String format(String message, Object... values) {
    Iterator<Object> each = List.of(values).iterator();
    return values.length == 0
        ? message
        : PLACE
            .matcher(message)
            .replaceAll(place -> Matcher.quoteReplacement(shown(place.group(), each.next())));
  }

  private static String shown(String place, Object value) {
    return switch (place) {
      case "%q" -> value instanceof List<?> values ? list(values) : quote(value.toString());
      case "%w" -> forShell(value.toString());
      default -> value.toString();
    };
  }

  /** A value in quotes, on one line, and cut short if it is long. */
  public static String quote(String value) {
    return "'" + oneLine(cut(value, VALUE_LENGTH)) + "'";
  }

  /** The first few values, each as {@link #quote} gives it. */
  public static String list(List<?> values) {
    List<String> first =
        values.stream().limit(LIST_LENGTH).map(value -> quote(value.toString())).toList();
    return String.join(", ", first) + (values.size() > LIST_LENGTH ? ", ..." : "");
  }

  /** A value as one word of a shell command, so that a flag can be pasted. */
  public static String forShell(String value) {
    String word = oneLine(cut(value, Limits.EXCERPT_CHARS));
    return word.matches("[\\w,.+:=-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  public static String json(String text) {
    return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }

  /** At most so many characters and an ellipsis, never half of a surrogate pair. */
  public static String cut(String text, int length) {
    if (text.length() <= length) {
      return text;
    }
    boolean insidePair = Character.isHighSurrogate(text.charAt(length - 1));
    return text.substring(0, insidePair ? length - 1 : length) + "...";
  }

  /** Spells out control characters, which would break the line or steer a terminal. */
  public static String oneLine(String text) {
    return UNPRINTABLE
        .matcher(text)
        .replaceAll(c -> String.format(Locale.ROOT, "\\\\u%04x", (int) c.group().charAt(0)));
  }
}
