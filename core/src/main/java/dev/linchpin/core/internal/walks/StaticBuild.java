package dev.linchpin.core.internal.walks;

import static dev.linchpin.core.internal.block.BlockForest.NONE;

import dev.linchpin.core.internal.block.BlockForest;
import dev.linchpin.core.internal.graph.Adjacency;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * The paper's static algorithm: a breadth-first forest, with all other edges inserted as one batch.
 * O(n + m log n) time however long the cycles are, and 40 bytes a vertex while it runs.
 *
 * <p>Each root is its component's first vertex of highest degree, and each parent the first one a
 * level up, so the forest does not depend on the order of the rows.
 */
final class StaticBuild {
  private static final int EDGES_A_ROUND = 1 << 16;

  private final Context context;
  private final Adjacency rows;
  private final LinkedForest forest;
  private final Marks marks;
  private final int[] order;
  private final int[] above;
  private int placed;

  StaticBuild(Context context) {
    this.context = context;
    rows = context.graph().links();
    forest = context.forest();
    marks = context.marks();
    order = new int[context.graph().vertices().limit()];
    above = new int[order.length];
  }

  void run() {
    forest.clear();
    context.trees().clear();
    // Until the cycles are counted, a vertex's mark is its place in the order.
    for (int root : byFallingDegree()) {
      if (marks.get(root) == Marks.UNMARKED) {
        growTree(root);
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

  private void growTree(int root) {
    int first = placed;
    place(root, NONE);
    for (int place = first, nextLevel = placed; place < placed; place++) {
      nextLevel = place == nextLevel ? placed : nextLevel;
      int vertex = order[place];
      int[] row = rows.neighbors(vertex);
      for (int at = 0, degree = rows.degree(vertex); at < degree; at++) {
        int found = marks.get(row[at]);
        if (found == Marks.UNMARKED) {
          place(row[at], place);
        } else if (found >= nextLevel && vertex < order[above[found]]) {
          above[found] = place;
        }
      }
    }
    context.trees().add(order, first, placed);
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
      int[] row = rows.neighbors(vertex);
      for (int at = 0, degree = rows.degree(vertex); at < degree; at++) {
        if (row[at] > vertex) {
          ends.add(marks.get(vertex));
          ends.add(marks.get(row[at]));
        }
      }
      if (ends.size() >= 2 * EDGES_A_ROUND || vertex == order.length - 1) {
        int edges = ends.size() / 2;
        paths.count(ends.elements(), edges, 1, forest, context.workers(), context.tuning());
        ends.clear();
      }
    }
    paths.finish(forest);
  }

  private void labelBlocks() {
    LinkSearch search = new LinkSearch(forest);
    for (int vertex : order) {
      if (forest.parent(vertex) == NONE) {
        context.blocks().setParent(vertex, NONE);
      } else if (marks.get(vertex) == Marks.UNMARKED) {
        search.start(vertex);
        marks.set(vertex, 0);
        for (int next = search.next(); next != NONE; next = search.next()) {
          if (marks.get(next) == Marks.UNMARKED) {
            marks.set(next, 0);
            search.reached().add(next);
          }
        }
        label(search.reached(), forest.parent(vertex));
      }
    }
  }

  /** Keeps a label whose members are mostly in this block, so that few vertices move. */
  private void label(IntArrayList members, int head) {
    BlockForest blocks = context.blocks();
    int block = NONE;
    for (int i = 0, lead = 0; i < members.size(); i++) {
      int label = blocks.parent(members.getInt(i));
      block = lead == 0 ? label : block;
      lead += label == block ? 1 : -1;
    }
    int inside = 0;
    for (int i = 0; i < members.size(); i++) {
      inside += blocks.parent(members.getInt(i)) == block ? 1 : 0;
    }
    if (block == NONE || inside <= blocks.members().size(block) / 2) {
      block = blocks.newBlock(head);
    }
    blocks.setHead(block, head);
    for (int i = 0; i < members.size(); i++) {
      blocks.setParent(members.getInt(i), block);
    }
  }
}
