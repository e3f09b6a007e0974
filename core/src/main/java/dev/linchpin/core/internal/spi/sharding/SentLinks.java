package dev.linchpin.core.internal.spi.sharding;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.GraphStore;
import dev.linchpin.core.internal.adjacency.VertexDirectory;
import dev.linchpin.core.internal.adjacency.VertexIds;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The links of a graph that another graph has been given, and the changes that give and take them.
 * A link goes with all its edges: both directions, their weights, and up to two copies of each.
 */
final class SentLinks {
  // No analysis tells two copies from more.
  private static final int MOST_COPIES = 2;

  private final GraphStore graph;
  private final GraphOptions options;
  private final VertexIds vertices;
  private final Adjacency rows = new Adjacency(/* weighted= */ false);
  private long count;

  /** None yet. */
  SentLinks(GraphStore graph, GraphOptions options) {
    this.graph = graph;
    this.options = options;
    vertices = graph.vertices();
  }

  /** Their rows, to read. */
  Adjacency rows() {
    return rows;
  }

  /** Makes room for the graph's vertices. */
  void grow() {
    rows.grow(vertices.capacity());
  }

  /** Whether the link has been sent. */
  boolean contains(int u, int v) {
    return rows.degree(u) <= rows.degree(v) ? rows.contains(u, v) : rows.contains(v, u);
  }

  /** Sends a link that exists, unless it has been sent. */
  boolean send(int u, int v, ChangeColumns out) {
    if (!add(u, v)) {
      return false;
    }
    if (options.directed()) {
      append(Op.ADD, u, v, graph.copies(u, v), out);
      append(Op.ADD, v, u, graph.copies(v, u), out);
    } else {
      append(Op.ADD, u, v, options.parallelEdges() ? graph.copies(u, v) : 1, out);
    }
    return true;
  }

  /** Takes a link back, if it has been sent. What its edges were then is no longer known. */
  boolean withdraw(int u, int v, ChangeColumns out) {
    if (!remove(u, v)) {
      return false;
    }
    int copies = options.parallelEdges() ? MOST_COPIES : 1;
    append(Op.REMOVE, u, v, copies, out);
    append(Op.REMOVE, v, u, options.directed() ? copies : 0, out);
    return true;
  }

  /** Notes again the adds, or the removals, among changes that were sent. Their ends must exist. */
  void recall(ChangeColumns sent, Op op) {
    grow();
    VertexDirectory directory = vertices.directory();
    for (int row = 0; row < sent.size(); row++) {
      if (sent.op(row) == op) {
        int u = directory.find(sent.ids(), sent.sources().ref(row)).location();
        int v = directory.find(sent.ids(), sent.targets().ref(row)).location();
        var unused = op == Op.ADD ? add(u, v) : remove(u, v);
      }
    }
  }

  /** Runs an action while the graph's rows have no other links than these. */
  void alone(Runnable action) {
    grow();
    List<Adjacency> whole = graph.adjacencies();
    List<Adjacency> narrow = whole.stream().map(each -> each.within(rows)).toList();
    Runnable swap =
        () -> IntStream.range(0, whole.size()).forEach(i -> whole.get(i).swap(narrow.get(i)));
    swap.run();
    action.run();
    swap.run();
  }

  /** For each vertex of a snapshot: the count of its links to later ones, and their positions. */
  void write(BinaryWriter out, IntUnaryOperator position) {
    grow();
    IntArrayList later = new IntArrayList();
    for (int vertex = 0; vertex < vertices.limit(); vertex++) {
      if (vertices.isPresent(vertex)) {
        later.clear();
        for (int i = 0; i < rows.degree(vertex); i++) {
          if (rows.neighbor(vertex, i) > vertex) {
            later.add(position.applyAsInt(rows.neighbor(vertex, i)));
          }
        }
        out.writeUnsigned(later.size());
        later.forEach((int other) -> out.writeUnsigned(other));
      }
    }
  }

  /**
   * Reads what {@link #write} wrote. A shard has no small components, so the positions are the
   * numbers.
   */
  void read(BinaryReader in) {
    grow();
    for (int vertex = 0; vertex < vertices.limit(); vertex++) {
      for (int left = in.readCount(); left > 0; left--) {
        add(vertex, in.readBelow(vertices.limit()));
      }
    }
  }

  /** How many there are. */
  long count() {
    return count;
  }

  /** The heap in use, roughly. */
  long estimatedBytes() {
    return rows.estimatedBytes(2 * count);
  }

  private boolean add(int u, int v) {
    if (contains(u, v)) {
      return false;
    }
    rows.add(u, v, 1);
    rows.add(v, u, 1);
    count++;
    return true;
  }

  private boolean remove(int u, int v) {
    if (!contains(u, v)) {
      return false;
    }
    rows.remove(u, v);
    rows.remove(v, u);
    count--;
    return true;
  }

  private void append(Op op, int source, int target, int copies, ChangeColumns out) {
    double weight = op == Op.ADD && copies > 0 ? graph.weight(source, target) : 1;
    IdStore ids = vertices.directory().ids();
    for (int copy = 0; copy < Math.min(copies, MOST_COPIES); copy++) {
      out.append(op, ids, vertices.ref(source), vertices.ref(target), weight, NO_TIME);
    }
  }
}
