package dev.linchpin.core.internal.algorithm.biconnectivity.blockcut;

import static dev.linchpin.core.internal.groups.Partition.NONE;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Relabels the pieces of a component that has come apart. Breadth-first searches from one vertex of
 * each piece take turns, and stop when one is left, so the largest piece is never searched whole.
 */
public final class ComponentSplitter {
  private static final int UNSEEN = -2;

  private final Graph graph;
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

  /** Each component's head must be the root of its tree. */
  public ComponentSplitter(Graph graph, Partition components) {
    this.graph = graph;
    this.links = graph.links();
    this.components = components;
  }

  /** Gives components of their own to trees that have come off others. */
  public void split(IntArrayList newRoots) {
    if (newRoots.isEmpty()) {
      return;
    }
    next = Scratch.grow(next, graph.vertices().capacity(), UNSEEN);
    long[] byComponent = new long[newRoots.size()];
    Arrays.setAll(
        byComponent, i -> EdgeList.key(components.groupOf(newRoots.getInt(i)), newRoots.getInt(i)));
    Arrays.sort(byComponent);
    IntArrayList seeds = new IntArrayList();
    for (int i = 0; i < byComponent.length; ) {
      int component = EdgeList.sourceOf(byComponent[i]);
      seeds.clear();
      seeds.add(components.head(component));
      for (; i < byComponent.length && EdgeList.sourceOf(byComponent[i]) == component; i++) {
        seeds.add(EdgeList.targetOf(byComponent[i]));
      }
      separate(seeds);
      seeds.forEach((int root) -> components.setHead(components.groupOf(root), root));
    }
  }

  /** The seeds have one label, and lie one in each piece. */
  private void separate(IntArrayList seeds) {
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
