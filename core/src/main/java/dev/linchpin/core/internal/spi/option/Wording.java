package dev.linchpin.core.internal.spi.option;

import java.io.Serializable;
import java.util.Locale;
import java.util.regex.Pattern;

/** How messages name options, so that users read of what they themselves wrote. */
public interface Wording extends Serializable {
  /** As the methods of {@code DynamicGraph.Builder}. */
  Wording LIBRARY = option -> camelCase(option.name());

  /** Such as {@code --edge-ttl} or {@code setEdgeTtl}. */
  String name(Option<?> option);

  /** The option with a value, such as {@code --analyses scc} or {@code setDirected(true)}. */
  default <T> String choice(Option<T> option, T value) {
    return name(option) + "(" + option.syntax().format().apply(value).replace(",", ", ") + ")";
  }

  /** Makes {@code edgeTtl} of {@code edge-ttl}. */
  static String camelCase(String words) {
    return Pattern.compile("-(.)")
        .matcher(words)
        .replaceAll(hyphen -> hyphen.group(1).toUpperCase(Locale.ROOT));
  }
}
