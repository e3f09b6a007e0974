package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import static dev.linchpin.core.internal.adjacency.VertexIds.NONE;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.util.DisjointSets;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.BitSet;
import java.util.SplittableRandom;

/**
 * A tag of 32 bits on every link, such that the tags at each vertex cancel under exclusive or. The
 * links from a cut vertex to one of its sides then cancel too. So where no such set of links
 * cancels, the vertex is <em>proved</em> to be no cut vertex, without a search.
 *
 * <p>With random tags on all cycles, hardly any other set cancels by chance (Pritchard and
 * Thurimella, "Fast Computation of Small Cuts via Cycle Space Sampling", 2011). One that does only
 * calls for a search, so chance costs time and never an answer. 32 bytes a vertex.
 */
final class Circulation {
  private static final int SLOTS = Adjacency.SHORT_ROW;
  private static final int MOST_LINKS_TESTED = 16;

  private final Graph graph;
  private final Adjacency links;
  private final SplittableRandom random = new SplittableRandom(1);
  // A link's tag is kept by its lower end, after the other end's number; 0 is a free slot.
  long[] slots = {};
  final Long2IntOpenHashMap beyondSlots = new Long2IntOpenHashMap();
  private final BitSet overflowed = new BitSet();

  /** Tags the links outside a spanning forest at random, and those in it so that all cancel. */
  Circulation(Graph graph) {
    this.graph = graph;
    this.links = graph.links();
    grow();
    int limit = graph.vertices().limit();
    SpanningForest forest = new SpanningForest(limit);
    for (int vertex = 0; vertex < limit; vertex++) {
      forest.takeLinksOf(vertex);
    }
    for (int vertex = 0; vertex < limit; vertex++) {
      forest.removeLeavesFrom(vertex);
    }
  }

  void grow() {
    slots = LongArrays.ensureCapacity(slots, SLOTS * graph.vertices().capacity());
  }

  int randomTag() {
    return random.nextInt();
  }

  int tag(int u, int v) {
    int low = Math.min(u, v);
    int high = Math.max(u, v);
    int tag = 0;
    for (int at = SLOTS * low; at < SLOTS * low + SLOTS; at++) {
      int differs = (int) (slots[at] >>> 32) ^ high;
      tag |= (int) slots[at] & ~((differs | -differs) >> 31);
    }
    return tag == 0 && overflowed.get(low) ? beyondSlots.get(EdgeList.key(low, high)) : tag;
  }

  /** Changes a link's tag by exclusive or. The caller must do so along a whole cycle. */
  void toggle(int u, int v, int change) {
    int low = Math.min(u, v);
    int high = Math.max(u, v);
    long key = EdgeList.key(low, high);
    int tag = change ^ (overflowed.get(low) ? beyondSlots.remove(key) : 0);
    int slot = NONE;
    for (int at = SLOTS * low; at < SLOTS * low + SLOTS; at++) {
      if (slots[at] >>> 32 == high) {
        slot = at;
        break;
      }
      slot = slots[at] == 0 && slot == NONE ? at : slot;
    }
    if (slot != NONE) {
      tag ^= (int) slots[slot];
      slots[slot] = tag == 0 ? 0 : (long) high << 32 | Integer.toUnsignedLong(tag);
    } else if (tag != 0) {
      beyondSlots.put(key, tag);
      overflowed.set(low);
    }
  }

  /** Toggles each link of a path. Threads may do so at once, while none reads a tag. */
  synchronized void toggleAlong(IntArrayList path, int change) {
    int[] vertices = path.elements();
    for (int i = 1; i < path.size(); i++) {
      toggle(vertices[i - 1], vertices[i], change);
    }
  }

  /** False only if some path joins these two neighbours of a vertex without passing it. */
  boolean maySeparate(int vertex, int one, int other, int[] basis) {
    int degree = links.degree(vertex);
    if (degree > MOST_LINKS_TESTED) {
      return true;
    }
    // Gaussian elimination: does the first link's tag cancel with some of the remaining ones?
    int rest = tag(vertex, one);
    for (int k = 0, rank = 0; degree > 2 && k < degree; k++) {
      int neighbor = links.neighbor(vertex, k);
      if (neighbor != one && neighbor != other) {
        int tag = tag(vertex, neighbor);
        for (int i = 0; i < rank; i++) {
          tag = reduced(tag, basis[i]);
        }
        basis[rank++] = tag;
        rest = reduced(rest, tag);
      }
    }
    return rest == 0;
  }

  /** Work space for {@link #maySeparate}, so that each thread has its own. */
  static int[] newBasis() {
    return new int[MOST_LINKS_TESTED];
  }

  long estimatedBytes() {
    return 8L * slots.length + 24L * beyondSlots.size();
  }

  private static int reduced(int tag, int by) {
    return (tag & Integer.lowestOneBit(by)) == 0 ? tag : tag ^ by;
  }

  /**
   * A spanning forest that is made and taken apart in the order of numbers, which suits the cache.
   */
  private final class SpanningForest {
    private final DisjointSets trees;
    private final int[] degrees;
    // By exclusive or: a vertex's neighbours in the forest, and the tags that it has so far.
    private final int[] neighbors;
    private final int[] sums;

    SpanningForest(int limit) {
      trees = new DisjointSets(limit);
      degrees = new int[limit];
      neighbors = new int[limit];
      sums = new int[limit];
    }

    void takeLinksOf(int vertex) {
      for (int k = links.degree(vertex) - 1; k >= 0; k--) {
        int other = links.neighbor(vertex, k);
        if (other < vertex && trees.find(vertex) == trees.find(other)) {
          assign(vertex, other, randomTag());
        } else if (other < vertex) {
          trees.join(vertex, other);
          connect(vertex, other, 1);
        }
      }
    }

    void removeLeavesFrom(int vertex) {
      for (int leaf = vertex, next; degrees[leaf] == 1; leaf = next) {
        next = neighbors[leaf];
        connect(leaf, next, -1);
        assign(leaf, next, sums[leaf]);
      }
    }

    private void connect(int u, int v, int change) {
      degrees[u] += change;
      degrees[v] += change;
      neighbors[u] ^= v;
      neighbors[v] ^= u;
    }

    private void assign(int u, int v, int tag) {
      toggle(u, v, tag);
      sums[u] ^= tag;
      sums[v] ^= tag;
    }
  }
}
