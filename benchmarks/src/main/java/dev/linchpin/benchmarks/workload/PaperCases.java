package dev.linchpin.benchmarks.workload;

import dev.linchpin.benchmarks.baseline.FlatGraph;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The setting of Haryan et al.: a connected graph, its spanning tree, and batches of one kind of
 * change that leave it connected. Each batch is meant to be undone before the next.
 *
 * <p>The graph is a workload's main component, renumbered in order. A tree edge that is put back is
 * no longer one, so none is drawn twice until all have been.
 */
public final class PaperCases {
  /** In the order to run them: the last changes the tree. */
  public enum Kind {
    INSERT,
    NON_TREE,
    TREE
  }

  private final Workload whole;
  private final int[] numbers;
  private final int[] parents;
  private final Workload graph;
  private final EdgePool tree;
  private final EdgePool nonTree;
  private final LongArrayList spent = new LongArrayList();

  /** Divides the workload's edges by a shallow spanning tree. */
  public PaperCases(Workload whole, long seed) {
    this.whole = whole;
    ShallowTree shallow = new ShallowTree(FlatGraph.undirected(whole.vertices(), whole.edges()));
    numbers = new int[whole.vertices()];
    int count = 0;
    for (int vertex = 0; vertex < numbers.length; vertex++) {
      numbers[vertex] = shallow.parent(vertex) == ShallowTree.OUTSIDE ? -1 : count++;
    }
    parents =
        IntStream.range(0, numbers.length)
            .filter(vertex -> numbers[vertex] >= 0)
            .map(vertex -> numbers[shallow.parent(vertex)])
            .toArray();
    SplittableRandom random = new SplittableRandom(seed);
    LongArrayList edges = renumbered(whole.edges());
    EdgePool none = new EdgePool(new LongArrayList(), random);
    graph = new Workload(whole.name(), count, new EdgePool(edges, random), none, LongList.of());
    tree = new EdgePool(new LongArrayList(), random);
    nonTree = new EdgePool(new LongArrayList(), random);
    sort(edges);
  }

  /** The connected graph; it has no stream of its own. */
  public Workload graph() {
    return graph;
  }

  /** The root is its own parent. */
  public int parent(int vertex) {
    return parents[vertex];
  }

  /** A batch of this size, or of all there are. */
  public Window next(Kind kind, int size) {
    if (kind == Kind.INSERT) {
      LongArrayList added = renumbered(whole.sampleAbsent(2 * size));
      added.size(Math.min(size, added.size()));
      return new Window(LongList.of(), added);
    }
    if (kind == Kind.TREE && tree.edges().size() < size) {
      tree.release(spent);
      spent.clear();
    }
    LongList removed = (kind == Kind.TREE ? tree : nonTree).take(size);
    (kind == Kind.TREE ? spent : nonTree.edges()).addAll(removed);
    return new Window(removed, LongList.of());
  }

  private LongArrayList renumbered(LongList edges) {
    LongArrayList inside = new LongArrayList(edges.size());
    for (int i = 0; i < edges.size(); i++) {
      int u = numbers[Edges.source(edges.getLong(i))];
      int v = numbers[Edges.target(edges.getLong(i))];
      if (u >= 0 && v >= 0) {
        inside.add(Edges.link(u, v));
      }
    }
    return inside;
  }

  /** Only tree edges outside a second spanning tree may go, so that the graph stays connected. */
  private void sort(LongList edges) {
    int[] sets = IntStream.range(0, parents.length).toArray();
    for (boolean inTree : new boolean[] {false, true}) {
      for (int i = 0; i < edges.size(); i++) {
        int u = Edges.source(edges.getLong(i));
        int v = Edges.target(edges.getLong(i));
        if (inTree == (parents[u] == v || parents[v] == u)) {
          boolean spare = find(sets, u) == find(sets, v);
          sets[find(sets, u)] = find(sets, v);
          if (spare || !inTree) {
            (inTree ? tree : nonTree).edges().add(edges.getLong(i));
          }
        }
      }
    }
  }

  private static int find(int[] sets, int vertex) {
    int at = vertex;
    while (sets[at] != at) {
      sets[at] = sets[sets[at]];
      at = sets[at];
    }
    return at;
  }
}
