package dev.linchpin.benchmarks.baseline;

import dev.linchpin.benchmarks.workload.Edges;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Arrays;

/** Compressed sparse rows, each sorted: the layout that a search from scratch is fastest on. */
public final class FlatGraph {
  private final int[] starts;
  private final int[] neighbors;

  private FlatGraph(int vertices, LongList edges, boolean bothWays) {
    starts = new int[vertices + 1];
    neighbors = new int[bothWays ? 2 * edges.size() : edges.size()];
    for (int i = 0; i < edges.size(); i++) {
      long edge = edges.getLong(i);
      starts[Edges.source(edge)]++;
      starts[Edges.target(edge)] += bothWays ? 1 : 0;
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    for (int i = 0; i < edges.size(); i++) {
      long edge = edges.getLong(i);
      neighbors[--starts[Edges.source(edge)]] = Edges.target(edge);
      if (bothWays) {
        neighbors[--starts[Edges.target(edge)]] = Edges.source(edge);
      }
    }
    for (int vertex = 0; vertex < vertices; vertex++) {
      Arrays.sort(neighbors, starts[vertex], starts[vertex + 1]);
    }
  }

  /** Each edge is in the rows of both its ends. */
  public static FlatGraph undirected(int vertices, LongList edges) {
    return new FlatGraph(vertices, edges, true);
  }

  /** Each edge is in the row of its source alone. */
  public static FlatGraph directed(int vertices, LongList edges) {
    return new FlatGraph(vertices, edges, false);
  }

  /** The number of vertices, lone ones included. */
  public int vertices() {
    return starts.length - 1;
  }

  /** Vertex v's row lies in {@link #neighbors} from {@code starts[v]} to {@code starts[v + 1]}. */
  public int[] starts() {
    return starts;
  }

  /** All rows, one after another. */
  public int[] neighbors() {
    return neighbors;
  }
}
