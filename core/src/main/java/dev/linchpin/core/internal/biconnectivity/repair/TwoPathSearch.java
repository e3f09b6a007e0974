package dev.linchpin.core.internal.biconnectivity.repair;

import static dev.linchpin.core.internal.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.internal.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.graph.Adjacency;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds what separates two vertices of a block that has lost edges. It only reads the graph, so
 * each thread can run its own.
 *
 * <p>A breadth-first search from both ends finds one path. Any cut vertex between the ends lies on
 * it, so a second search from both ends looks for detours around its vertices. A side that runs dry
 * has found a cut vertex, and goes on from there. The sides do equal work, so a large part is never
 * searched whole for the sake of a small one.
 */
final class TwoPathSearch {
  private static final int EDGES_IN_A_TURN = 24;

  /**
   * The parts cut off at the two ends, and the vertices they hang from, which nothing separates. A
   * part that hangs from nothing has {@code NONE}.
   */
  record Cut(IntArrayList loose, int source, int target) {}

  private final Adjacency links;
  private final BlockForest forest;
  private final OrderedForest ordered;
  private final Side forward = new Side(0);
  private final Side backward = new Side(1);
  private final IntArrayList path = new IntArrayList();
  private int block;
  private int head;
  private long hubDegree;
  private @Nullable IntPredicate only;

  // A mark counts only from the base up, so raising the base clears them all. Above the base it is,
  // in the first search, twice a place in a queue plus the side; in the second, the side, or two
  // more than a place on the path.
  private int[] marks = {};
  private int base;
  private int nextBase = 1;

  private static final class Side {
    final int number;
    int[] queue = new int[16];
    int[] cameFrom = new int[16];
    int scanned;
    int size;
    long work;

    // Counted along the path from this side's end: every vertex before this one has a detour.
    int reach;
    int cutOff;
    int end;

    Side(int number) {
      this.number = number;
    }

    void restart() {
      scanned = 0;
      size = 0;
      cutOff = 0;
    }

    boolean isDry() {
      return scanned == size;
    }

    void add(int vertex) {
      if (size == queue.length) {
        queue = Arrays.copyOf(queue, 2 * size);
        cameFrom = Arrays.copyOf(cameFrom, 2 * size);
      }
      queue[size++] = vertex;
    }
  }

  TwoPathSearch(Adjacency links, BlockForest forest, OrderedForest ordered) {
    this.links = links;
    this.forest = forest;
    this.ordered = ordered;
  }

  void grow(int capacity) {
    if (capacity > marks.length) {
      marks = Arrays.copyOf(marks, capacity);
    }
  }

  /** The edges that the last run scanned. */
  long work() {
    return forward.work + backward.work;
  }

  /** Null if nothing separates the two, or if {@link #work} passed the budget. */
  @Nullable Cut run(int block, int source, int target, long budget) {
    begin(block, source, target, null);
    if (findPath(budget, Long.MAX_VALUE)) {
      findDetours(budget);
    }
    if (forward.cutOff + backward.cutOff == 0 || work() > budget) {
      return null;
    }
    int[] loose = Arrays.copyOf(forward.queue, forward.cutOff + backward.cutOff);
    System.arraycopy(backward.queue, 0, loose, forward.cutOff, backward.cutOff);
    return new Cut(IntArrayList.wrap(loose), forward.end, backward.end);
  }

  /**
   * The first search alone, through some of the block's vertices. The path is valid until the next
   * search, and empty if there is none or both sides have reached so many vertices.
   */
  IntArrayList onePath(int block, int source, int target, IntPredicate through, long mostVertices) {
    begin(block, source, target, through);
    path.clear();
    findPath(Long.MAX_VALUE, mostVertices);
    return path;
  }

  long estimatedBytes() {
    return 4L * marks.length;
  }

  /** Whether this search has grown too large to keep. */
  boolean isBloated() {
    return forward.queue.length + backward.queue.length > Scratch.KEPT;
  }

  private void begin(int block, int source, int target, @Nullable IntPredicate through) {
    this.block = block;
    only = through;
    head = forest.head(block);
    hubDegree = ordered.hubDegree(block);
    forward.work = 0;
    backward.work = 0;
    forward.end = source;
    backward.end = target;
  }

