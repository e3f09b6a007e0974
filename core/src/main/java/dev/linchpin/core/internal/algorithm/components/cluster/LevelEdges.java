package dev.linchpin.core.internal.algorithm.components.cluster;

import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.spi.util.SizeLimitError;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;

/**
 * The edges, found by their ends or listed by vertex and {@link LevelSlots slot}.
 *
 * <p>An edge is two <em>arcs</em>, one from each end, and either names it. Finding an edge takes
 * expected constant time; filing it, or reaching a list, one step for each lower slot that the
 * vertex uses. Threads may file edges at once if they have no vertex in common. About 40 bytes an
 * edge.
 */
final class LevelEdges {
  /** No arc. */
  static final int NONE = -1;

  // An arc is four ints, and an edge's arcs are adjacent. The fourth int of the even arc is the
  // edge's state; that of the odd arc chains the hash bucket, or the free edges. The first arc of
  // a list needs no PREVIOUS, so it holds there, negated, the first arc of the vertex's next list.
  // The vertex's bitmap tells how far along that chain a slot's list is.
  private static final int STRIDE = 4;
  private static final int SOURCE = 0;
  private static final int NEXT = 1;
  private static final int PREVIOUS = 2;
  private static final int EXTRA = 3;
  private static final int SLOT_BITS = 63;
  private static final int TREE = 64;
  private static final int UNFILED = 0;

  /** The most that one array can hold. */
  static final int MOST_EDGES = Integer.MAX_VALUE / (2 * STRIDE) - 1;

  private final ClusterTree tree;
  private int[] arcs = {};
  private int[] buckets = {NONE};

  int arcLimit;
  private int free = NONE;

  /** A vertex's bitmap and first arc are kept in its leaf. */
  LevelEdges(ClusterTree tree) {
    this.tree = tree;
  }

  /** Makes room for this many edges in all. */
  void reserve(long edges) {
    if (edges > MOST_EDGES) {
      throw new SizeLimitError(
          "a cluster forest holds at most " + MOST_EDGES + " edges; use the rooted forest");
    }
    int capacity = arcs.length / (2 * STRIDE);
    if (edges > capacity) {
      int larger = Math.min(MOST_EDGES, Scratch.larger(capacity, (int) edges));
      arcs = Arrays.copyOf(arcs, 2 * STRIDE * larger);
    }
    if (edges > buckets.length) {
      buckets = Scratch.filled(HashCommon.nextPowerOfTwo((int) edges), NONE);
      for (int arc = 0; arc < arcLimit; arc += 2) {
        if (source(arc) != NONE) {
          index(arc);
        }
      }
    }
  }

  /** The same edge, from its other end. */
  static int reverse(int arc) {
    return arc ^ 1;
  }

  /** The vertex in whose list the arc is. */
  int source(int arc) {
    return arcs[STRIDE * arc + SOURCE];
  }

  /** The vertex that the arc leads to. */
  int target(int arc) {
    return source(reverse(arc));
  }

  /** Which of its source's lists the arc is in; see {@link LevelSlots}. */
  int slot(int arc) {
    return arcs[stateOf(arc)] & SLOT_BITS;
  }

  /** Whether the edge is marked as one of the spanning forest. */
  boolean isTree(int arc) {
    return (arcs[stateOf(arc)] & TREE) != 0;
  }

  /** Marks the edge, in both directions, and moves it to no other list. */
  void setTree(int arc, boolean treeEdge) {
    arcs[stateOf(arc)] = slot(arc) | (treeEdge ? TREE : 0);
  }

  /** Adds a non-tree edge, in no slot yet, and returns its arc from {@code u}. */
  int create(int u, int v) {
    int arc = free;
    if (arc == NONE) {
      arc = arcLimit;
      arcLimit += 2;
    } else {
      free = arcs[chainOf(arc)];
    }
    arcs[STRIDE * arc + SOURCE] = u;
    arcs[STRIDE * reverse(arc) + SOURCE] = v;
    arcs[stateOf(arc)] = UNFILED;
    index(arc);

    return arc;
  }

  /** An arc of the edge between two vertices, or {@link #NONE}. */
  int find(int u, int v) {
    int arc = buckets[bucketOf(u, v)];
    while (arc != NONE
        && !(source(arc) == u && target(arc) == v)
        && !(source(arc) == v && target(arc) == u)) {
      arc = arcs[chainOf(arc)];
    }
    return arc;
  }

