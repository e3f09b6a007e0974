package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import static dev.linchpin.core.internal.adjacency.Adjacency.SHORT_ROW;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * The marks and the inner loops of a breadth-first search in one block.
 *
 * <p>On a sparse map a few searches of each window cover much of the map, and a loop that branches
 * on each neighbour would guess wrong at every other vertex. So a step first gathers the rows of
 * many vertices, and then visits those neighbours by arithmetic.
 */
final class BlockBfs extends RepairStep {
  /** Tells which links a search may take. */
  @FunctionalInterface
  interface Passage {
    boolean allows(int from, int to);
  }

  // The neighbours that are to be visited, each with the place in the queue that it came from.
  int[] found = {};
  int[] foundFrom = {};

  // A mark counts only from the base up, so raising the base clears them all.
  private int[] marks = {};
  private int base;
  private int nextBase = 1;

  BlockBfs(OrderedForest ordered) {
    super(ordered);
  }

  /** The marks that follow will be below this limit. */
  void clearMarks(int limit) {
    marks = IntArrays.ensureCapacity(marks, graph.vertices().capacity());
    if (nextBase > Integer.MAX_VALUE - limit) {
      Arrays.fill(marks, 0);
      nextBase = 1;
    }
    base = nextBase;
    nextBase += limit;
  }

  void mark(int vertex, int mark) {
    marks[vertex] = base + mark;
  }

  int markOf(int vertex) {
    return marks[vertex] - base;
  }

  /** Lists the neighbours of the side's next vertex, and of more while it has under so many. */
  int gather(SearchFrontier side, int block, int wanted) {
    reserve(wanted + SHORT_ROW);
    int[] queue = side.queue;
    int[] shortRows = links.shortRows();
    int[] vertices = found;
    int[] places = foundFrom;
    int end = side.size;
    int place = side.scanned;
    int count = 0;
    for (; place < end && count < wanted; place++) {
      int vertex = queue[place];
      int degree = links.degree(vertex);
      if (degree > SHORT_ROW) {
        break;
      }
      for (int i = 0; i < SHORT_ROW; i++) {
        vertices[count + i] = shortRows[SHORT_ROW * vertex + i];
        places[count + i] = place;
      }
      count += degree;
    }
    if (place == side.scanned) {
      count = gatherLongRow(block, queue[place], place++);
    }
    side.scanned = place;
    side.work += count;
    return count;
  }

  /** Drops those found by a link that may not be taken, and returns how many are left. */
  int keepOnly(Passage passage, SearchFrontier side, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      found[kept] = found[i];
      foundFrom[kept] = foundFrom[i];
      kept += passage.allows(side.queue[foundFrom[i]], found[i]) ? 1 : 0;
    }
    return kept;
  }

  /**
   * Marks and queues those found that are unmarked members of the block. It stops at the first with
   * a mark other than the side's own, and returns its index.
   */
  int visit(SearchFrontier side, int block, int from, int to) {
    side.reserve(to - from + 1);
    int[] queue = side.queue;
    int[] cameFrom = side.cameFrom;
    int[] vertices = found;
    int[] places = foundFrom;
    int[] seen = marks;
    int least = base;
    int own = least + side.number;
    int size = side.size;
    int i = from;
    for (; i < to; i++) {
      int vertex = vertices[i];
      int mark = seen[vertex];
      // This and taken are all ones, or all zeros.
      int unseen = (mark - least) >> 31;
      if ((~unseen & (mark ^ own)) != 0) {
        break;
      }
      int elsewhere = forest.parent(vertex) ^ block;
      int taken = unseen & ~((elsewhere | -elsewhere) >> 31);
      seen[vertex] = mark ^ ((mark ^ own) & taken);
      queue[size] = vertex;
      cameFrom[size] = places[i];
      size -= taken;
    }
    side.size = size;
    return i;
  }

  private int gatherLongRow(int block, int vertex, int place) {
    boolean isHub = links.degree(vertex) > ordered.hubDegree(block);
    int[] row = isHub ? ordered.neighborsOfHub(block, vertex) : links.row(vertex);
    int degree = isHub ? row.length : links.degree(vertex);
    reserve(degree);
    System.arraycopy(row, 0, found, 0, degree);
    Arrays.fill(foundFrom, 0, degree, place);
    return degree;
  }

  private void reserve(int length) {
    if (found.length < length) {
      found = new int[length + length / 2];
      foundFrom = new int[found.length];
    }
  }

  /** What a {@link TwoPathSearch} has reached from one of its two ends. */
  static final class SearchFrontier {
    /** 0 or 1, which is also the mark of what it has seen. */
    final int number;

    int[] queue = new int[16];

    /** By place in the queue: the place of the vertex that led to it. */
    int[] cameFrom = new int[16];

    int scanned;
    int size;
    long work;

    /** Counted along the path from this side's end: every vertex before this one has a detour. */
    int reach;

    /** So many of the queue are cut off, and hang from {@link #end}. */
    int cutOff;

    int end;

    SearchFrontier(int number) {
      this.number = number;
    }

    void restart() {
      scanned = 0;
      size = 0;
      cutOff = 0;
    }

    boolean isExhausted() {
      return scanned == size;
    }

    void add(int vertex, int from) {
      reserve(1);
      cameFrom[size] = from;
      queue[size++] = vertex;
    }

    void reserve(int more) {
      if (size + more > queue.length) {
        queue = Arrays.copyOf(queue, 2 * size + more);
        cameFrom = Arrays.copyOf(cameFrom, queue.length);
      }
    }
  }
}
