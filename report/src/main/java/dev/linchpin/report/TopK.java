package dev.linchpin.report;

import com.fasterxml.jackson.annotation.JsonValue;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;

/** Keeps the few items with the highest scores; of equal ones, the earliest. */
final class TopK<T> {
  /** Highest first. */
  @JsonValue final List<T> items = new ArrayList<>();

  private final int limit;
  private final LongArrayList scores = new LongArrayList();

  TopK(int limit) {
    this.limit = limit;
  }

  boolean admits(long score) {
    return items.size() < limit || score > scores.getLong(limit - 1);
  }

  void add(long score, T item) {
    int place = items.size();
    while (place > 0 && scores.getLong(place - 1) < score) {
      place--;
    }
    items.add(place, item);
    scores.add(place, score);
    if (items.size() > limit) {
      items.remove(limit);
      scores.removeLong(limit);
    }
  }
}