  private boolean findPath(long budget, long mostVertices) {
    clearMarks();
    discover(forward, forward.end, NONE);
    discover(backward, backward.end, NONE);
    boolean met = false;
    while (!met && work() <= budget && Math.min(forward.size, backward.size) <= mostVertices) {
      if (forward.isDry() || backward.isDry()) {
        Side closed = forward.isDry() ? forward : backward;
        closed.cutOff = closed.size;
        closed.end = NONE;
        break;
      }
      Side side = load(forward) <= load(backward) ? forward : backward;
      long limit = load(other(side)) + EDGES_IN_A_TURN;
      do {
        met = scanForPath(side);
      } while (!met && !side.isDry() && load(side) <= limit);
    }
    nextBase = base + 2 * Math.max(forward.size, backward.size);
    return met;
  }

  private boolean scanForPath(Side side) {
    int place = side.scanned++;
    int vertex = side.queue[place];
    int[] row = rowOf(vertex);
    int degree = Math.min(links.degree(vertex), row.length);
    side.work += degree;
    for (int i = 0; i < degree; i++) {
      int mark = marks[row[i]] - base;
      if (mark < 0) {
        if (isInBlock(row[i]) && (only == null || only.test(row[i]))) {
          discover(side, row[i], place);
        }
      } else if (mark % 2 != side.number) {
        tracePath(side == forward ? place : mark / 2, side == forward ? mark / 2 : place);
        return true;
      }
    }
    return false;
  }

  private void discover(Side side, int vertex, int from) {
    marks[vertex] = base + 2 * side.size + side.number;
    side.add(vertex);
    side.cameFrom[side.size - 1] = from;
  }

  private void tracePath(int forwardPlace, int backwardPlace) {
    path.clear();
    for (int at = forwardPlace; at != NONE; at = forward.cameFrom[at]) {
      path.add(forward.queue[at]);
    }
    IntArrays.reverse(path.elements(), 0, path.size());
    for (int at = backwardPlace; at != NONE; at = backward.cameFrom[at]) {
      path.add(backward.queue[at]);
    }
  }

  private void findDetours(long budget) {
    clearMarks();
    nextBase = base + 2 + path.size();
    for (int i = 0; i < path.size(); i++) {
      marks[path.getInt(i)] = base + 2 + i;
    }
    forward.reach = 0;
    backward.reach = 0;
    extend(forward, 1);
    extend(backward, 1);
    boolean met = false;
    while (!met && !isCovered() && work() <= budget) {
      if (forward.isDry() || backward.isDry()) {
        Side closed = forward.isDry() ? forward : backward;
        closed.cutOff = closed.size;
        closed.end = onPath(closed, closed.reach);
        extend(closed, closed.reach + 1);
        continue;
      }
      Side side = load(forward) <= load(backward) ? forward : backward;
      long limit = load(other(side)) + EDGES_IN_A_TURN;
      do {
        met = scanForDetours(side);
      } while (!met && !side.isDry() && load(side) <= limit);
    }
  }

  /** Tells whether a detour now covers all that is left of the path. */
  private boolean scanForDetours(Side side) {
    int vertex = side.queue[side.scanned++];
    int[] row = rowOf(vertex);
    int degree = Math.min(links.degree(vertex), row.length);
    side.work += degree;
    for (int i = 0; i < degree; i++) {
      int mark = marks[row[i]] - base;
      if (mark < 0) {
        if (isInBlock(row[i])) {
          marks[row[i]] = base + side.number;
          side.add(row[i]);
        }
      } else if (mark >= 2) {
        extend(side, side == forward ? mark - 2 : path.size() + 1 - mark);
        if (isCovered()) {
          return true;
        }
      } else if (mark != side.number) {
        return true;
      }
    }
    return false;
  }

  /** The path's vertices that have a detour become starting points for further ones. */
  private void extend(Side side, int reach) {
    while (side.reach < reach) {
      side.add(onPath(side, side.reach++));
    }
  }

  private boolean isCovered() {
    return forward.reach + backward.reach >= path.size();
  }

  private int onPath(Side side, int distance) {
    return path.getInt(side == forward ? distance : path.size() - 1 - distance);
  }

  /** A side's work once it has scanned its next vertex, so that a hub waits as long as it can. */
  private long load(Side side) {
    return side.work + links.degree(side.queue[side.scanned]);
  }

  private int[] rowOf(int vertex) {
    boolean isHub = links.degree(vertex) > hubDegree;
    return isHub ? ordered.neighborsOfHub(block, vertex) : links.neighbors(vertex);
  }

  private Side other(Side side) {
    return side == forward ? backward : forward;
  }

  private boolean isInBlock(int vertex) {
    return forest.parent(vertex) == block || vertex == head;
  }

  private void clearMarks() {
    if (nextBase > Integer.MAX_VALUE - 2L * marks.length - 2) {
      Arrays.fill(marks, 0);
      nextBase = 1;
    }
    base = nextBase;
    forward.restart();
    backward.restart();
  }
}
