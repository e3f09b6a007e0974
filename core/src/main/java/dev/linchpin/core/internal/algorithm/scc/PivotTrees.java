package dev.linchpin.core.internal.algorithm.scc;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.util.ChangedSet;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * For each group that has one, a tree of paths from its pivot to all its members. Given the rows
 * the other way round, the paths lead to the pivot instead.
 *
 * <p>A parent has a lower <em>rank</em> than its child, which rules out cycles without walking the
 * tree. A vertex that loses its parent searches back for any vertex of lower rank, and the path
 * found is given ranks between the two. Lowering a rank never hurts a child, so unlike in an
 * Even-Shiloach tree no subtree is visited: a repair costs as much as the detour's neighbourhood. A
 * search that finds nothing has visited only vertices that leave the group. 13 bytes a vertex.
 */
final class PivotTrees {
  static final int PIVOT = -1;
  private static final int ORPHAN = -2;
  private static final int UNREACHABLE = -3;
  private static final long RANK_GAP = 1L << 30;

  final Adjacency towardPivot;
  private final Adjacency awayFromPivot;
  private final Partition groups;
  final IntArrayList orphans = new IntArrayList();

  /** The vertices found to have no path in this window; some may be listed twice. */
  final IntArrayList unreachable = new IntArrayList();

  private final IntArrayList queue = new IntArrayList();
  private int[] parents = {};
  long[] ranks = {};
  private boolean[] seen = {};
  private long topRank;
  private @Nullable ChangedSet reparented;

  PivotTrees(Adjacency towardPivot, Adjacency awayFromPivot, Partition groups) {
    this.towardPivot = towardPivot;
    this.awayFromPivot = awayFromPivot;
    this.groups = groups;
  }

  void grow(int capacity) {
    parents = Arrays.copyOf(parents, capacity);
    ranks = Arrays.copyOf(ranks, capacity);
    seen = Arrays.copyOf(seen, capacity);
  }

  /** Whether so many ranks were given out that all trees should be dropped before they overflow. */
  boolean ranksRunOut() {
    return topRank > Long.MAX_VALUE / 2;
  }

  /** Call when no group has a tree any more. */
  void reset() {
    topRank = 0;
    if (reparented != null) {
      reparented.addAll();
    }
  }

  /** The vertices that get another parent, from the first call on. */
  ChangedSet reparented() {
    reparented = reparented == null ? new ChangedSet() : reparented;
    return reparented;
  }

  /** Of a member of a group with a tree; negative for its pivot. */
  int parent(int vertex) {
    return parents[vertex];
  }

  /** Starts the tree of a group whose other members are yet to be attached. */
  void makePivot(int vertex) {
    attach(vertex, PIVOT);
  }

  /** Grows a group's tree anew, breadth first. Members out of reach are {@link #unreachable}. */
  void build(int group, int pivot) {
    for (int v = groups.first(group); v != Partition.NONE; v = groups.next(v)) {
      parents[v] = ORPHAN;
    }
    if (attachReachable(pivot, PIVOT, groups.size(group)) > 0) {
      for (int v = groups.first(group); v != Partition.NONE; v = groups.next(v)) {
        if (parents[v] == ORPHAN) {
          markUnreachable(v);
        }
      }
    }
  }

  /** Adds vertices that have just joined a group with a tree to its tree. */
  void attachAll(IntArrayList newcomers) {
    for (int i = 0; i < newcomers.size(); i++) {
      parents[newcomers.getInt(i)] = ORPHAN;
      ranks[newcomers.getInt(i)] = Long.MAX_VALUE;
    }
    for (int i = 0, waiting = newcomers.size(); waiting > 0; i++) {
      int vertex = newcomers.getInt(i);
      int parent = parents[vertex] == ORPHAN ? lowerNeighbor(vertex) : ORPHAN;
      if (parent != ORPHAN) {
        waiting = attachReachable(vertex, parent, waiting);
      }
    }
  }

  /**
   * Takes note of an edge removed from a group with a tree, and tells whether that leaves an orphan
   * for {@link #orphans}. Many threads may call this at once, for different edges.
   */
  boolean cut(int parent, int child) {
    if (parents[child] != parent) {
      return false;
    }
    setParent(child, lowerNeighbor(child));
    return parents[child] == ORPHAN;
  }

  /**
   * Builds the trees of some groups, and gives every orphan a path from its pivot, or finds it
   * {@link #unreachable}.
   *
   * @param pivots by group
   * @return false if it gave up, after more than {@code budget} steps
   */
  boolean repair(IntArrayList withoutTree, int[] pivots, long budget) {
    withoutTree.forEach((int group) -> build(group, pivots[group]));
    return orphans.isEmpty() || new OrphanRepair(pivots).run(budget);
  }

  boolean isUnreachable(int vertex) {
    return parents[vertex] == UNREACHABLE;
  }

  void endWindow() {
    Scratch.clear(orphans);
    Scratch.clear(unreachable);
    Scratch.clear(queue);
  }

  private int lowerNeighbor(int vertex) {
    int[] row = towardPivot.row(vertex);
    int offset = towardPivot.offset(vertex);
    for (int i = 0, degree = towardPivot.degree(vertex); i < degree; i++) {
      if (groups.groupOf(row[offset + i]) == groups.groupOf(vertex)
          && ranks[row[offset + i]] < ranks[vertex]) {
        return row[offset + i];
      }
    }
    return ORPHAN;
  }

