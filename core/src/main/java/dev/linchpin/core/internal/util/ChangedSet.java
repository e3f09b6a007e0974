package dev.linchpin.core.internal.util;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntConsumer;

/**
 * Which numbered things have changed, with repeats; at first, all. Many threads may add at once.
 */
public final class ChangedSet {
  private final IntArrayList some = new IntArrayList();
  private boolean all = true;

  /** Notes one. */
  public synchronized void add(int number) {
    if (!all) {
      some.add(number);
    }
  }

  /** Notes them all. */
  public void addAll() {
    all = true;
  }

  /** Whether all have changed. */
  public boolean areAll() {
    return all;
  }

  /** Names those that have changed, of the numbers below the limit, and forgets them. */
  public void drain(int limit, IntConsumer action) {
    for (int i = 0, count = all ? limit : some.size(); i < count; i++) {
      action.accept(all ? i : some.getInt(i));
    }
    Scratch.clear(some);
    all = false;
  }
}
