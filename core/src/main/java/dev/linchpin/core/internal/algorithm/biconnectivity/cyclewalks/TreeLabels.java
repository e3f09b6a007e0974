package dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Which tree of the forest each vertex is in, so that no walk has to reach a root to learn that
 * there is no cycle. Joining and parting trees relabel the smaller one. A lone vertex needs no
 * label.
 */
final class TreeLabels {
  private final Graph graph;
  private final LinkedForest forest;
  private final WorkBudget budget;
  private final IntArrayList sizes = new IntArrayList();
  private final IntArrayList roots = new IntArrayList();
  private final IntArrayList freeLabels = new IntArrayList();
  private int[] labels = {};

  TreeLabels(Graph graph, LinkedForest forest, WorkBudget budget) {
    this.graph = graph;
    this.forest = forest;
    this.budget = budget;
  }

  void grow(int capacity) {
    labels = Scratch.grow(labels, capacity, NONE);
  }

  void clear() {
    Arrays.fill(labels, NONE);
    Scratch.clear(sizes);
    Scratch.clear(roots);
    Scratch.clear(freeLabels);
  }

  boolean together(int u, int v) {
    return labels[u] == labels[v] && labels[u] != NONE;
  }

  int size(int vertex) {
    return labels[vertex] == NONE ? 1 : sizes.getInt(labels[vertex]);
  }

  int root(int vertex) {
    return labels[vertex] == NONE ? vertex : roots.getInt(labels[vertex]);
  }

  /** Records a tree whose vertices, the root first, lie from {@code from} up to {@code to}. */
  void add(int[] vertices, int from, int to) {
    int label = to - from == 1 ? NONE : newLabel(vertices[from], to - from);
    for (int i = from; i < to; i++) {
      labels[vertices[i]] = label;
    }
  }

  /** Call just before the first vertex's tree is hung below the second vertex. */
  void join(int hung, int below) {
    if (labels[below] == NONE) {
      labels[below] = newLabel(below, 1);
    }
    int label = labels[below];
    sizes.set(label, sizes.getInt(label) + size(hung));
    if (labels[hung] == NONE) {
      labels[hung] = label;
      return;
    }
    IntArrayList vertices = new IntArrayList();
    collect(root(hung), Long.MAX_VALUE, vertices);
    freeLabels.add(labels[hung]);
    for (int i = 0; i < vertices.size(); i++) {
      labels[vertices.getInt(i)] = label;
    }
  }

  /** Call for each new root once all trees have been cut. */
  void part(int newRoot) {
    int label = labels[newRoot];
    int oldRoot = roots.getInt(label);
    IntArrayList smaller = new IntArrayList();
    for (long limit = 16; !collect(newRoot, limit, smaller); limit *= 4) {
      // The old root's side is nearly always the larger, so it gets the lesser share of the effort.
      if (collect(oldRoot, limit / 4, smaller)) {
        roots.set(label, newRoot);
        break;
      }
    }
    sizes.set(label, sizes.getInt(label) - smaller.size());
    add(smaller.elements(), 0, smaller.size());
  }

  long estimatedBytes() {
    return 4L * labels.length + 12L * sizes.size();
  }

  /** Lists a tree, unless that takes more steps than the limit. */
  private boolean collect(int root, long limit, IntArrayList vertices) {
    Adjacency rows = graph.links();
    vertices.clear();
    vertices.add(root);
    long steps = 0;
    for (int i = 0; i < vertices.size(); i++) {
      int vertex = vertices.getInt(i);
      int degree = rows.degree(vertex);
      steps += degree;
      if (steps > limit) {
        return false;
      }
      budget.spend(degree);
      int[] row = rows.row(vertex);
      int offset = rows.offset(vertex);
      for (int at = 0; at < degree; at++) {
        if (forest.parent(row[offset + at]) == vertex) {
          vertices.add(row[offset + at]);
        }
      }
    }
    return true;
  }

  private int newLabel(int root, int size) {
    if (freeLabels.isEmpty()) {
      freeLabels.add(sizes.size());
      sizes.add(0);
      roots.add(0);
    }
    int label = freeLabels.popInt();
    sizes.set(label, size);
    roots.set(label, root);
    return label;
  }
}
