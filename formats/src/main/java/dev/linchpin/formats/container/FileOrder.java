package dev.linchpin.formats.container;

import java.util.Locale;
import java.util.regex.Pattern;

/** The order of a folder's files, in which {@code links-9} comes before {@code links-10}. */
public final class FileOrder {
  private static final Pattern NUMBER = Pattern.compile("0*(\\d+)");

  private FileOrder() {}

  /** A text that sorts as the name should: each number comes after the count of its digits. */
  public static String keyOf(String name) {
    return NUMBER
        .matcher(name)
        .replaceAll(number -> String.format(Locale.ROOT, "%04d$1", number.group(1).length()));
  }
}
