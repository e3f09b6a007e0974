package dev.linchpin.core.internal.spi.option;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * The options that a user gave, each checked by itself. Immutable. A wrong value is an {@link
 * IllegalArgumentException} that names its option.
 */
public final class Options implements Serializable {
  private static final long serialVersionUID = 1;

  private final Wording wording;
  private final HashMap<String, Object> given;

  /** None yet. */
  public Options(Wording wording) {
    this(wording, Map.of());
  }

  private Options(Wording wording, Map<String, Object> given) {
    this.wording = wording;
    this.given = new HashMap<>(given);
  }

  /** These and one more value, which must be serializable and never change. */
  public <T> Options with(Option<T> option, T value) {
    Objects.requireNonNull(value, () -> wording.name(option));
    String problem = option.syntax().problem().apply(value);
    if (!problem.isEmpty()) {
      throw new IllegalArgumentException(wording.name(option) + " " + problem);
    }
    Options more = new Options(wording, given);
    more.given.put(option.name(), value);
    return more;
  }

  /** These and one more value, as it is written in a flag or in saved state. */
  public <T> Options withWord(Option<T> option, String word) {
    T value;
    try {
      value = option.syntax().parse().apply(word);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(wording.name(option) + ": " + e.getMessage(), e);
    }
    return with(option, value);
  }

  /** Whether the option has a value of its own, be it the default. */
  public boolean isGiven(Option<?> option) {
    return given.containsKey(option.name());
  }

  /** The value given, or else the default. */
  @SuppressWarnings("unchecked") // Only with() stores a value, under the name of its own option.
  public <T> T get(Option<T> option) {
    return (T) given.getOrDefault(option.name(), option.fallback());
  }

  /** The value as it is written. */
  public <T> String word(Option<T> option) {
    return option.syntax().format().apply(get(option));
  }

  /** The option with its value, for a message. */
  public <T> String choice(Option<T> option) {
    return wording.choice(option, get(option));
  }

  /** How the user who gave these names them. */
  public Wording wording() {
    return wording;
  }
}
