package dev.linchpin.core.internal.forest;

import dev.linchpin.core.internal.Tuning;
import dev.linchpin.core.internal.Workers;
import dev.linchpin.core.internal.graph.Adjacency;
import dev.linchpin.core.internal.graph.EdgeList;
import dev.linchpin.core.internal.graph.Graph;
import dev.linchpin.core.internal.graph.VertexIds;
import java.util.Arrays;

/**
 * The minimum spanning forest from scratch, by Boruvka's rounds: every tree takes its lightest link
 * out. It reads the rows in place and in parallel, so it needs no sorted copy of the links. O(m log
 * n) time, and 24 bytes a vertex while it runs.
 */
final class Boruvka {
  private static final int NONE = -1;
  private static final int VERTICES_PER_SLICE = 4096;

  private final VertexIds ids;
  private final Adjacency links;
  private final EdgeList forest = new EdgeList(true);

  // A union-find, in which every vertex points straight at its root between rounds.
  private final int[] trees;

  // Each vertex's lightest link out of its tree, and each tree's vertex with the lightest of those.
  private final int[] exits;
  private final double[] exitWeights;
  private final int[] leaders;

  // The vertices that may still have a link out.
  private final int[] active;
  private int activeCount;

  private Boruvka(Graph graph) {
    ids = graph.vertices();
    links = graph.links();
    activeCount = ids.limit();
    trees = new int[activeCount];
    Arrays.setAll(trees, vertex -> vertex);
    active = trees.clone();
    exits = trees.clone();
    exitWeights = new double[activeCount];
    leaders = new int[activeCount];
    Arrays.fill(leaders, NONE);
  }

  static EdgeList forestOf(Graph graph, Workers workers, Tuning tuning) {
    Boruvka run = new Boruvka(graph);
    while (run.activeCount > 0) {
      workers.forEachRange(
          run.activeCount,
          tuning.grain(VERTICES_PER_SLICE),
          (worker, from, to) -> {
            for (int i = from; i < to; i++) {
              run.findExit(run.active[i]);
            }
          });
      run.chooseLeaders();
      run.joinTrees();
    }
    return run.forest;
  }

  private void findExit(int vertex) {
    int tree = trees[vertex];
    if (trees[exits[vertex]] != tree) {
      return;
    }
    int[] row = links.neighbors(vertex);
    double[] weights = links.weights(vertex);
    int exit = NONE;
    double lightest = Double.POSITIVE_INFINITY;
    for (int i = 0, degree = links.degree(vertex); i < degree; i++) {
      if (weights[i] <= lightest
          && trees[row[i]] != tree
          && (weights[i] < lightest || ids.compare(row[i], exit) < 0)) {
        exit = row[i];
        lightest = weights[i];
      }
    }
    exits[vertex] = exit;
    exitWeights[vertex] = lightest;
  }

  /** Also retires the vertices that have no exit. */
  private void chooseLeaders() {
    int kept = 0;
    for (int i = 0; i < activeCount; i++) {
      int vertex = active[i];
      if (exits[vertex] != NONE) {
        active[kept++] = vertex;
        int leader = leaders[trees[vertex]];
        if (leader == NONE || hasLighterExit(vertex, leader)) {
          leaders[trees[vertex]] = vertex;
        }
      }
    }
    activeCount = kept;
  }

  private boolean hasLighterExit(int u, int v) {
    return LinkOrder.compare(ids, u, exits[u], exitWeights[u], v, exits[v], exitWeights[v]) < 0;
  }

  private void joinTrees() {
    for (int tree = 0; tree < leaders.length; tree++) {
      int leader = leaders[tree];
      if (leader != NONE) {
        leaders[tree] = NONE;
        int from = find(leader);
        int to = find(exits[leader]);
        if (from != to) {
          trees[from] = to;
          forest.add(leader, exits[leader], exitWeights[leader]);
        }
      }
    }
    for (int vertex = 0; vertex < trees.length; vertex++) {
      trees[vertex] = find(vertex);
    }
  }

  private int find(int vertex) {
    while (trees[vertex] != vertex) {
      trees[vertex] = trees[trees[vertex]];
      vertex = trees[vertex];
    }
    return vertex;
  }
}
