package dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * The paper's static algorithm: a breadth-first forest, with all other edges inserted as one batch.
 * O(n + m log n) time however long the cycles are, and 40 bytes a vertex while it runs.
 *
 * <p>A deleted tree edge costs the mean depth, so the root matters. It is the component's first
 * vertex of highest degree; or, where that gives a deep tree, the middle of a long shortest path.
 * Each parent is the first vertex a level up, so the forest does not depend on the rows' order.
 */
final class StaticBuild {
  private static final int EDGES_A_ROUND = 1 << 16;
  private static final int DEEPEST_FROM_A_HUB = 32;

  private final CycleWalkState state;
  private final Adjacency rows;
  private final CycleForest forest;
  private final VertexMarks marks;
  private final int[] order;
  private final int[] above;
  private int placed;
  private int lastLevel;

  StaticBuild(CycleWalkState state) {
    this.state = state;
    rows = state.context().graph().links();
    forest = state.forest();
    marks = state.marks();
    order = new int[state.context().graph().vertices().limit()];
    above = new int[order.length];
  }

  void run() {
    forest.clear();

    // Until the cycles are counted, a vertex's mark is its place in the order.
    for (int root : byFallingDegree()) {
      if (marks.get(root) == VertexMarks.UNMARKED) {
        growTreeAround(root);
      }
    }
    for (int place = 0; place < placed; place++) {
      forest.setParent(order[place], above[place] == NONE ? NONE : order[above[place]]);
    }
    countCycles();
    marks.clearAll();
    labelBlocks();
    marks.clearAll();
  }

  private int[] byFallingDegree() {
    int highest = 0;
    for (int vertex = 0; vertex < order.length; vertex++) {
      highest = Math.max(highest, rows.degree(vertex));
    }
    int[] starts = new int[highest + 2];
    for (int vertex = 0; vertex < order.length; vertex++) {
      starts[highest - rows.degree(vertex) + 1]++;
    }
    for (int rank = 1; rank < starts.length; rank++) {
      starts[rank] += starts[rank - 1];
    }
    int[] sorted = new int[order.length];
    for (int vertex = 0; vertex < order.length; vertex++) {
      sorted[starts[highest - rows.degree(vertex)]++] = vertex;
    }
    return sorted;
  }

  private void growTreeAround(int hub) {
    int first = placed;
    growTree(hub);
    if (depthOfLast() > DEEPEST_FROM_A_HUB) {
      regrowTree(first, farthest());
      int middle = marks.get(farthest());
      for (int steps = depthOfLast() / 2; steps > 0; steps--) {
        middle = above[middle];
      }
      regrowTree(first, order[middle]);
    }
    if (state.context().graph().vertices().isPresent(hub)) {
      state.components().setHead(state.components().regroup(order, first, placed), order[first]);
    }
  }

  private int depthOfLast() {
    int depth = 0;
    for (int place = placed - 1; above[place] != NONE; place = above[place]) {
      depth++;
    }
    return depth;
  }

  /** The first vertex of the latest tree's last level. */
  private int farthest() {
    int first = order[placed - 1];
    for (int place = lastLevel; place < placed; place++) {
      first = Math.min(first, order[place]);
    }
    return first;
  }

  private void regrowTree(int first, int root) {
    while (placed > first) {
      marks.set(order[--placed], VertexMarks.UNMARKED);
    }
    growTree(root);
  }

  private void growTree(int root) {
    lastLevel = placed;
    place(root, NONE);
    for (int place = lastLevel, nextLevel = placed; place < placed; place++) {
      if (place == nextLevel) {
        lastLevel = place;
        nextLevel = placed;
      }
      int vertex = order[place];
      int[] row = rows.row(vertex);
      int offset = rows.offset(vertex);
      for (int at = 0, degree = rows.degree(vertex); at < degree; at++) {
        int found = marks.get(row[offset + at]);
        if (found == VertexMarks.UNMARKED) {
          place(row[offset + at], place);
        } else if (found >= nextLevel && vertex < order[above[found]]) {
          above[found] = place;
        }
      }
    }
  }

  private void place(int vertex, int parentPlace) {
    marks.set(vertex, placed);
    order[placed] = vertex;
    above[placed++] = parentPlace;
  }

  private void countCycles() {
    HeavyPaths paths = new HeavyPaths(order, above, placed);
    IntArrayList ends = new IntArrayList();
    for (int vertex = 0; vertex < order.length; vertex++) {
      int[] row = rows.row(vertex);
      int offset = rows.offset(vertex);
      for (int at = 0, degree = rows.degree(vertex); at < degree; at++) {
        if (row[offset + at] > vertex) {
          ends.add(marks.get(vertex));
          ends.add(marks.get(row[offset + at]));
        }
      }
      if (ends.size() >= 2 * EDGES_A_ROUND || vertex == order.length - 1) {
        int edges = ends.size() / 2;
        paths.count(ends.elements(), edges, 1, forest, state.context());
        ends.clear();
      }
    }
    paths.finish(forest);
  }

  private void labelBlocks() {
    LinkSearch search = new LinkSearch(forest);
    for (int vertex : order) {
      if (forest.parent(vertex) == NONE) {
        state.blocks().setParent(vertex, NONE);
      } else if (marks.get(vertex) == VertexMarks.UNMARKED) {
        search.start(vertex);
        marks.set(vertex, 0);
        for (int next = search.next(); next != NONE; next = search.next()) {
          if (marks.get(next) == VertexMarks.UNMARKED) {
            marks.set(next, 0);
            search.reached.add(next);
          }
        }
        label(search.reached, forest.parent(vertex));
      }
    }
  }

  private void label(IntArrayList members, int head) {
    BlockForest blocks = state.blocks();
    int kept = blocks.members().majorityGroup(members.elements(), 0, members.size());
    int block = kept == NONE ? blocks.newBlock(head) : kept;
    blocks.setHead(block, head);
    members.forEach((int member) -> blocks.setParent(member, block));
  }
}
