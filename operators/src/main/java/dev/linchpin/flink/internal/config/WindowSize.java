package dev.linchpin.flink.internal.config;

import dev.linchpin.core.internal.spi.option.Syntax;
import java.io.Serializable;
import java.time.Duration;

/**
 * The size of a window as a user gives it.
 *
 * @param amount milliseconds if it is timed, or else changes
 */
public record WindowSize(long amount, boolean timed) implements Serializable {
  static final Syntax<WindowSize> SYNTAX =
      Syntax.of("SIZE", WindowSize::parse, WindowSize::word).refusing(WindowSize::problem);

  /** So many changes of one graph. */
  public static WindowSize count(long changes) {
    return new WindowSize(changes, false);
  }

  /** So much time, in whole milliseconds. */
  public static WindowSize time(Duration span) {
    return new WindowSize(span.toMillis(), true);
  }

  private static WindowSize parse(String text) {
    if (text.matches("\\d{1,10}")) {
      return count(Long.parseLong(text));
    }
    try {
      return new WindowSize(Windowing.parse(text), true);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "'%s' is neither a count such as 1000 nor a time such as 1d (ms, s, m, h, d)"
              .formatted(text),
          e);
    }
  }

  private String word() {
    return timed ? Windowing.format(amount) : Long.toString(amount);
  }

  private String problem() {
    if (timed) {
      return Windowing.problemOf(amount);
    }
    return amount < 1 || amount > Integer.MAX_VALUE ? "must be from 1 to 2147483647" : "";
  }
}
