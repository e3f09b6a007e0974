package dev.linchpin.report;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Where the earliest vertices are in every frame, so that a search finds those that are not drawn.
 * Only changes are kept, and fewer vertices if there are too many changes.
 */
final class SearchIndex {
  // What a vertex is, as the page's script knows it.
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
  final List<LongArrayList> histories = new ArrayList<>();

  private int limit = MAX_VERTICES;
  private int entries;

  void record(long window, BlockCutForest forest, DrawnForest picture) {
    for (int vertex = 0; vertex < Math.min(limit, forest.vertices); vertex++) {
      if (vertex == histories.size()) {
        histories.add(new LongArrayList(3));
      }
      LongArrayList history = histories.get(vertex);
      int role = role(forest, vertex);
      long anchor = anchor(forest, picture, vertex);
      int size = history.size();
      if (size == 0
          ? role != ABSENT
          : history.getLong(size - 2) != role || history.getLong(size - 1) != anchor) {
        history.addAll(LongList.of(window, role, anchor));
        entries++;
      }
    }
    while (entries > MAX_ENTRIES) {
      shrink();
    }
  }

  private static int role(BlockCutForest forest, int vertex) {
    return switch (forest.degree(vertex)) {
      case 0 -> forest.isHub(vertex) ? HUB : forest.exists(vertex) ? ALONE : ABSENT;
      case 1 -> forest.isInnerVertex(vertex) ? IN_BLOCK : LEAF;
      default -> CUT_VERTEX;
    };
  }

  private static long anchor(BlockCutForest forest, DrawnForest picture, int vertex) {
    if (picture.anchor[vertex] < 0) {
      return NOT_DRAWN;
    }
    int node = picture.drawn.getInt(picture.anchor[vertex]);
    return forest.isBlock(node) ? 2 * forest.blockIds[node - forest.vertices] + 1 : 2L * node;
  }

  /** Forgets the latest quarter of the vertices. */
  void shrink() {
    limit = histories.size() * 3 / 4;
    while (histories.size() > limit) {
      entries -= histories.remove(histories.size() - 1).size() / 3;
    }
  }

  /** The histories, with each anchor's vertex by its place among the page's names. */
  List<long[]> toJson(IntUnaryOperator place) {
    List<long[]> all = histories.stream().map(LongArrayList::toLongArray).toList();
    for (long[] triples : all) {
      for (int i = 2; i < triples.length; i += 3) {
        if (triples[i] % 2 == 0) {
          triples[i] = 2L * place.applyAsInt((int) (triples[i] / 2));
        }
      }
    }
    return all;
  }
}
