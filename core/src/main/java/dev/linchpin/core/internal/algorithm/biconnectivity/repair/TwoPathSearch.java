package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.internal.algorithm.biconnectivity.repair.BlockBfs.Passage;
import dev.linchpin.core.internal.algorithm.biconnectivity.repair.BlockBfs.SearchFrontier;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds what separates two vertices of a block that has lost edges. It only reads the graph, so
 * each thread can run its own.
 *
 * <p>A breadth-first search from both ends finds one path. Any cut vertex between the ends lies on
 * it, so a second search from both ends looks for detours around its vertices. A side that is
 * exhausted has found a cut vertex, and goes on from there. The sides do equal work, so a large
 * part is never searched whole for the sake of a small one. A {@link Circulation} spares it the
 * detours around the vertices that it proves to be no cut vertices.
 */
final class TwoPathSearch extends RepairStep {
  private static final int EDGES_IN_A_TURN = 24;
  private static final int MOST_IN_A_STEP = 256;

  // Marks. Below these are the numbers of the two sides.
  private static final int UNSEEN_HEAD = 2;
  private static final int FIRST_ON_PATH = 3;

  /**
   * The parts cut off at the two ends, and the vertices they hang from, which nothing separates. A
   * part that hangs from nothing has {@code NONE}.
   */
  record Cut(IntArrayList detached, int source, int target) {}

  private final BlockBfs bfs;
  private final SearchFrontier forward = new SearchFrontier(0);
  private final SearchFrontier backward = new SearchFrontier(1);
  private final IntArrayList path = new IntArrayList();
  private int block;
  private int head;
  private @Nullable Passage only;
  // By place on the path: how many vertices before it may be cut vertices.
  private int[] candidatesBefore = {};
  private final int[] basis = Circulation.newBasis();

  TwoPathSearch(OrderedForest ordered) {
    super(ordered);
    bfs = new BlockBfs(ordered);
  }

  /** The edges that the last run scanned. */
  long work() {
    return forward.work + backward.work;
  }

  /**
   * Null if nothing separates the two, or if {@link #work} passed the budget.
   *
   * @param known a path between them, to save the first search
   * @param circulation to save the second, wherever it proves that there is a detour
   */
  @Nullable Cut run(
      int block,
      int source,
      int target,
      int @Nullable [] known,
      @Nullable Circulation circulation,
      long budget) {
    begin(block, source, target, null);
    if (known != null) {
      path.clear();
      path.addElements(0, known);
    }
    if (known != null || findPath(budget, Long.MAX_VALUE)) {
      countCandidates(circulation);
      findDetours(budget);
    }
    if (forward.cutOff + backward.cutOff == 0 || work() > budget) {
      return null;
    }
    int[] detached = Arrays.copyOf(forward.queue, forward.cutOff + backward.cutOff);
    System.arraycopy(backward.queue, 0, detached, forward.cutOff, backward.cutOff);
    return new Cut(IntArrayList.wrap(detached), forward.end, backward.end);
  }

  /**
   * The first search alone. The path is valid until the next search, and empty if there is none or
   * {@link #work} passed the budget.
   */
  IntArrayList onePath(int block, int source, int target, @Nullable Passage only, long budget) {
    begin(block, source, target, only);
    findPath(budget, Long.MAX_VALUE);
    return path;
  }

  /** As {@link #onePath}, but it gives up once both sides have reached so many vertices. */
  IntArrayList shortPath(int block, int source, int target, Passage only, long mostVertices) {
    begin(block, source, target, only);
    findPath(Long.MAX_VALUE, mostVertices);
    return path;
  }

  /** After a search that found there is no path: all that one end reaches, that end first. */
  IntArrayList closedSide() {
    SearchFrontier closed = forward.cutOff > 0 ? forward : backward;
    return new IntArrayList(closed.queue, 0, closed.cutOff);
  }

  long estimatedBytes() {
    return 4L * graph.vertices().capacity() + 8L * (forward.queue.length + backward.queue.length);
  }

  /** Whether this search has grown too large to keep. */
  boolean isTooLargeToKeep() {
    return forward.queue.length + backward.queue.length > 2 * Scratch.KEPT;
  }

  private void begin(int block, int source, int target, @Nullable Passage through) {
    this.block = block;
    only = through;
    head = forest.head(block);
    forward.work = 0;
    backward.work = 0;
    forward.end = source;
    backward.end = target;
  }

  private boolean findPath(long budget, long mostVertices) {
    path.clear();
    clearMarks();
    discover(forward, forward.end, NONE);
    discover(backward, backward.end, NONE);
    while (work() <= budget && Math.min(forward.size, backward.size) <= mostVertices) {
      if (forward.isExhausted() || backward.isExhausted()) {
        SearchFrontier closed = forward.isExhausted() ? forward : backward;
        closed.cutOff = closed.size;
        closed.end = NONE;
        return false;
      }
      if (step()) {
        return true;
      }
    }
    return false;
  }

