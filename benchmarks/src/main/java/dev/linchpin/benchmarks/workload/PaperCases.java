package dev.linchpin.benchmarks.workload;

import dev.linchpin.benchmarks.baseline.FlatGraph;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Batches of one kind of change, each meant to be undone before the next.
 *
 * <p>Tree edges are those of the breadth-first forest that the cycle-walk engine builds too: each
 * root is the first vertex of highest degree, and each parent the first one a level up. A tree edge
 * that is put back is no longer one, so none is drawn twice until all have been.
 */
public final class PaperCases {
  /** In the order to run them: the last changes the forest. */
  public enum Kind {
    INSERT,
    NON_TREE,
    TREE
  }

  private final Workload workload;
  private final int[] parents;
  private final EdgePool tree;
  private final EdgePool nonTree;
  private final LongArrayList spent = new LongArrayList();

  public PaperCases(Workload workload, long seed) {
    this.workload = workload;
    LongList edges = workload.edges();
    parents = forest(FlatGraph.undirected(workload.vertices(), edges));
    tree = new EdgePool(new LongArrayList(), new SplittableRandom(seed));
    nonTree = new EdgePool(new LongArrayList(), new SplittableRandom(seed));
    for (int i = 0; i < edges.size(); i++) {
      int u = Edges.source(edges.getLong(i));
      int v = Edges.target(edges.getLong(i));
      (parents[u] == v || parents[v] == u ? tree : nonTree).edges().add(edges.getLong(i));
    }
  }

  /** A root is its own parent. */
  public int parent(int vertex) {
    return parents[vertex];
  }

  /** Leaves the workload as it is. */
  public Window next(Kind kind, int size) {
    if (kind == Kind.INSERT) {
      return new Window(LongList.of(), workload.sampleAbsent(size));
    }
    if (kind == Kind.TREE && tree.edges().size() < size) {
      tree.release(spent);
      spent.clear();
    }
    LongList removed = (kind == Kind.TREE ? tree : nonTree).take(size);
    (kind == Kind.TREE ? spent : nonTree.edges()).addAll(removed);
    return new Window(removed, LongList.of());
  }

  private static int[] forest(FlatGraph graph) {
    int[] starts = graph.starts();
    int[] parents = new int[graph.vertices()];
    int[] depths = new int[graph.vertices()];
    int[] queue = new int[graph.vertices()];
    Arrays.fill(parents, -1);
    long[] byDegree =
        IntStream.range(0, graph.vertices())
            .mapToLong(vertex -> Edges.arc(starts[vertex] - starts[vertex + 1], vertex))
            .sorted()
            .toArray();
    for (long entry : byDegree) {
      int root = Edges.target(entry);
      if (parents[root] >= 0) {
        continue;
      }
      parents[root] = root;
      queue[0] = root;
      for (int head = 0, tail = 1; head < tail; head++) {
        int vertex = queue[head];
        for (int at = starts[vertex]; at < starts[vertex + 1]; at++) {
          int next = graph.neighbors()[at];
          if (parents[next] < 0) {
            parents[next] = vertex;
            depths[next] = depths[vertex] + 1;
            queue[tail++] = next;
          } else if (depths[next] > depths[vertex]) {
            parents[next] = Math.min(parents[next], vertex);
          }
        }
      }
    }
    return parents;
  }
}
