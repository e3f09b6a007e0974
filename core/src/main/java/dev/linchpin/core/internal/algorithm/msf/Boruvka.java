package dev.linchpin.core.internal.algorithm.msf;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.VertexIds;
import dev.linchpin.core.internal.analysis.StructureContext;
import java.util.Arrays;

/**
 * The minimum spanning forest by Boruvka's rounds, in which every tree takes its lightest link out.
 *
 * <p>It reads the rows in place and in parallel, so it needs no sorted copy of the links. One tree,
 * which should be or become the largest, stays passive and lets the others come to it; its rows are
 * not read. O(m log n) time, and 24 bytes a vertex while it runs.
 */
final class Boruvka {
  private static final int NONE = -1;
  private static final int VERTICES_PER_SLICE = 4096;

  private final VertexIds ids;
  private final Adjacency links;
  private final StructureContext context;
  private final EdgeList found = new EdgeList(true);

  // A union-find in which parents are smaller; between rounds every vertex points at its root.
  private final int[] trees;

  // The vertices that may still have a link out of their tree, and each one's lightest such link.
  private int[] active = {};
  private int[] exits = {};
  private double[] exitWeights = {};
  private int activeCount;

  Boruvka(StructureContext context) {
    this.context = context;
    this.ids = context.graph().vertices();
    this.links = context.graph().links();
    trees = new int[ids.limit()];
    Arrays.setAll(trees, vertex -> vertex);
  }

  /** The whole forest. Call this or {@link #missingFrom}, once. */
  EdgeList forest() {
    int hub = 0;
    for (int vertex = 1; vertex < trees.length; vertex++) {
      hub = links.degree(vertex) > links.degree(hub) ? vertex : hub;
    }
    return run(hub);
  }

  /** The rest of the forest, given a part of it. */
  EdgeList missingFrom(ForestEdges part) {
    for (int edge = 0; edge < part.limit(); edge++) {
      if (part.isPresent(edge)) {
        join(part.source(edge), part.target(edge));
      }
    }
    flatten();
    // A vote that finds the tree with most of the vertices, if there is one.
    int largest = 0;
    for (int vertex = 0, lead = 0; vertex < trees.length; vertex++) {
      largest = lead == 0 ? trees[vertex] : largest;
      lead += trees[vertex] == largest ? 1 : -1;
    }
    return run(largest);
  }

  private EdgeList run(int passive) {
    activateAllBut(passive);
    // By tree, one more than the index of its active vertex with the lightest exit.
    int[] leaders = new int[trees.length];
    while (activeCount > 0) {
      int passiveTree = trees[passive];
      context.forEachRange(
          activeCount,
          VERTICES_PER_SLICE,
          (worker, from, to) -> {
            for (int i = from; i < to; i++) {
              findExit(i, passiveTree);
            }
          });
      retireThoseWithoutExit();
      joinTrees(leaders);
    }
    return found;
  }

  private void activateAllBut(int passive) {
    int count = 0;
    for (int tree : trees) {
      count += tree == trees[passive] ? 0 : 1;
    }
    active = new int[count];
    for (int vertex = 0; vertex < trees.length; vertex++) {
      if (trees[vertex] != trees[passive]) {
        active[activeCount++] = vertex;
      }
    }
    exits = active.clone();
    exitWeights = new double[count];
  }

  private void findExit(int index, int passiveTree) {
    int vertex = active[index];
    int tree = trees[vertex];
    if (tree == passiveTree) {
      exits[index] = NONE;
    } else if (trees[exits[index]] == tree) {
      int[] row = links.row(vertex);
      int offset = links.offset(vertex);
      double[] weights = links.weights(vertex);
      int exit = NONE;
      double lightest = Double.POSITIVE_INFINITY;
      for (int i = 0, degree = links.degree(vertex); i < degree; i++) {
        if ((exit == NONE || weights[offset + i] <= lightest)
            && trees[row[offset + i]] != tree
            && (weights[offset + i] < lightest || ids.compare(row[offset + i], exit) < 0)) {
          exit = row[offset + i];
          lightest = weights[offset + i];
        }
      }
      exits[index] = exit;
      exitWeights[index] = lightest;
    }
  }

  private void retireThoseWithoutExit() {
    int kept = 0;
    for (int i = 0; i < activeCount; i++) {
      if (exits[i] != NONE) {
        active[kept] = active[i];
        exits[kept] = exits[i];
        exitWeights[kept++] = exitWeights[i];
      }
    }
    activeCount = kept;
  }

  private void joinTrees(int[] leaders) {
    int first = found.size();
    for (int i = 0; i < activeCount; i++) {
      int leader = leaders[trees[active[i]]] - 1;
      if (leader == NONE || hasLighterExit(i, leader)) {
        leaders[trees[active[i]]] = i + 1;
      }
    }
    for (int i = 0; i < activeCount; i++) {
      int tree = trees[active[i]];
      if (leaders[tree] == i + 1) {
        leaders[tree] = 0;
        // Of two trees that chose the same link, the first leaves it to the second.
        int other = leaders[trees[exits[i]]] - 1;
        if (other == NONE || active[other] != exits[i] || exits[other] != active[i]) {
          found.add(active[i], exits[i], exitWeights[i]);
        }
      }
    }
    for (int i = first; i < found.size(); i++) {
      join(found.source(i), found.target(i));
    }
    if (found.size() > first) {
      flatten();
    }
  }

  private boolean hasLighterExit(int i, int k) {
    return LinkOrder.compare(
            ids, active[i], exits[i], exitWeights[i], active[k], exits[k], exitWeights[k])
        < 0;
  }

  private void join(int u, int v) {
    int first = find(u);
    int second = find(v);
    trees[Math.max(first, second)] = Math.min(first, second);
  }

  private int find(int vertex) {
    while (trees[vertex] != vertex) {
      trees[vertex] = trees[trees[vertex]];
      vertex = trees[vertex];
    }
    return vertex;
  }

  private void flatten() {
    for (int vertex = 0; vertex < trees.length; vertex++) {
      trees[vertex] = trees[trees[vertex]];
    }
  }
}
