package dev.linchpin.core.internal.algorithm.msf;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.util.Scratch;
import java.util.Arrays;

/** Moves vertices from one of the {@link ForestRegions} to another, outwards along forest edges. */
final class RegionRelabeler {
  private final Adjacency links;
  private final ForestEdges forest;
  private final ForestRows rows;
  private int[] regions = {};
  private int[] reached = new int[16];
  private int count;
  private int next;
  private int origin;
  private int region;
  private long work;

  RegionRelabeler(Adjacency links, ForestEdges forest) {
    this.links = links;
    this.forest = forest;
    this.rows = forest.rows;
  }

  /** Begins to rewrite {@code regions}, which is by vertex. */
  void start(int[] regions, int vertex, int into) {
    this.regions = regions;
    origin = regions[vertex];
    region = into;
    regions[vertex] = into;
    reached[0] = vertex;
    count = 1;
    next = 0;
    work = 0;
  }

  int region() {
    return region;
  }

  int count() {
    return count;
  }

  boolean isExhausted() {
    return next == count;
  }

  /** The neighbours that it will have read after its next step. */
  long workAfterStep() {
    int vertex = reached[next];
    return work + (rows.listsAll(vertex) ? ForestRows.SLOTS : links.degree(vertex));
  }

  void spread(int enough) {
    while (!isExhausted() && count < enough) {
      step(Integer.MIN_VALUE);
    }
  }

  /** Goes on from one vertex. Returns false if that meets the other region. */
  boolean step(int other) {
    work = workAfterStep();
    int vertex = reached[next++];
    boolean meets = false;
    if (rows.listsAll(vertex)) {
      for (int slot = 0; slot < ForestRows.SLOTS; slot++) {
        meets |= reach(rows.neighborOrSelf(vertex, slot)) == other;
      }
    } else {
      for (int i = 0; i < links.degree(vertex); i++) {
        int neighbor = links.neighbor(vertex, i);
        meets |= forest.contains(vertex, neighbor) && reach(neighbor) == other;
      }
    }
    return !meets;
  }

  /** Puts all that it has reached into another region. */
  void moveTo(int other) {
    for (int i = 0; i < count; i++) {
      regions[reached[i]] = other;
    }
  }

  /** Appends the links from what it has reached to the rest of its origin. */
  void listBorder(EdgeList border) {
    links.prefetchRows(reached, 0, count);
    for (int i = 0; i < count; i++) {
      int vertex = reached[i];
      int[] row = links.row(vertex);
      int end = links.offset(vertex) + links.degree(vertex);
      for (int at = links.offset(vertex); at < end; at++) {
        if (regions[row[at]] == origin) {
          border.add(vertex, row[at], links.weights(vertex)[at]);
        }
      }
    }
  }

  /** Takes a vertex if it is in the origin, and returns the region that it was in. */
  private int reach(int vertex) {
    if (count == reached.length) {
      reached = Arrays.copyOf(reached, Scratch.larger(count, count + 1));
    }
    int found = regions[vertex];
    // 1 or 0: a branch here would be mispredicted half of the time.
    int taken = (int) ((Integer.toUnsignedLong(found ^ origin) - 1) >>> 63);
    // Another thread may own a vertex that is not taken, so the write goes to the first instead.
    regions[reached[0] + taken * (vertex - reached[0])] = region;
    reached[count] = vertex;
    count += taken;
    return found;
  }
}
