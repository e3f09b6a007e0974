package dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/** A breadth-first search of the links that can stop after any one link, even inside a hub. */
final class LinkSearch {
  private final CycleForest forest;

  /** The caller adds each vertex that it wants searched from. */
  final IntArrayList reached = new IntArrayList();

  private int expanded;
  private int vertex;
  private int child;
  private int slot;

  LinkSearch(CycleForest forest) {
    this.forest = forest;
  }

  void start(int from) {
    reached.clear();
    reached.add(from);
    expanded = 0;
    child = NONE;
    slot = 0;
  }

  /** The far end of the next link of a reached vertex, or {@code NONE} once there is no more. */
  int next() {
    while (true) {
      while (slot > 0) {
        int partner = forest.baseEdges.partner(vertex, --slot);
        if (partner != BaseEdges.ABSENT) {
          return partner;
        }
      }
      if (child != NONE) {
        int found = child;
        child = forest.nextLinkedChild(child);
        return found;
      }
      if (expanded == reached.size()) {
        return NONE;
      }
      vertex = reached.getInt(expanded++);
      child = forest.firstLinkedChild(vertex);
      slot = forest.baseEdges.slots(vertex);
      if (forest.isLinkedToParent(vertex)) {
        return forest.parent(vertex);
      }
    }
  }
}
