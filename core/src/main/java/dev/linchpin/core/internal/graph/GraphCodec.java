package dev.linchpin.core.internal.graph;

import static dev.linchpin.core.internal.change.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.change.IdColumn;
import dev.linchpin.core.internal.util.BinaryReader;
import dev.linchpin.core.internal.util.BinaryWriter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * The vertices and edges of a snapshot.
 *
 * <pre>
 * vertex count, then each id; a vertex's position is its place in this list
 * for each vertex: the number of its edges (undirected: those to later positions), and for each:
 *   the other end's position; weight (with FOREST); copies (with parallel edges);
 *   with expiry, 0 for no time, or 1 and the time
 * </pre>
 */
public final class GraphCodec {
  private final GraphStore graph;
  private final GraphOptions options;

  /** Writes this graph, or reads into it if it is empty. */
  public GraphCodec(GraphStore graph, GraphOptions options) {
    this.graph = graph;
    this.options = options;
  }

  /** Lists the vertices in this order, and returns each one's position. */
  public IntUnaryOperator write(IntArrayList order, BinaryWriter out) {
    int[] positions = new int[graph.vertices().limit()];
    boolean renumbered = false;
    out.writeUnsigned(order.size());
    for (int position = 0; position < order.size(); position++) {
      int vertex = order.getInt(position);
      positions[vertex] = position;
      renumbered |= vertex != position;
      graph.vertices().write(vertex, out);
    }
    IntUnaryOperator positionOf = renumbered ? vertex -> positions[vertex] : vertex -> vertex;
    for (int position = 0; position < order.size(); position++) {
      writeEdges(order.getInt(position), positionOf, out);
    }
    return positionOf;
  }

  /** Opens, on an empty graph, a window that adds everything. Positions become vertex numbers. */
  public Delta read(BinaryReader in) {
    VertexIds vertices = graph.vertices();
    IdColumn id = new IdColumn();
    id.resize(1);
    int count = in.readCount();
    for (int i = 0; i < count; i++) {
      id.read(0, /* tagged= */ true, in);
      if (vertices.find(id, 0) != VertexIds.NONE) {
        throw BinaryReader.damaged("a vertex is listed twice");
      }
      graph.delta().addedVertices().add(vertices.add(id, 0));
    }
    graph.growRows();
    int[] lastSource = new int[count];
    Arrays.fill(lastSource, VertexIds.NONE);
    for (int source = 0; source < count; source++) {
      for (int left = in.readBelow(count); left > 0; left--) {
        int target = in.readBelow(count);
        if (!isListedUnder(source, target) || lastSource[target] == source) {
          throw BinaryReader.damaged("an edge is out of place");
        }
        lastSource[target] = source;
        readEdge(source, target, in);
      }
    }
    return graph.delta();
  }

  private boolean isListedUnder(int source, int target) {
    return options.directed() ? target != source : target > source;
  }

  private void writeEdges(int source, IntUnaryOperator positionOf, BinaryWriter out) {
    int position = positionOf.applyAsInt(source);
    Adjacency rows = graph.successors();
    int[] targets = rows.neighbors(source);
    int count = 0;
    for (int i = 0; i < rows.degree(source); i++) {
      count += isListedUnder(position, positionOf.applyAsInt(targets[i])) ? 1 : 0;
    }
    out.writeUnsigned(count);
    for (int i = 0; i < rows.degree(source); i++) {
      int target = targets[i];
      if (!isListedUnder(position, positionOf.applyAsInt(target))) {
        continue;
      }
      out.writeUnsigned(positionOf.applyAsInt(target));
      if (options.weighted()) {
        out.writeDouble(rows.weights(source)[i]);
      }
      if (options.parallelEdges()) {
        out.writeUnsigned(graph.copies(source, target));
      }
      if (options.expiry()) {
        long time = graph.expiry().timeOf(graph.key(source, target));
        out.writeByte(time == NO_TIME ? 0 : 1);
        if (time != NO_TIME) {
          out.writeSigned(time);
        }
      }
    }
  }

  private void readEdge(int source, int target, BinaryReader in) {
    double weight = options.weighted() ? in.readDouble() : 1;
    if (!Double.isFinite(weight)) {
      throw BinaryReader.damaged("a weight is not finite");
    }
    graph.delta().edges().inserted().add(source, target, weight);
    if (options.parallelEdges()) {
      graph.setCopies(source, target, in.readBelow(Integer.MAX_VALUE));
    }
    if (options.expiry() && in.readByte() != 0) {
      graph.expiry().set(graph.key(source, target), in.readSigned());
    }
  }
}
