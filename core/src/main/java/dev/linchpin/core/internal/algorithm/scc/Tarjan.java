package dev.linchpin.core.internal.algorithm.scc;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.groups.Partition;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * One run of Tarjan's algorithm, without recursion, over some of the vertices. It takes time linear
 * in them and their edges. The components found are numbered in topological order.
 */
final class Tarjan {
  private static final int OUTSIDE = 0;
  private static final int UNVISITED = -1;

  // A frame holds a vertex, the next position in its row, and its visiting number.
  private static final int FRAME = 3;

  private final Adjacency successors;
  private final int[] lows;
  private final @Nullable Partition within;
  private final IntArrayList frames = new IntArrayList();
  private final IntArrayList open = new IntArrayList();
  private final IntArrayList members;
  private final IntArrayList bounds = IntArrayList.of(0);
  private int visited;

  /**
   * Finds the components among {@code vertices}, which may repeat.
   *
   * @param lows work space by vertex, all zero before and after
   * @param within if given, edges between its groups are ignored
   */
  Tarjan(Adjacency successors, IntArrayList vertices, int[] lows, @Nullable Partition within) {
    this.successors = successors;
    this.lows = lows;
    this.within = within;
    this.members = new IntArrayList(vertices.size());
    for (int i = 0; i < vertices.size(); i++) {
      lows[vertices.getInt(i)] = UNVISITED;
    }
    for (int i = 0; i < vertices.size(); i++) {
      if (lows[vertices.getInt(i)] == UNVISITED) {
        enter(vertices.getInt(i));
        while (!frames.isEmpty()) {
          advance();
        }
      }
    }
  }

  int count() {
    return bounds.size() - 1;
  }

  /** A component's vertices lie here from {@link #start} up to {@link #end}. */
  int[] members() {
    return members.elements();
  }

  int start(int component) {
    return bounds.getInt(count() - component - 1);
  }

  int end(int component) {
    return bounds.getInt(count() - component);
  }

  private void enter(int vertex) {
    lows[vertex] = ++visited;
    open.add(vertex);
    frames.add(vertex);
    frames.add(0);
    frames.add(visited);
  }

  /** Takes the top frame to its next unvisited successor, or to its end. */
  private void advance() {
    int[] stack = frames.elements();
    int top = frames.size() - FRAME;
    int vertex = stack[top];
    int[] row = successors.row(vertex);
    int offset = successors.offset(vertex);
    int low = lows[vertex];
    for (int i = stack[top + 1], degree = successors.degree(vertex); i < degree; i++) {
      int reached = lows[row[offset + i]];
      if (reached == OUTSIDE
          || (within != null && within.groupOf(row[offset + i]) != within.groupOf(vertex))) {
        continue;
      }
      if (reached == UNVISITED) {
        // The edge is read again on return, which brings the child's low number back.
        stack[top + 1] = i;
        lows[vertex] = low;
        enter(row[offset + i]);
        return;
      }
      low = Math.min(low, reached);
    }
    lows[vertex] = low;
    if (low == stack[top + 2]) {
      closeComponent(vertex);
    }
    frames.size(top);
  }

  private void closeComponent(int root) {
    int member;
    do {
      member = open.popInt();
      lows[member] = OUTSIDE;
      members.add(member);
    } while (member != root);
    bounds.add(members.size());
  }
}