  /** Attaches a vertex and the orphans it reaches; returns how many of the waiting are left. */
  private int attachReachable(int start, int parent, int waiting) {
    int group = groups.groupOf(start);
    attach(start, parent);
    queue.clear();
    queue.add(start);
    for (int head = 0; head < queue.size() && queue.size() < waiting; head++) {
      int vertex = queue.getInt(head);
      int[] row = awayFromPivot.row(vertex);
      int offset = awayFromPivot.offset(vertex);
      for (int i = 0, degree = awayFromPivot.degree(vertex); i < degree; i++) {
        if (parents[row[offset + i]] == ORPHAN && groups.groupOf(row[offset + i]) == group) {
          attach(row[offset + i], vertex);
          queue.add(row[offset + i]);
        }
      }
    }
    return waiting - queue.size();
  }

  private void setParent(int vertex, int parent) {
    parents[vertex] = parent;
    if (reparented != null) {
      reparented.add(vertex);
    }
  }

  private void attach(int vertex, int parent) {
    setParent(vertex, parent);
    topRank += RANK_GAP;
    ranks[vertex] = topRank;
  }

  private void markUnreachable(int vertex) {
    parents[vertex] = UNREACHABLE;
    unreachable.add(vertex);
  }

  /**
   * One window's repairs. Orphans go lowest rank first, so every vertex of lower rank than the one
   * in hand has a whole path, and no repair is ever undone.
   */
  private final class OrphanRepair {
    private final int[] pivots;

    // The heap holds indexes into the orphans. It keeps their first ranks, since repairs lower
    // some.
    private final LongArrayList firstRanks = new LongArrayList();
    private final IntHeapPriorityQueue waiting =
        new IntHeapPriorityQueue(
            (a, b) -> Long.compare(firstRanks.getLong(a), firstRanks.getLong(b)));

    // For each vertex in the queue, the index of the one it was reached from.
    private final IntArrayList trail = new IntArrayList();
    private long work;

    OrphanRepair(int[] pivots) {
      this.pivots = pivots;
    }

    boolean run(long budget) {
      while (work <= budget) {
        while (firstRanks.size() < orphans.size()) {
          firstRanks.add(ranks[orphans.getInt(firstRanks.size())]);
          waiting.enqueue(firstRanks.size() - 1);
        }
        if (waiting.isEmpty()) {
          return true;
        }
        int orphan = orphans.getInt(waiting.dequeueInt());
        if (parents[orphan] == ORPHAN) {
          repair(orphan);
        }
      }
      return false;
    }

    private void repair(int orphan) {
      int anchor = searchBack(orphan);
      for (int i = 0; i < queue.size(); i++) {
        seen[queue.getInt(i)] = false;
      }
      if (anchor == UNREACHABLE) {
        markSearchedUnreachable(groups.groupOf(orphan));
      } else {
        reroute(anchor, orphan);
      }
    }

    /**
     * A vertex of lower rank that leads to the orphan, and is last in the queue; or UNREACHABLE.
     */
    private int searchBack(int orphan) {
      int group = groups.groupOf(orphan);
      queue.clear();
      trail.clear();
      visit(orphan, 0);
      for (int head = 0; head < queue.size(); head++) {
        int vertex = queue.getInt(head);
        int[] row = towardPivot.row(vertex);
        int offset = towardPivot.offset(vertex);
        for (int i = 0, degree = towardPivot.degree(vertex); i < degree; i++) {
          int neighbor = row[offset + i];
          work++;
          if (groups.groupOf(neighbor) == group && !seen[neighbor] && !isUnreachable(neighbor)) {
            visit(neighbor, head);
            if (ranks[neighbor] < ranks[orphan]) {
              return neighbor;
            }
          }
        }
      }
      return UNREACHABLE;
    }

    private void visit(int vertex, int from) {
      seen[vertex] = true;
      queue.add(vertex);
      trail.add(from);
      work++;
    }

    private void reroute(int anchor, int orphan) {
      int length = 0;
      for (int at = queue.size() - 1; at != 0; at = trail.getInt(at)) {
        length++;
      }
      long step = (ranks[orphan] - ranks[anchor]) / length;
      if (step == 0) {
        int group = groups.groupOf(orphan);
        work += groups.size(group);
        build(group, pivots[group]);
        return;
      }
      int parent = anchor;
      for (int at = trail.topInt(); at != 0; at = trail.getInt(at)) {
        int vertex = queue.getInt(at);
        setParent(vertex, parent);
        ranks[vertex] = ranks[parent] + step;
        parent = vertex;
      }
      setParent(orphan, parent);
    }

    private void markSearchedUnreachable(int group) {
      queue.forEach((int vertex) -> markUnreachable(vertex));
      for (int i = 0; i < queue.size(); i++) {
        int vertex = queue.getInt(i);
        int[] row = awayFromPivot.row(vertex);
        int offset = awayFromPivot.offset(vertex);
        int degree = awayFromPivot.degree(vertex);
        work += degree;
        for (int k = 0; k < degree; k++) {
          if (parents[row[offset + k]] == vertex && groups.groupOf(row[offset + k]) == group) {
            parents[row[offset + k]] = ORPHAN;
            orphans.add(row[offset + k]);
          }
        }
      }
    }
  }
}
