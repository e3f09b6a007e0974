package dev.linchpin.flink.internal;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;

/**
 * Where each change of a chunk came from: a text that many share, such as a topic and partition,
 * and a number to follow it. The location is put together only for a change that is rejected.
 */
public final class Origins {
  /** The number of a location that is all text. */
  public static final long NO_NUMBER = -1;

  private final List<String> prefixes = new ArrayList<>();
  private final LongArrayList numbers = new LongArrayList();

  /** Appends the origin of the next change. */
  public void add(String prefix, long number) {
    prefixes.add(prefix);
    numbers.add(number);
  }

  /** The text that the location starts with. */
  public String prefix(int index) {
    return prefixes.get(index);
  }

  /** The number that ends the location, or {@link #NO_NUMBER}. */
  public long number(int index) {
    return numbers.getLong(index);
  }

  /** The whole location, as a rejection gives it. */
  public String location(int index) {
    return number(index) == NO_NUMBER ? prefix(index) : prefix(index) + number(index);
  }
}
