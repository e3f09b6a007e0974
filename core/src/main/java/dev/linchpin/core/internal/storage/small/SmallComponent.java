package dev.linchpin.core.internal.storage.small;

import static dev.linchpin.core.internal.storage.small.VertexMasks.first;
import static dev.linchpin.core.internal.storage.small.VertexMasks.withoutFirst;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.Component;
import dev.linchpin.core.Separator;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.WeakSpotRanking;
import dev.linchpin.core.internal.algorithm.search.CutOff;
import dev.linchpin.core.internal.algorithm.search.Failures;
import dev.linchpin.core.internal.spi.batch.EdgeState;
import dev.linchpin.core.internal.spi.batch.IdStore;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Answers questions about one packed component. Vertices are given as refs, and must be in it. */
public final class SmallComponent {
  private final SmallGraph graph;
  private final IdStore ids;

  SmallComponent(SmallGraph graph, IdStore ids) {
    this.graph = graph;
    this.ids = ids;
  }

  /** The id and size of a vertex's group of this analysis, and its first members. */
  public Component groupOf(Analysis analysis, int vertex, int limit) {
    MaskGroups groups = groupsOf(analysis);
    int group = groups.holding(maskOf(vertex));
    int members = groups.vertices[group];
    List<String> names =
        IntStream.range(0, graph.size)
            .filter(each -> VertexMasks.has(members, each))
            .limit(limit)
            .mapToObj(this::name)
            .toList();
    return new Component(groups.ids[group], VertexMasks.size(members), names);
  }

  /** The edges that leave a vertex or enter it. */
  public List<EdgeState.Name> edgesAt(int ref) {
    int vertex = graph.numberOf(ref);
    List<EdgeState.Name> edges = new ArrayList<>();
    for (int other = 0; other < graph.size; other++) {
      if (VertexMasks.has(graph.targets[vertex], other)) {
        edges.add(new EdgeState.Name(name(vertex), name(other), null));
      }
      if (VertexMasks.has(graph.targets[other], vertex)) {
        edges.add(new EdgeState.Name(name(other), name(vertex), null));
      }
    }
    return edges;
  }

  /** Whether two vertices share a group of this analysis. */
  public boolean together(Analysis analysis, int one, int other) {
    return groupsOf(analysis).holding(maskOf(one) | maskOf(other)) >= 0;
  }

  /** Whether two different vertices share a block. */
  public boolean shareBlock(int one, int other) {
    return graph.blockOf(one, other) >= 0;
  }

  /** Whether a bridge joins two vertices. */
  public boolean isBridge(int one, int other) {
    return VertexMasks.has(graph.bridges[graph.numberOf(one)], graph.numberOf(other));
  }

  /** Whether the vertex's loss would split the component. */
  public boolean isCutVertex(int vertex) {
    return VertexMasks.has(graph.cutVertices, graph.numberOf(vertex));
  }

  /** What every path between two vertices crosses, in order from the first. */
  public List<Separator> separators(int one, int other) {
    int goal = graph.numberOf(other);
    List<Separator> separators = new ArrayList<>();
    for (int near = graph.numberOf(one); near != goal; ) {
      // All ways on from here lie in one block, or are one link; the next stop is where they end.
      int ahead = graph.reach(goal, VertexMasks.of(near));
      int step = VertexMasks.of(near) | VertexMasks.of(first(graph.links[near] & ahead));
      int block = graph.blocks.holding(step);
      int crossed = block < 0 ? step : graph.blocks.vertices[block];
      int far = goal;
      if (!VertexMasks.has(crossed, goal)) {
        far = first(crossed & neighborsOf(graph.reach(goal, crossed)));
      }
      if (VertexMasks.has(graph.bridges[near], far)) {
        separators.add(new Separator(List.of(name(near), name(far))));
      }
      if (far != goal) {
        separators.add(new Separator(List.of(name(far))));
      }
      near = far;
    }
    return List.copyOf(separators);
  }

  /** Of the shortest paths between two vertices, the one whose ids come first. */
  public List<String> path(int from, int to) {
    // The vertices within each distance of the goal.
    IntArrayList balls = IntArrayList.of(maskOf(to));
    while ((balls.topInt() & maskOf(from)) == 0) {
      balls.add(balls.topInt() | neighborsOf(balls.topInt()));
    }
    List<String> path = new ArrayList<>();
    for (int choices = maskOf(from); !balls.isEmpty(); ) {
      int vertex = first(choices & balls.popInt());
      path.add(name(vertex));
      choices = graph.links[vertex];
    }
    return List.copyOf(path);
  }

  /** As {@link TrialOutage#run}. This copy of the component keeps the failures. */
  public void fail(Failures failures, OptionalInt root, CutOff cutOff) {
    for (int i = 0; i < failures.links().size(); i++) {
      int one = failures.links().source(i);
      int other = failures.links().target(i);
      graph.links[graph.numberOf(one)] &= ~maskOf(other);
      graph.links[graph.numberOf(other)] &= ~maskOf(one);
    }
    int failed = failures.vertices().intStream().map(this::maskOf).sum();
    int kept = 0;
    for (int left = graph.present & ~failed; left != 0; ) {
      int part = graph.reach(first(left), failed);
      boolean stays =
          root.isPresent()
              ? (part & maskOf(root.getAsInt())) != 0
              : VertexMasks.size(part) > VertexMasks.size(kept);
      kept = stays ? part : kept;
      left &= ~part;
    }
    for (int left = graph.present & ~failed & ~kept; left != 0; left = withoutFirst(left)) {
      cutOff.add(graph.refs[first(left)]);
    }
  }

  /** Offers its bridges and cut vertices to a ranking. */
  public void rank(WeakSpotRanking ranking) {
    for (int vertex = 0; vertex < graph.size; vertex++) {
      int ref = graph.refs[vertex];
      for (int left = graph.bridges[vertex] & VertexMasks.above(vertex);
          left != 0;
          left = withoutFirst(left)) {
        int beyond = VertexMasks.size(graph.reach(first(left), VertexMasks.of(vertex)));
        ranking.offer(ref, graph.refs[first(left)], new int[] {beyond, graph.size - beyond});
      }
      if (VertexMasks.has(graph.cutVertices, vertex)) {
        IntArrayList sides = new IntArrayList();
        for (int left = graph.links[vertex]; left != 0; ) {
          int side = graph.reach(first(left), VertexMasks.of(vertex));
          sides.add(VertexMasks.size(side));
          left &= ~side;
        }
        ranking.offer(ref, ref, sides.toIntArray());
      }
    }
  }

  private MaskGroups groupsOf(Analysis analysis) {
    return analysis == Analysis.TWO_EDGE ? graph.twoEdge : graph.components;
  }

  private int maskOf(int ref) {
    return VertexMasks.of(graph.numberOf(ref));
  }

  private int neighborsOf(int vertices) {
    int neighbors = 0;
    for (int left = vertices; left != 0; left = withoutFirst(left)) {
      neighbors |= graph.links[first(left)];
    }
    return neighbors;
  }

  private String name(int vertex) {
    return ids.name(graph.refs[vertex]);
  }
}