  private void countCandidates(@Nullable Circulation circulation) {
    candidatesBefore = Scratch.reuse(candidatesBefore, path.size());
    int[] vertices = path.elements();
    for (int i = 1; i < path.size() - 1; i++) {
      boolean candidate =
          circulation == null
              || circulation.maySeparate(vertices[i], vertices[i - 1], vertices[i + 1], basis);
      candidatesBefore[i + 1] = candidatesBefore[i] + (candidate ? 1 : 0);
    }
  }

  private void findDetours(long budget) {
    clearMarks();
    for (int i = 0; i < path.size(); i++) {
      bfs.mark(path.getInt(i), FIRST_ON_PATH + i);
    }
    forward.reach = 0;
    backward.reach = 0;
    extend(forward, 1);
    extend(backward, 1);
    boolean met = false;
    while (!met && !isCovered() && work() <= budget) {
      if (forward.isExhausted() || backward.isExhausted()) {
        SearchFrontier closed = forward.isExhausted() ? forward : backward;
        closed.cutOff = closed.size;
        closed.end = onPath(closed, closed.reach);
        extend(closed, closed.reach + 1);
      } else {
        met = step();
      }
    }
  }

  /** Advances the side that has done less, and tells whether that ends the search. */
  private boolean step() {
    SearchFrontier side = load(forward) <= load(backward) ? forward : backward;
    long limit = load(other(side)) + EDGES_IN_A_TURN + side.work / 8;
    do {
      int count = bfs.gather(side, block, (int) Math.min(limit - side.work + 1, MOST_IN_A_STEP));
      if (visit(side, only == null ? count : bfs.keepOnly(only, side, count))) {
        return true;
      }
    } while (!side.isExhausted() && load(side) <= limit);
    return false;
  }

  /** Queues those found that are new and in the block, and tells whether one ends the search. */
  private boolean visit(SearchFrontier side, int count) {
    for (int i = bfs.visit(side, block, 0, count);
        i < count;
        i = bfs.visit(side, block, i + 1, count)) {
      int mark = bfs.markOf(bfs.found[i]);
      if (mark == UNSEEN_HEAD) {
        discover(side, bfs.found[i], bfs.foundFrom[i]);
      } else if (mark >= FIRST_ON_PATH) {
        int index = mark - FIRST_ON_PATH;
        extend(side, side == forward ? index : path.size() - 1 - index);
        if (isCovered()) {
          return true;
        }
      } else {
        if (path.isEmpty()) {
          tracePath(side, bfs.foundFrom[i], bfs.found[i]);
        }
        return true;
      }
    }
    return false;
  }

  private void discover(SearchFrontier side, int vertex, int from) {
    bfs.mark(vertex, side.number);
    side.add(vertex, from);
  }

  /** The vertex at this place of a side's queue is next to one that the other side has seen. */
  private void tracePath(SearchFrontier side, int place, int neighbor) {
    int otherPlace = other(side).size - 1;
    while (other(side).queue[otherPlace] != neighbor) {
      otherPlace--;
    }
    for (int at = side == forward ? place : otherPlace; at != NONE; at = forward.cameFrom[at]) {
      path.add(forward.queue[at]);
    }
    IntArrays.reverse(path.elements(), 0, path.size());
    for (int at = side == forward ? otherPlace : place; at != NONE; at = backward.cameFrom[at]) {
      path.add(backward.queue[at]);
    }
  }

  /** The path's vertices that have a detour become starting points for further ones. */
  private void extend(SearchFrontier side, int reach) {
    while (side.reach < reach) {
      side.add(onPath(side, side.reach++), NONE);
    }
  }

  private boolean isCovered() {
    int open = path.size() - backward.reach;
    return forward.reach >= open || candidatesBefore[forward.reach] == candidatesBefore[open];
  }

  private int onPath(SearchFrontier side, int distance) {
    return path.getInt(side == forward ? distance : path.size() - 1 - distance);
  }

  /** A side's work once it has scanned its next vertex, so that a hub waits as long as it can. */
  private long load(SearchFrontier side) {
    return side.work + links.degree(side.queue[side.scanned]);
  }

  private SearchFrontier other(SearchFrontier side) {
    return side == forward ? backward : forward;
  }

  private void clearMarks() {
    bfs.clearMarks(FIRST_ON_PATH + path.size());
    if (head != NONE) {
      bfs.mark(head, UNSEEN_HEAD);
    }
    forward.restart();
    backward.restart();
  }
}
