package dev.linchpin.core.internal.algorithm.msf;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.adjacency.VertexIds;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;

/**
 * Finds a link that the forest lacks, given vertices in two of its trees.
 *
 * <p>Prim's algorithm runs from both vertices in turn. Whatever it takes is in the minimum spanning
 * forest, so the first link it takes that is not yet a forest edge is a right answer. A side visits
 * only what it reaches by edges lighter than that link, which is never more than its tree and
 * mostly far less, and the search costs twice the cheaper side, times a logarithm. It writes
 * nothing shared, so many threads can search at once, each with an object of its own.
 */
final class MissingLinkSearch {
  private static final int LINKS_PER_TURN = 16;

  // A longer search gives up the work space that it has grown.
  private static final int LONGEST_KEPT = 4096;

  /** How a search ended. */
  enum Outcome {
    /** The forest lacks the link between {@code from} and {@code to}. */
    LINK,
    /** No link leaves the tree of {@code from}, which is one of the two vertices given. */
    WHOLE,
    /** The limit was reached first. */
    UNFINISHED
  }

  /** What a search found, and the steps it took. */
  record Result(Outcome outcome, int from, int to, double weight, long work) {}

  private final VertexIds ids;
  private final Adjacency links;
  private final ForestEdges forest;

  private Side first = new Side((byte) 1);
  private Side second = new Side((byte) 2);

  // By vertex; all zero before and after each search.
  private byte[] marks = {};

  MissingLinkSearch(Graph graph, ForestEdges forest) {
    this.ids = graph.vertices();
    this.links = graph.links();
    this.forest = forest;
  }

  Result between(int u, int v, long limit) {
    marks = ByteArrays.ensureCapacity(marks, ids.capacity());
    first.start(u);
    second.start(v);
    Result result = search(limit);

    first.unmark();
    second.unmark();
    if (result.work() > LONGEST_KEPT) {
      first = new Side(first.mark);
      second = new Side(second.mark);
    }
    return result;
  }

  private Result search(long limit) {
    while (work() < limit) {
      Side side = first.work <= second.work ? first : second;
      if (side.hasRowsToRead()) {
        side.read();
      } else if (side.frontier.isEmpty()) {
        return new Result(Outcome.WHOLE, side.visited.getInt(0), VertexIds.NONE, 0, work());
      } else {
        int link = side.frontier.dequeueInt();
        int from = side.seen.source(link);
        int to = side.seen.target(link);
        side.work++;
        if (marks[to] != side.mark) {
          if (!forest.contains(from, to)) {
            return new Result(Outcome.LINK, from, to, side.seen.weight(link), work());
          }
          side.level = side.seen.weight(link);
          side.visit(to);
        }
      }
    }
    return new Result(Outcome.UNFINISHED, VertexIds.NONE, VertexIds.NONE, 0, work());
  }

  private long work() {
    return first.work + second.work;
  }

  private final class Side {
    private final byte mark;
    private final IntArrayList visited = new IntArrayList();
    private final EdgeList seen = new EdgeList(true);
    private final IntHeapPriorityQueue frontier = new IntHeapPriorityQueue(this::compare);
    private long work;

    // The weight last taken. Lighter forest edges would be taken next anyway, and skip the heap.
    private double level;

    // Which visited vertex's row is being read, and how far.
    private int reading;
    private int position;

    Side(byte mark) {
      this.mark = mark;
    }

    void start(int vertex) {
      visited.clear();
      seen.clear();
      frontier.clear();
      work = 0;
      level = Double.NEGATIVE_INFINITY;
      reading = 0;
      position = 0;
      visit(vertex);
    }

    void visit(int vertex) {
      marks[vertex] = mark;
      visited.add(vertex);
    }

    boolean hasRowsToRead() {
      return reading < visited.size();
    }

    void read() {
      int vertex = visited.getInt(reading);
      int[] row = links.row(vertex);
      int offset = links.offset(vertex);
      double[] weights = links.weights(vertex);
      int degree = links.degree(vertex);
      int end = Math.min(degree, position + LINKS_PER_TURN);
      work += end - position;
      for (int i = position; i < end; i++) {
        if (marks[row[offset + i]] == mark) {
          continue;
        }
        if (weights[offset + i] < level && forest.contains(vertex, row[offset + i])) {
          visit(row[offset + i]);
        } else {
          seen.add(vertex, row[offset + i], weights[offset + i]);
          frontier.enqueue(seen.size() - 1);
        }
      }
      position = end == degree ? 0 : end;
      reading += end == degree ? 1 : 0;
    }

    void unmark() {
      for (int i = 0; i < visited.size(); i++) {
        marks[visited.getInt(i)] = 0;
      }
    }

    private int compare(int a, int b) {
      double weight = seen.weight(a);
      if (weight != seen.weight(b)) {
        return weight < seen.weight(b) ? -1 : 1;
      }
      return LinkOrder.compare(
          ids, seen.source(a), seen.target(a), weight, seen.source(b), seen.target(b), weight);
    }
  }
}
