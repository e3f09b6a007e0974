package dev.linchpin.report;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;

/**
 * Where the earliest vertices are in every frame, so that a search finds those that are not drawn.
 * Only changes are kept, and fewer vertices if there are too many changes.
 */
final class SearchIndex {
  /** What a vertex is, as the page's script knows it. */
  static final int ABSENT = 0;

  static final int ALONE = 1;
  static final int IN_BLOCK = 2;
  static final int LEAF = 3;
  static final int CUT_VERTEX = 4;
  static final int HUB = 5;

  /** An anchor is twice a vertex's number, or twice a block's id plus one, or this. */
  static final long NOT_DRAWN = -1;

  private static final int MAX_VERTICES = 100_000;
  private static final int MAX_ENTRIES = 600_000;

  /** For each vertex, triples of a window, what it is from then on, and its anchor. */
  private final List<LongArrayList> histories = new ArrayList<>();

  private int limit = MAX_VERTICES;
  private int entries;

  void record(long window, BlockCutForest forest, DrawnForest sketch) {
    for (int vertex = 0; vertex < Math.min(limit, forest.vertices); vertex++) {
      if (vertex == histories.size()) {
        histories.add(new LongArrayList(3));
      }
      LongArrayList history = histories.get(vertex);
      int role = role(forest, vertex);
      long anchor = anchor(forest, sketch, vertex);
      int size = history.size();
      if (size == 0
          ? role != ABSENT
          : history.getLong(size - 2) != role || history.getLong(size - 1) != anchor) {
        history.add(window);
        history.add(role);
        history.add(anchor);
        entries++;
      }
    }
    while (entries > MAX_ENTRIES) {
      shrink();
    }
  }

  private static int role(BlockCutForest forest, int vertex) {
    if (!forest.exists(vertex)) {
      return ABSENT;
    }
    if (forest.isHub(vertex)) {
      return HUB;
    }
    if (forest.degree(vertex) != 1) {
      return forest.degree(vertex) == 0 ? ALONE : CUT_VERTEX;
    }
    return forest.isInnerVertex(vertex) ? IN_BLOCK : LEAF;
  }

  private static long anchor(BlockCutForest forest, DrawnForest sketch, int vertex) {
    if (sketch.anchor(vertex) < 0) {
      return NOT_DRAWN;
    }
    int node = sketch.drawn.getInt(sketch.anchor(vertex));
    return forest.isBlock(node) ? 2 * forest.blockIds[node - forest.vertices] + 1 : 2L * node;
  }

  /** Forgets the latest quarter of the vertices. */
  void shrink() {
    limit = histories.size() * 3 / 4;
    while (histories.size() > limit) {
      entries -= histories.remove(histories.size() - 1).size() / 3;
    }
  }

  /** By vertex number. */
  List<LongArrayList> histories() {
    return histories;
  }
}
