package dev.linchpin.core.internal.biconnectivity.blockcut;

import static dev.linchpin.core.internal.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.Separator;
import dev.linchpin.core.WeakSpot;
import dev.linchpin.core.internal.graph.EdgeList;
import dev.linchpin.core.internal.graph.Graph;
import dev.linchpin.core.internal.graph.VertexIds;
import dev.linchpin.core.internal.lineage.Partition;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Ranks the bridges and cut vertices by how many vertices their loss cuts off, from the sizes of
 * the block-cut forest's subtrees. It takes time linear in the vertices, and reads no edge.
 */
final class WeakSpots {
  /** A bridge's two ends, or a cut vertex as both. */
  private record Candidate(int cutOff, long ends) {
    boolean isBridge() {
      return EdgeList.sourceOf(ends) != EdgeList.targetOf(ends);
    }
  }

  private final Graph graph;
  private final VertexIds vertices;
  private final BlockForest forest;
  private final Partition members;

  // The blocks that each vertex heads, as linked lists.
  private final int[] firstChild;
  private final int[] nextSibling;

  // The vertices at and below a vertex, below a block's head, and in a vertex's component.
  private final int[] belowVertex;
  private final int[] belowBlock;
  private final int[] inComponent;

  /** Only reads the graph and the forest. */
  WeakSpots(Graph graph, BlockForest forest) {
    this.graph = graph;
    this.vertices = graph.vertices();
    this.forest = forest;
    this.members = forest.members();
    firstChild = new int[vertices.limit()];
    belowVertex = new int[vertices.limit()];
    inComponent = new int[vertices.limit()];
    nextSibling = new int[members.labelLimit()];
    belowBlock = new int[members.labelLimit()];
    countSubtrees();
  }

  /** The worst first; at a tie, bridges before cut vertices, then by id. */
  List<WeakSpot> top(int count) {
    Comparator<Candidate> worstFirst =
        Comparator.comparingInt((Candidate candidate) -> -candidate.cutOff())
            .thenComparing(candidate -> !candidate.isBridge())
            .thenComparing((a, b) -> vertices.comparePairs(a.ends(), b.ends()));
    PriorityQueue<Candidate> kept = new PriorityQueue<>(worstFirst.reversed());
    for (int vertex = 0; vertex < vertices.limit(); vertex++) {
      int block = forest.parent(vertex);
      if (block != NONE && forest.isBridge(block) && !graph.isDoubled(vertex, forest.head(block))) {
        int cutOff = Math.min(belowBlock[block], inComponent[vertex] - belowBlock[block]);
        kept.add(new Candidate(cutOff, vertices.orderedPair(vertex, forest.head(block))));
      }
      if (forest.isCutVertex(vertex)) {
        int largest = sidesAround(vertex).intStream().max().orElseThrow();
        kept.add(new Candidate(inComponent[vertex] - 1 - largest, EdgeList.key(vertex, vertex)));
      }
      while (kept.size() > count) {
        kept.remove();
      }
    }
    return kept.stream().sorted(worstFirst).map(this::describe).toList();
  }

  private void countSubtrees() {
    Arrays.fill(firstChild, NONE);
    for (int block = 0; block < nextSibling.length; block++) {
      if (members.size(block) > 0) {
        nextSibling[block] = firstChild[forest.head(block)];
        firstChild[forest.head(block)] = block;
      }
    }
    int[] topDown = topDown();
    for (int i = topDown.length - 1; i >= 0; i--) {
      int vertex = topDown[i];
      int block = forest.parent(vertex);
      belowVertex[vertex]++;
      if (block != NONE) {
        belowBlock[block] += belowVertex[vertex];
        belowVertex[forest.head(block)] += belowVertex[vertex];
      }
    }
    for (int vertex : topDown) {
      int block = forest.parent(vertex);
      inComponent[vertex] = block == NONE ? belowVertex[vertex] : inComponent[forest.head(block)];
    }
  }

  private int[] topDown() {
    int[] order = new int[vertices.limit()];
    int size = 0;
    for (int vertex = 0; vertex < order.length; vertex++) {
      if (forest.parent(vertex) == NONE) {
        order[size++] = vertex;
      }
    }
    for (int i = 0; i < size; i++) {
      for (int block = firstChild[order[i]]; block != NONE; block = nextSibling[block]) {
        for (int v = members.first(block); v != NONE; v = members.next(v)) {
          order[size++] = v;
        }
      }
    }
    return order;
  }

  private IntArrayList sidesAround(int cutVertex) {
    IntArrayList sides = new IntArrayList();
    for (int block = firstChild[cutVertex]; block != NONE; block = nextSibling[block]) {
      sides.add(belowBlock[block]);
    }
    if (forest.parent(cutVertex) != NONE) {
      sides.add(inComponent[cutVertex] - belowVertex[cutVertex]);
    }
    return sides;
  }

  private WeakSpot describe(Candidate candidate) {
    int u = EdgeList.sourceOf(candidate.ends());
    int v = EdgeList.targetOf(candidate.ends());
    int cutOff = candidate.cutOff();
    if (candidate.isBridge()) {
      Separator bridge = new Separator(List.of(vertices.name(u), vertices.name(v)));
      return new WeakSpot(bridge, cutOff, List.of(inComponent[u] - cutOff, cutOff));
    }
    List<Integer> sides = new ArrayList<>(sidesAround(u));
    sides.sort(Comparator.reverseOrder());
    return new WeakSpot(new Separator(List.of(vertices.name(u))), cutOff, List.copyOf(sides));
  }
}