  /** Removes an edge, given either of its arcs. */
  void remove(int either) {
    int arc = either & ~1;
    unlist(arc);
    unlist(reverse(arc));
    int bucket = bucketOf(source(arc), target(arc));
    if (buckets[bucket] == arc) {
      buckets[bucket] = arcs[chainOf(arc)];
    } else {
      int before = buckets[bucket];
      while (arcs[chainOf(before)] != arc) {
        before = arcs[chainOf(before)];
      }
      arcs[chainOf(before)] = arcs[chainOf(arc)];
    }
    arcs[STRIDE * arc + SOURCE] = NONE;
    arcs[chainOf(arc)] = free;
    free = arc;
  }

  /** Moves an edge to a slot. */
  void file(int arc, int slot) {
    if (slot(arc) != UNFILED) {
      unlist(arc);
      unlist(reverse(arc));
    }
    arcs[stateOf(arc)] = (arcs[stateOf(arc)] & TREE) | slot;
    list(arc, slot);
    list(reverse(arc), slot);
  }

  /** The slots in which a vertex has edges. */
  long slots(int vertex) {
    return tree.slots(ClusterTree.leaf(vertex));
  }

  /** The first arc from a vertex in a slot that it uses. */
  int first(int vertex, int slot) {
    return head(vertex, listsBefore(vertex, slot));
  }

  int next(int arc) {
    return arcs[STRIDE * arc + NEXT];
  }

  long estimatedBytes() {
    return 4L * arcs.length + 4L * buckets.length;
  }

  private void list(int arc, int slot) {
    int vertex = source(arc);
    int position = listsBefore(vertex, slot);
    long slots = slots(vertex);
    int head = slots >>> slot == 0 ? NONE : head(vertex, position);
    if ((slots & LevelSlots.only(slot)) == 0) {
      tree.setSlots(ClusterTree.leaf(vertex), slots | LevelSlots.only(slot));
      tree.propagateSlot(vertex, slot);
      arcs[STRIDE * arc + NEXT] = NONE;
      arcs[STRIDE * arc + PREVIOUS] = negate(head);
      setHead(vertex, position, arc);
      return;
    }
    int next = next(head);
    arcs[STRIDE * arc + NEXT] = next;
    arcs[STRIDE * arc + PREVIOUS] = head;
    arcs[STRIDE * head + NEXT] = arc;
    if (next != NONE) {
      arcs[STRIDE * next + PREVIOUS] = arc;
    }
  }

  private void unlist(int arc) {
    int next = next(arc);
    int previous = arcs[STRIDE * arc + PREVIOUS];
    if (next != NONE) {
      arcs[STRIDE * next + PREVIOUS] = previous;
    }
    if (previous >= 0) {
      arcs[STRIDE * previous + NEXT] = next;
      return;
    }
    int vertex = source(arc);
    setHead(vertex, listsBefore(vertex, slot(arc)), next != NONE ? next : negate(previous));
    if (next == NONE) {
      tree.setSlots(ClusterTree.leaf(vertex), slots(vertex) & ~LevelSlots.only(slot(arc)));
    }
  }

  private int listsBefore(int vertex, int slot) {
    return Long.bitCount(slots(vertex) & (LevelSlots.only(slot) - 1));
  }

  private int head(int vertex, int position) {
    int arc = tree.get(ClusterTree.leaf(vertex), ClusterTree.FIRST_ARC);
    for (int i = 0; i < position; i++) {
      arc = negate(arcs[STRIDE * arc + PREVIOUS]);
    }
    return arc;
  }

  private void setHead(int vertex, int position, int arc) {
    if (position == 0) {
      tree.set(ClusterTree.leaf(vertex), ClusterTree.FIRST_ARC, arc);
    } else {
      arcs[STRIDE * head(vertex, position - 1) + PREVIOUS] = negate(arc);
    }
  }

  private void index(int arc) {
    int bucket = bucketOf(source(arc), target(arc));
    arcs[chainOf(arc)] = buckets[bucket];
    buckets[bucket] = arc;
  }

  private int bucketOf(int u, int v) {
    return (int) HashCommon.mix(EdgeList.linkKey(u, v)) & (buckets.length - 1);
  }

  /** Its own inverse; maps arcs and {@link #NONE} below zero. */
  private static int negate(int arc) {
    return -2 - arc;
  }

  private static int stateOf(int arc) {
    return STRIDE * (arc & ~1) + EXTRA;
  }

  private static int chainOf(int arc) {
    return STRIDE * (arc | 1) + EXTRA;
  }
}
