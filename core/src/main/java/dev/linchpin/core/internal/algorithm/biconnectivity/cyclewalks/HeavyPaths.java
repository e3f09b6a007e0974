package dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.internal.analysis.StructureContext;

/**
 * Counts many cycles in a part of the forest without walking them: linear time in that part, and
 * logarithmic time a cycle.
 *
 * <p>A cycle's base vertices are found by jumping along heavy paths (Sleator and Tarjan 1983). It
 * adds one at each of its ends and takes one away at each base vertex; summing those from the
 * leaves up gives every vertex's safeness. Vertices are known by their <em>place</em> in an order
 * that has parents before children.
 */
final class HeavyPaths {
  private static final int GRAIN = 1024;

  private final int[] vertices;
  private final int[] above;
  private final int count;
  private final int[] heavyChildren;
  private final int[] depths;
  private final int[] differences;
  // Side by side for each place: the top of its heavy path, and that top's parent.
  private final int[] jumps;

  /** Takes the vertex at each place, and the place of its parent or {@code NONE}. */
  HeavyPaths(int[] vertices, int[] above, int count) {
    this.vertices = vertices;
    this.above = above;
    this.count = count;
    heavyChildren = new int[count];
    differences = new int[count];
    jumps = new int[2 * count];
    // Place 0 is a root, so 0 can mean that there is no heavy child yet.
    int[] descendants = new int[count];
    for (int place = count - 1; place > 0; place--) {
      int parent = above[place];
      if (parent != NONE) {
        descendants[parent] += descendants[place] + 1;
        int heavy = heavyChildren[parent];
        if (heavy == 0 || descendants[place] > descendants[heavy]) {
          heavyChildren[parent] = place;
        }
      }
    }
    depths = descendants;
    for (int place = 0; place < count; place++) {
      int parent = above[place];
      boolean top = parent == NONE || heavyChildren[parent] != place;
      depths[place] = parent == NONE ? 0 : depths[parent] + 1;
      jumps[2 * place] = top ? place : jumps[2 * parent];
      jumps[2 * place + 1] = top ? parent : jumps[2 * parent + 1];
    }
  }

  /**
   * Counts, {@code sign} times each, the cycles of edges given as pairs of places; a tree edge
   * counts for nothing. Returns each cycle's base vertices, as places, one of which may be the
   * vertex where it turns.
   */
  int[] count(int[] ends, int edges, int sign, CycleForest forest, StructureContext context) {
    int[] bases = new int[2 * edges];
    context.forEachRange(
        edges,
        GRAIN,
        (worker, from, to) -> {
          for (int edge = from; edge < to; edge++) {
            findBases(ends[2 * edge], ends[2 * edge + 1], bases, edge);
          }
        });
    for (int i = 0; i < 2 * edges; i++) {
      differences[ends[i]] += sign;
      differences[bases[i]] -= sign;
    }
    for (int edge = 0; edge < edges; edge++) {
      int a = bases[2 * edge];
      int b = bases[2 * edge + 1];
      if (above[a] == above[b]) {
        forest.addBaseEdge(vertices[a], vertices[b], sign);
      }
    }
    return bases;
  }

  /** The tree edges on a cycle, from what {@link #count} took and returned. */
  int length(int[] ends, int[] bases, int edge) {
    int turn = Math.max(depths[bases[2 * edge]], depths[bases[2 * edge + 1]]) - 1;
    return depths[ends[2 * edge]] + depths[ends[2 * edge + 1]] - 2 * turn;
  }

  /** Writes the safeness of all that was counted. */
  void finish(CycleForest forest) {
    for (int place = count - 1; place > 0; place--) {
      if (differences[place] != 0) {
        forest.addSafeness(vertices[place], differences[place]);
        differences[above[place]] += differences[place];
      }
    }
  }

  private void findBases(int source, int target, int[] bases, int edge) {
    int u = source;
    int v = target;
    int belowU = u;
    int belowV = v;
    for (int topU = jumps[2 * u], topV = jumps[2 * v]; topU != topV; ) {
      if (topU > topV) {
        belowU = topU;
        u = jumps[2 * u + 1];
        topU = jumps[2 * u];
      } else {
        belowV = topV;
        v = jumps[2 * v + 1];
        topV = jumps[2 * v];
      }
    }
    bases[2 * edge] = u > v ? heavyChildren[v] : belowU;
    bases[2 * edge + 1] = v > u ? heavyChildren[u] : belowV;
  }
}
