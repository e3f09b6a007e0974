package dev.linchpin.core.internal.forest;

import dev.linchpin.core.internal.graph.Adjacency;
import dev.linchpin.core.internal.graph.EdgeList;
import dev.linchpin.core.internal.graph.Graph;
import dev.linchpin.core.internal.graph.VertexIds;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;

/**
 * Finds a link that the forest lacks, given vertices in two of its trees.
 *
 * <p>Prim's algorithm runs from both vertices in turn. Whatever it takes is in the minimum spanning
 * forest, so the first link it takes that is not yet a forest edge is a right answer. A side visits
 * only what it reaches by edges lighter than that link, which is never more than its tree and
 * mostly far less, and the search costs twice the cheaper side, times a logarithm. It writes
 * nothing shared, so many threads can search at once, each with an object of its own.
 */
final class ReplacementSearch {
  private static final int LINKS_PER_TURN = 16;
  private static final int REUSED_SET_SIZE = 64;

  /**
   * What a search found: a link, or that no link leaves the tree of {@code from}.
   *
   * @param to {@link VertexIds#NONE} if there is no link
   * @param work the steps taken
   */
  record Result(int from, int to, double weight, long work) {
    boolean isLink() {
      return to != VertexIds.NONE;
    }
  }

  private final VertexIds ids;
  private final Adjacency links;
  private final ForestEdges forest;
  private final Side first = new Side();
  private final Side second = new Side();

  ReplacementSearch(Graph graph, ForestEdges forest) {
    this.ids = graph.vertices();
    this.links = graph.links();
    this.forest = forest;
  }

  /** If the result is no link, its {@code from} is one of the two vertices given. */
  Result between(int u, int v) {
    first.start(u);
    second.start(v);
    while (true) {
      Side side = first.work <= second.work ? first : second;
      if (side.isReading()) {
        side.read();
      } else if (side.frontier.isEmpty()) {
        return new Result(side == first ? u : v, VertexIds.NONE, 0, first.work + second.work);
      } else {
        int link = side.frontier.dequeueInt();
        int from = side.seen.source(link);
        int to = side.seen.target(link);
        side.work++;
        if (side.visited.add(to)) {
          if (forest.find(from, to) == ForestEdges.NONE) {
            return new Result(from, to, side.seen.weight(link), first.work + second.work);
          }
          side.enter(to, from);
        }
      }
    }
  }

  private final class Side {
    private final EdgeList seen = new EdgeList(true);
    private final IntHeapPriorityQueue frontier = new IntHeapPriorityQueue(this::compare);
    private IntOpenHashSet visited = new IntOpenHashSet();
    private long work;

    // The row being read, and the neighbour it was entered from.
    private int vertex;
    private int position;
    private int cameFrom;

    void start(int from) {
      seen.clear();
      frontier.clear();
      if (visited.size() > REUSED_SET_SIZE) {
        visited = new IntOpenHashSet();
      } else {
        visited.clear();
      }
      visited.add(from);
      work = 0;
      enter(from, VertexIds.NONE);
    }

    void enter(int next, int from) {
      vertex = next;
      position = 0;
      cameFrom = from;
    }

    boolean isReading() {
      return position < links.degree(vertex);
    }

    void read() {
      int[] row = links.neighbors(vertex);
      double[] weights = links.weights(vertex);
      int end = Math.min(links.degree(vertex), position + LINKS_PER_TURN);
      work += end - position;
      for (; position < end; position++) {
        if (row[position] != cameFrom) {
          seen.add(vertex, row[position], weights[position]);
          frontier.enqueue(seen.size() - 1);
        }
      }
    }

    private int compare(int a, int b) {
      return LinkOrder.compare(
          ids,
          seen.source(a),
          seen.target(a),
          seen.weight(a),
          seen.source(b),
          seen.target(b),
          seen.weight(b));
    }
  }
}
