package dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.analysis.StructureContext;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Adds the fundamental cycles of a batch of non-tree edges to the counts, or takes them away.
 *
 * <p>Threads walk the cycles, which is where the cache misses are, and only note what they pass;
 * one thread then changes the counts, so there are no locks. A walk that has not closed after a few
 * dozen steps is given up, and such cycles are counted together as a {@link CycleUnion}.
 */
final class CycleCounter {
  /** What a short cycle costs, in the steps of a {@link WorkBudget}. */
  static final int STEPS_A_CYCLE = 12;

  private static final int LONGEST_CLIMB = 24;
  private static final int GRAIN = 256;
  private static final int EDGES_A_ROUND = 1 << 15;
  private static final int STEPS_A_UNION_VERTEX = 4;

  private final CycleForest forest;
  private final CycleUnion union;
  private final WorkBudget budget;
  private final StructureContext context;

  CycleCounter(CycleWalkState state) {
    forest = state.forest();
    union = new CycleUnion(forest, state.marks());
    budget = state.budget();
    context = state.context();
  }

  void add(EdgeList edges) {
    count(edges, 1, new int[edges.size()]);
  }

  /** Returns the length that each cycle had. */
  int[] remove(EdgeList edges) {
    int[] lengths = new int[edges.size()];
    count(edges, -1, lengths);
    return lengths;
  }

  private void count(EdgeList edges, int sign, int[] lengths) {
    int grain = context.tuning().grain(GRAIN);
    IntArrayList tooLong = new IntArrayList();
    for (int done = 0; done < edges.size(); done += EDGES_A_ROUND) {
      int first = done;
      int count = Math.min(EDGES_A_ROUND, edges.size() - done);
      Slice[] slices = new Slice[(count - 1) / grain + 1];
      context.forEachRange(
          count,
          GRAIN,
          (worker, from, to) ->
              slices[from / grain] = new Slice(edges, first + from, first + to, lengths));
      for (Slice slice : slices) {
        if (slice != null) {
          slice.apply(sign);
          tooLong.addAll(slice.tooLong);
        }
      }
    }
    budget.spend((long) STEPS_A_CYCLE * edges.size());
    if (!tooLong.isEmpty()) {
      countAsUnion(edges, tooLong, sign, lengths);
    }
  }

  private void countAsUnion(EdgeList edges, IntArrayList chosen, int sign, int[] lengths) {
    for (int i = 0; i < chosen.size(); i++) {
      union.cover(edges.source(chosen.getInt(i)), edges.target(chosen.getInt(i)));
    }
    HeavyPaths paths = union.toHeavyPaths();
    int[] bases = paths.count(union.ends(), chosen.size(), sign, forest, context);
    paths.finish(forest);
    for (int i = 0; i < chosen.size(); i++) {
      lengths[chosen.getInt(i)] = paths.length(union.ends(), bases, i);
    }
    budget.spend((long) STEPS_A_UNION_VERTEX * union.size() + (long) STEPS_A_CYCLE * chosen.size());
    union.clear();
  }

  /** What one thread found on the cycles of a run of edges. */
  private final class Slice {
    private final int[] left = new int[LONGEST_CLIMB + 1];
    private final int[] right = new int[LONGEST_CLIMB + 1];
    private final IntArrayList safe;
    private final IntArrayList bases;
    private final IntArrayList tooLong = new IntArrayList();

    Slice(EdgeList edges, int from, int to, int[] lengths) {
      safe = new IntArrayList(8 * Math.min(to - from, Scratch.KEPT));
      bases = new IntArrayList(2 * (to - from));
      for (int edge = from; edge < to; edge++) {
        lengths[edge] = walk(edges.source(edge), edges.target(edge));
        if (lengths[edge] == 0) {
          tooLong.add(edge);
        }
      }
    }

    void apply(int sign) {
      for (int i = 0; i < safe.size(); i++) {
        forest.addSafeness(safe.getInt(i), sign);
      }
      for (int i = 0; i < bases.size(); i += 2) {
        forest.addBaseEdge(bases.getInt(i), bases.getInt(i + 1), sign);
      }
    }

    /**
     * Climbs from both ends in turn until one meets the other's trail, and returns the cycle's
     * length, or 0 if it is too long. A 64-bit filter of each trail saves searching it.
     */
    private int walk(int u, int v) {
      left[0] = u;
      right[0] = v;
      int leftTop = 0;
      int rightTop = 0;
      long leftFilter = bit(u);
      long rightFilter = bit(v);
      for (int step = 0; step < LONGEST_CLIMB; step++) {
        int a = forest.parent(left[leftTop]);
        int b = forest.parent(right[rightTop]);
        if (a != NONE) {
          left[++leftTop] = a;
          leftFilter |= bit(a);
          int met = (rightFilter & bit(a)) == 0 ? NONE : indexOf(a, right, rightTop);
          if (met != NONE) {
            return note(leftTop, met);
          }
        }
        if (b != NONE) {
          right[++rightTop] = b;
          rightFilter |= bit(b);
          int met = (leftFilter & bit(b)) == 0 ? NONE : indexOf(b, left, leftTop);
          if (met != NONE) {
            return note(met, rightTop);
          }
        }
      }
      return 0;
    }

    private int note(int leftLength, int rightLength) {
      for (int i = 0; i < leftLength - 1; i++) {
        safe.add(left[i]);
      }
      for (int i = 0; i < rightLength - 1; i++) {
        safe.add(right[i]);
      }
      if (leftLength > 0 && rightLength > 0) {
        bases.add(left[leftLength - 1]);
        bases.add(right[rightLength - 1]);
      }
      return leftLength + rightLength;
    }
  }

  private static long bit(int vertex) {
    return 1L << ((vertex * 0x9E3779B9) >>> 26);
  }

  private static int indexOf(int vertex, int[] trail, int top) {
    int index = top;
    while (index >= 0 && trail[index] != vertex) {
      index--;
    }
    return index;
  }
}
