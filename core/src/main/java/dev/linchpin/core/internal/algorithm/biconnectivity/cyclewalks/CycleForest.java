package dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * A rooted forest, and how many fundamental cycles link each two of its edges.
 *
 * <p>A link whose count falls to zero is <em>unsupported</em>: it still joins its ends until it is
 * {@linkplain #drop dropped}. So one that comes back within the window costs nothing, and those
 * that do not can be taken out one at a time, each splitting a block in two at most.
 */
final class CycleForest {
  // A vertex linked to its parent is in that parent's doubly linked list.
  private static final int STRIDE = 3;
  private static final int FIRST = 0;
  private static final int NEXT = 1;
  private static final int PREVIOUS = 2;
  private static final int UNLISTED = -2;

  final BaseEdges baseEdges = new BaseEdges();

  /** The two ends of each new link; of a parent and a child, the child comes first. */
  final IntArrayList appeared = new IntArrayList();

  /** The two ends of each link that lost its last cycle, with repeats; some may have come back. */
  final IntArrayList unsupported = new IntArrayList();

  private int[] parents = {};

  /** The cycles that run through both a vertex's edge and its parent's. */
  int[] safeness = {};

  private int[] lists = {};
  private boolean watching;

  int capacity() {
    return parents.length;
  }

  void grow(int capacity) {
    int before = parents.length;
    parents = Arrays.copyOf(parents, capacity);
    safeness = Arrays.copyOf(safeness, capacity);
    lists = Arrays.copyOf(lists, STRIDE * capacity);
    baseEdges.grow(capacity);
    reset(before);
  }

  /** Makes every vertex a root. */
  void clear() {
    reset(0);
    baseEdges.clear();
    forgetChanges();
  }

  int parent(int vertex) {
    return parents[vertex];
  }

  boolean isLinkedToParent(int vertex) {
    return lists[STRIDE * vertex + PREVIOUS] != UNLISTED;
  }

  int firstLinkedChild(int vertex) {
    return lists[STRIDE * vertex + FIRST];
  }

  int nextLinkedChild(int child) {
    return lists[STRIDE * child + NEXT];
  }

  /** Starts to note new links in {@link #appeared}, until {@link #forgetChanges}. */
  void watch() {
    watching = true;
  }

  void forgetChanges() {
    watching = false;
    Scratch.clear(appeared);
    Scratch.clear(unsupported);
  }

  void addSafeness(int vertex, int cycles) {
    int before = safeness[vertex];
    safeness[vertex] = before + cycles;
    if (before + cycles == 0) {
      note(unsupported, vertex, parents[vertex]);
    } else if (before == 0 && !isLinkedToParent(vertex)) {
      list(vertex);
      if (watching) {
        note(appeared, vertex, parents[vertex]);
      }
    }
  }

  void addBaseEdge(int a, int b, int cycles) {
    int before = baseEdges.add(a, b, cycles);
    if (Math.max(before, 0) + cycles == 0) {
      note(unsupported, a, b);
    } else if (before == BaseEdges.ABSENT && watching) {
      note(appeared, a, b);
    }
  }

  /** Removes what is unsupported between two vertices, and says whether there was anything. */
  boolean drop(int a, int b) {
    if (parents[a] == b && safeness[a] == 0 && isLinkedToParent(a)) {
      unlist(a);
      return true;
    }
    if (baseEdges.weight(a, b) == 0) {
      baseEdges.remove(a, b);
      return true;
    }
    return false;
  }

  /** Drops all unsupported links, where that is known to split nothing. */
  void dropAll() {
    for (int i = 0; i < unsupported.size(); i += 2) {
      drop(unsupported.getInt(i), unsupported.getInt(i + 1));
    }
    Scratch.clear(unsupported);
  }

  /**
   * Moves a vertex that is not safe. An unsupported link to its old parent is kept as a base edge.
   */
  void setParent(int vertex, int parent) {
    if (isLinkedToParent(vertex)) {
      unlist(vertex);
      addBaseEdge(vertex, parents[vertex], 0);
    }
    parents[vertex] = parent;
  }

  /** The vertices from this one up to its root. */
  IntArrayList pathToRoot(int vertex) {
    IntArrayList path = new IntArrayList();
    for (int at = vertex; at != NONE; at = parents[at]) {
      path.add(at);
    }
    return path;
  }

  /** Makes the first vertex of a {@link #pathToRoot} the root, and returns the steps it took. */
  long reverse(IntArrayList path) {
    long steps = 0;
    for (int i = path.size() - 2; i >= 0; i--) {
      steps += promote(path.getInt(i));
    }
    return steps;
  }

  /**
   * Swaps a root with its child. The cycles stay the same, but those that went up through the edge
   * between them now turn at the child, and those that turned at the old root now go up through it.
   */
  private int promote(int child) {
    int root = parents[child];
    int steps = 1 + baseEdges.slots(child);
    for (int below = firstLinkedChild(child); below != NONE; below = nextLinkedChild(below)) {
      int cycles = safeness[below];
      if (cycles > 0) {
        addSafeness(below, -cycles);
        addBaseEdge(below, root, cycles);
      }
      steps++;
    }
    for (int slot = 0; slot < baseEdges.slots(child); slot++) {
      int sibling = baseEdges.partner(child, slot);
      int cycles = sibling == BaseEdges.ABSENT ? 0 : baseEdges.weight(child, sibling);
      if (cycles > 0) {
        addBaseEdge(child, sibling, -cycles);
        addSafeness(sibling, cycles);
      }
    }
    setParent(child, NONE);
    setParent(root, child);
    return steps;
  }

  private void list(int child) {
    int next = firstLinkedChild(parents[child]);
    lists[STRIDE * child + NEXT] = next;
    lists[STRIDE * child + PREVIOUS] = NONE;
    lists[STRIDE * parents[child] + FIRST] = child;
    if (next != NONE) {
      lists[STRIDE * next + PREVIOUS] = child;
    }
  }

  private void unlist(int child) {
    int next = nextLinkedChild(child);
    int previous = lists[STRIDE * child + PREVIOUS];
    lists[previous == NONE ? STRIDE * parents[child] + FIRST : STRIDE * previous + NEXT] = next;
    if (next != NONE) {
      lists[STRIDE * next + PREVIOUS] = previous;
    }
    lists[STRIDE * child + PREVIOUS] = UNLISTED;
  }

  private void reset(int from) {
    for (int vertex = from; vertex < parents.length; vertex++) {
      parents[vertex] = NONE;
      safeness[vertex] = 0;
      lists[STRIDE * vertex + FIRST] = NONE;
      lists[STRIDE * vertex + PREVIOUS] = UNLISTED;
    }
  }

  private static void note(IntArrayList links, int a, int b) {
    links.add(a);
    links.add(b);
  }
}
