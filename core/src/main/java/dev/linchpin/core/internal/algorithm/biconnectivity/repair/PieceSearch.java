package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import static dev.linchpin.core.internal.groups.Partition.NONE;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Relabels the pieces of a component that has come apart. Breadth-first searches from one vertex of
 * each piece take turns, and stop when one is left, so the largest piece is never searched whole.
 */
final class PieceSearch {
  private static final int UNSEEN = -2;

  private final Adjacency links;
  private final Partition components;

  // Each search's queue is a linked list through this array, which so marks what was seen.
  private int[] next = {};

  private final class Search {
    private final int seed;
    private int current;
    private int cursor;
    private int last;

    Search(int seed) {
      this.seed = seed;
      current = seed;
      last = seed;
      next[seed] = NONE;
    }

    /** Follows up to so many edges, and tells whether the piece is complete. */
    boolean advance(long edges) {
      for (long left = edges; current != NONE; current = next[current], cursor = 0) {
        int[] row = links.row(current);
        int offset = links.offset(current);
        for (int degree = links.degree(current); cursor < degree; cursor++) {
          if (left-- == 0) {
            return false;
          }
          if (next[row[offset + cursor]] == UNSEEN) {
            next[last] = row[offset + cursor];
            last = row[offset + cursor];
            next[last] = NONE;
          }
        }
      }
      return true;
    }

    /** Moves all that was seen into a component, and unmarks it. */
    void end(int component) {
      for (int vertex = seed; vertex != NONE; ) {
        components.move(vertex, component);
        int following = next[vertex];
        next[vertex] = UNSEEN;
        vertex = following;
      }
    }
  }

  PieceSearch(Adjacency links, Partition components) {
    this.links = links;
    this.components = components;
  }

  void grow(int capacity) {
    if (capacity > next.length) {
      next = Scratch.grow(next, capacity, UNSEEN);
    }
  }

  /** The seeds have one label, and lie one in each piece. */
  void separate(IntArrayList seeds) {
    Search[] searches = new Search[seeds.size()];
    int running = searches.length;
    for (int i = 0; i < running; i++) {
      searches[i] = new Search(seeds.getInt(i));
    }
    for (long turn = 32; running > 1; turn += turn / 2) {
      for (int i = running - 1; i >= 0 && running > 1; i--) {
        if (searches[i].advance(turn)) {
          searches[i].end(components.newGroup());
          searches[i] = searches[--running];
        }
      }
    }
    searches[0].end(components.groupOf(searches[0].seed));
  }
}
