package dev.linchpin.core.internal.algorithm.scc;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.groups.Partition;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.util.function.ToIntFunction;

/**
 * Fits an edge that goes against the topological order into it, merging any cycle it closes.
 *
 * <p>This is the ordered two-way search of Haeupler, Kavitha, Mathew, Sen and Tarjan (2012). One
 * side goes forward from the edge's target, earliest group first; the other goes back from its
 * source, latest first. They take turns a few edges at a time and stop when they meet or pass, so a
 * hub or a giant component is read only as far as the other side has work to do.
 *
 * <p>Other edges against the order may be waiting their turn. The search ignores them, and every
 * edge that agrees with the order goes on agreeing.
 */
final class CycleSearch {
  private static final int AFTER_TARGET = 1;
  private static final int BEFORE_SOURCE = 2;
  private static final int ON_CYCLE = AFTER_TARGET | BEFORE_SOURCE;
  private static final int EDGES_PER_TURN = 16;

  private final Partition groups;
  private final TopologicalOrder order;
  private final byte[] marks;
  private final ToIntFunction<IntArrayList> merger;
  private final Side forward;
  private final Side backward;
  private final IntArrayList cycle = new IntArrayList();
  private final IntArrayList placed = new IntArrayList();

  /**
   * Prepares one window's searches.
   *
   * @param marks work space by group, all zero before and after each search
   * @param merger makes one group of several, and returns it
   */
  CycleSearch(
      Graph graph,
      Partition groups,
      TopologicalOrder order,
      byte[] marks,
      ToIntFunction<IntArrayList> merger) {
    this.groups = groups;
    this.order = order;
    this.marks = marks;
    this.merger = merger;
    forward = new Side(graph.successors(), 1, AFTER_TARGET);
    backward = new Side(graph.predecessors(), -1, BEFORE_SOURCE);
  }

  /** Takes an edge between two groups, the target being the earlier; returns the steps taken. */
  long fit(int source, int target) {
    forward.start(target, source);
    backward.start(source, target);
    while (forward.isOpen() && backward.isOpen() && order.precedes(forward.at(), backward.at())) {
      (forward.work <= backward.work ? forward : backward).takeTurn();
    }
    forward.markCycle();
    backward.markCycle();
    rearrange(crossing(target));
    forward.unmark();
    backward.unmark();
    return forward.work + backward.work;
  }

  /** The last group that the backward side has yet to pass, or the forward side has passed. */
  private int crossing(int target) {
    int last = forward.passed.isEmpty() ? order.previous(target) : forward.passed.topInt();
    return backward.isOpen() && order.precedes(last, backward.at()) ? backward.at() : last;
  }

  /**
   * Moves to the crossing what leads to the source, then the cycle, then what the target reaches.
   */
  private void rearrange(int crossing) {
    cycle.clear();
    placed.clear();
    int anchor = crossing;
    for (int i = backward.passed.size() - 1; i >= 0; i--) {
      anchor = takeOut(backward.passed.getInt(i), anchor);
    }
    int middle = placed.size();
    if (forward.isOpen() && backward.isOpen() && forward.at() == backward.at()) {
      anchor = takeOut(forward.at(), anchor);
    }
    for (int i = 0; i < forward.passed.size(); i++) {
      anchor = takeOut(forward.passed.getInt(i), anchor);
    }
    if (!cycle.isEmpty()) {
      placed.add(middle, merger.applyAsInt(cycle));
    }
    order.insertAfter(anchor, placed);
  }

  /** Returns the anchor, or what precedes it if it is the group taken out. */
  private int takeOut(int group, int anchor) {
    int remaining = group == anchor ? order.previous(group) : anchor;
    order.remove(group);
    (marks[group] == ON_CYCLE ? cycle : placed).add(group);
    return remaining;
  }

  private final class Side {
    private final Adjacency rows;
    private final int direction;
    private final int mark;
    private final IntHeapPriorityQueue frontier;
    private final IntArrayList reached = new IntArrayList();
    private final IntArrayList passed = new IntArrayList();

    // The edges followed, as pairs of groups.
    private final IntArrayList followed = new IntArrayList();
    private long limit;
    private long work;

    // How far the frontier's first group has been read.
    private int vertex;
    private int position;

    Side(Adjacency rows, int direction, int mark) {
      this.rows = rows;
      this.direction = direction;
      this.mark = mark;
      this.frontier = new IntHeapPriorityQueue((a, b) -> Long.compare(progress(a), progress(b)));
    }

    void start(int from, int goal) {
      frontier.clear();
      reached.clear();
      passed.clear();
      followed.clear();
      limit = progress(goal);
      work = 0;
      vertex = Partition.NONE;
      position = 0;
      reach(from);
    }

    boolean isOpen() {
      return !frontier.isEmpty();
    }

    int at() {
      return frontier.firstInt();
    }

    void takeTurn() {
      int group = at();
      if (vertex == Partition.NONE) {
        vertex = groups.first(group);
      }
      long here = progress(group);
      int[] row = rows.row(vertex);
      int offset = rows.offset(vertex);
      int degree = rows.degree(vertex);
      int end = Math.min(degree, position + EDGES_PER_TURN);
      work += end - position + 2;
      for (; position < end; position++) {
        int next = groups.groupOf(row[offset + position]);
        long there = progress(next);
        if (here < there && there <= limit) {
          followed.add(group);
          followed.add(next);
          reach(next);
        }
      }
      if (end == degree) {
        position = 0;
        vertex = groups.next(vertex);
        if (vertex == Partition.NONE) {
          passed.add(frontier.dequeueInt());
        }
      }
    }

    /** Carries the other side's mark back along the edges followed, the farthest first. */
    void markCycle() {
      for (int i = followed.size() - 2; i >= 0; i -= 2) {
        if (marks[followed.getInt(i + 1)] == ON_CYCLE) {
          marks[followed.getInt(i)] = ON_CYCLE;
        }
      }
    }

    void unmark() {
      for (int i = 0; i < reached.size(); i++) {
        marks[reached.getInt(i)] = 0;
      }
    }

    private void reach(int group) {
      if ((marks[group] & mark) == 0) {
        marks[group] = (byte) (marks[group] | mark);
        reached.add(group);
        frontier.enqueue(group);
      }
    }

    /** Rises in the direction this side travels. */
    private long progress(int group) {
      return direction * order.key(group);
    }
  }
}
