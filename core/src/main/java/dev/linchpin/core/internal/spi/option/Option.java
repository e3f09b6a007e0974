package dev.linchpin.core.internal.spi.option;

/**
 * Something that a user may set.
 *
 * @param name the flag without its hyphens, and the key in a config file and in saved state
 * @param fallback the value unless one is given
 * @param help for the command line
 */
public record Option<T>(String name, Syntax<T> syntax, T fallback, String help) {
  /** An option that is off unless it is given. */
  public static Option<Boolean> flag(String name, String help) {
    return new Option<>(name, Syntax.FLAG, false, help);
  }

  /** The default, as it would be written. */
  public String fallbackWord() {
    return syntax.format().apply(fallback);
  }
}
