package dev.linchpin.report;

import it.unimi.dsi.fastutil.ints.Int2LongLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2LongMap;
import java.util.List;

/** The vertices whose edges {@code --max-degree} hides. */
final class ReplayedHubs {
  static final int LISTED = 20;

  /** A vertex's number, and the window in which it became a hub. */
  record Hub(int vertex, long since) {}

  /** The hubs of one window: how many there are, and the newest. */
  record Listing(int count, List<Hub> newest) {}

  private final Int2LongMap since = new Int2LongLinkedOpenHashMap();
  private boolean seen;

  void set(int vertex, boolean hub, long window) {
    seen = true;
    if (hub) {
      since.put(vertex, window);
    } else {
      since.remove(vertex);
    }
  }

  boolean contains(int vertex) {
    return since.containsKey(vertex);
  }

  /** Whether there was any event about a hub. */
  boolean seen() {
    return seen;
  }

  Listing listing() {
    TopK<Hub> newest = new TopK<>(LISTED);
    for (Int2LongMap.Entry hub : since.int2LongEntrySet()) {
      if (newest.admits(hub.getLongValue())) {
        newest.add(hub.getLongValue(), new Hub(hub.getIntKey(), hub.getLongValue()));
      }
    }
    return new Listing(since.size(), newest.items());
  }
}
