package dev.linchpin.core.internal.adjacency;

import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * The dense numbers of the graph's vertices, and the id that each stands for. Numbers of removed
 * vertices are used again.
 */
public class VertexIds {
  /** No vertex. */
  public static final int NONE = VertexLocations.NONE;

  private static final int MOST_PREFETCHED = 1 << 16;

  private final VertexDirectory directory = new VertexDirectory();
  private final IdStore ids = directory.ids();
  private final IntArrayList free = new IntArrayList();
  private int[] refs = {};
  private boolean[] present = {};
  private int limit;
  // Numbers below this are in the order of their ids, so they compare without a look at those.
  private int orderedLimit;

  /** No vertices yet. */
  protected VertexIds() {}

  /** The ids of these vertices, and of those in small components. */
  public VertexDirectory directory() {
    return directory;
  }

  /** The store of their refs. */
  public IdStore ids() {
    return ids;
  }

  /** The vertices that have a number. */
  public int count() {
    return limit - free.size();
  }

  /** Every vertex number is below this. */
  public int limit() {
    return limit;
  }

  /** The length for arrays indexed by vertex: at least {@link #limit}, and growing by a factor. */
  public int capacity() {
    return present.length;
  }

  /** Whether a vertex has this number now. */
  public boolean isPresent(int vertex) {
    return present[vertex];
  }

  /** The vertex's id, as a ref of the directory's store. */
  public int ref(int vertex) {
    return refs[vertex];
  }

  /** The vertex's id, as events give it. */
  public String name(int vertex) {
    return ids.name(refs[vertex]);
  }

  /** The order of users' ids, which events follow: numbers by value, then text. */
  public int compare(int u, int v) {
    return Math.max(u, v) < orderedLimit ? Integer.compare(u, v) : ids.compare(refs[u], refs[v]);
  }

  /**
   * Prefetches the ids of these vertices, ahead of comparing them, unless they are too many to
   * stay.
   */
  public void prefetch(IntArrayList vertices) {
    if (!ids.hasNoEntry() && vertices.size() <= MOST_PREFETCHED) {
      int[] theirs = new int[vertices.size()];
      Arrays.setAll(theirs, i -> refs[vertices.getInt(i)]);
      ids.prefetch(theirs, 0, theirs.length);
    }
  }

  /** Whether {@link #compare} is the order of the numbers themselves. */
  public boolean isInIdOrder() {
    return orderedLimit == limit;
  }

  /** Orders {@link EdgeList#key}s by the id of the source, then of the target. */
  public int comparePairs(long a, long b) {
    return EdgeList.sourceOf(a) != EdgeList.sourceOf(b)
        ? compare(EdgeList.sourceOf(a), EdgeList.sourceOf(b))
        : compare(EdgeList.targetOf(a), EdgeList.targetOf(b));
  }

  /** Gives a number to a vertex of the directory. */
  protected int add(int ref) {
    int vertex = free.isEmpty() ? limit++ : free.popInt();
    if (limit > present.length) {
      present = Arrays.copyOf(present, Scratch.larger(present.length, limit));
      refs = Arrays.copyOf(refs, present.length);
    }
    present[vertex] = true;
    refs[vertex] = ref;
    directory.move(ref, vertex);
    if (vertex <= orderedLimit) {
      boolean follows =
          vertex == 0 || (present[vertex - 1] && ids.compare(refs[vertex - 1], ref) < 0);
      orderedLimit = follows ? vertex + 1 : vertex;
    }
    return vertex;
  }

  /** Frees a number, and takes its id out of the directory. */
  protected void remove(int vertex) {
    directory.remove(refs[vertex]);
    present[vertex] = false;
    free.add(vertex);
  }

  void renumber(Numbering numbering) {
    int[] old = refs;
    refs = new int[old.length];
    limit = numbering.count();
    for (int vertex = 0; vertex < limit; vertex++) {
      refs[vertex] = old[numbering.before(vertex)];
    }
    for (int vertex = 0; vertex < limit; vertex++) {
      directory.move(refs[vertex], vertex);
    }
    Arrays.fill(present, 0, limit, true);
    Arrays.fill(present, limit, present.length, false);
    free.clear();
    orderedLimit = 0;
  }

  protected long estimatedBytes() {
    return 5L * capacity() + directory.estimatedBytes();
  }
}
