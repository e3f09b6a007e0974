package dev.linchpin.report;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * The part of a forest that is drawn. A small forest is drawn whole. Of a large one the heaviest
 * branches are drawn, and every other vertex is folded into its nearest drawn ancestor.
 *
 * <p>The page works out from the drawn nodes what a loss cuts off. For that, a root that is a cut
 * vertex is followed at once by its child that stays, so that none of that side is folded into it.
 */
final class DrawnForest {
  static final int MAX_NODES = 240;

  // The kinds of node, as the page's script knows them.
  static final int VERTEX = 0;
  static final int CUT_VERTEX = 1;
  static final int BLOCK = 2;
  static final int HUB = 3;

  /**
   * A drawn node.
   *
   * @param id a vertex's number or a block's id
   * @param parent a place among the nodes, or -1
   * @param size the vertices of a block, or those that a cut vertex cuts off
   * @param folded the vertices that it stands for and that are not drawn
   * @param example one of those
   */
  record Node(int kind, long id, int parent, int size, int folded, int example) {}

  /** Siblings, heaviest first, of which the first {@code rank} have had their turn. */
  private record Siblings(List<Integer> nodes, int rank, double priority) {}

  /** The drawn nodes, parents first. */
  final IntArrayList drawn = new IntArrayList();

  /** By node, its place in {@link #drawn}, or that of the node it is folded into; else -1. */
  final int[] anchor;

  final BlockCutForest forest;
  private final boolean whole;
  // By place, how many vertices are folded into the node, and one of them.
  private final int[] folded;
  private final int[] example;
  private final PriorityQueue<Siblings> queue =
      new PriorityQueue<>(Comparator.comparingDouble(siblings -> -siblings.priority()));

  /** The spots and hubs that the page lists are drawn however light they are. */
  DrawnForest(BlockCutForest forest, List<RankedSpot> spots, List<ReplayedGraph.Hub> hubs) {
    this.forest = forest;
    whole = forest.order.size() <= MAX_NODES;
    anchor = new int[forest.parent.length];
    Arrays.fill(anchor, -1);
    List<Integer> roots = heaviest(forest.roots.toIntArray());
    if (!roots.isEmpty()) {
      // The page puts the first tree in the middle.
      draw(roots.get(0));
    }
    spots.forEach(spot -> draw(spot.other() < 0 ? spot.vertex() : spot.other()));
    hubs.forEach(hub -> draw(hub.vertex()));
    offer(roots, 0);
    while (!queue.isEmpty() && drawn.size() < MAX_NODES) {
      Siblings next = queue.remove();
      int node = next.nodes().get(next.rank());
      offer(next.nodes(), next.rank() + 1);
      if (anchor[node] >= 0 || !isRootCutVertex(node) || drawn.size() + 2 <= MAX_NODES) {
        draw(node);
        offer(heaviest(forest.children(node)), 0);
      }
    }
    folded = new int[drawn.size()];
    example = new int[drawn.size()];

    for (int i = 0; i < forest.order.size(); i++) {
      int node = forest.order.getInt(i);
      if (anchor[node] < 0 && forest.parent[node] != BlockCutForest.ROOT) {
        anchor[node] = anchor[forest.parent[node]];
        if (anchor[node] >= 0 && !forest.isBlock(node) && folded[anchor[node]]++ == 0) {
          example[anchor[node]] = node;
        }
      }
    }
  }

  List<Node> nodes() {
    return IntStream.range(0, drawn.size()).mapToObj(this::nodeAt).toList();
  }

  private Node nodeAt(int place) {
    int node = drawn.getInt(place);
    int parent = forest.parent[node] == BlockCutForest.ROOT ? -1 : anchor[forest.parent[node]];
    if (forest.isBlock(node)) {
      long id = forest.blockIds[node - forest.vertices];
      return new Node(BLOCK, id, parent, forest.degree(node), folded[place], example[place]);
    }
    int kind = forest.isCutVertex(node) ? CUT_VERTEX : forest.isHub(node) ? HUB : VERTEX;
    int size = kind == CUT_VERTEX ? forest.cutOff(node) : 0;
    return new Node(kind, node, parent, size, folded[place], example[place]);
  }

  /** The recursion is shallow: the cut vertices above a listed spot are worse, and listed too. */
  private void draw(int node) {
    if (forest.parent[node] != BlockCutForest.ROOT && anchor[forest.parent[node]] < 0) {
      draw(forest.parent[node]);
    }
    if (anchor[node] < 0) {
      anchor[node] = drawn.size();
      drawn.add(node);
      if (isRootCutVertex(node)) {
        draw(forest.stayingChild(node));
      }
    }
  }

  private boolean isRootCutVertex(int node) {
    return forest.parent[node] == BlockCutForest.ROOT && forest.isCutVertex(node);
  }

  /** Later siblings count for less, so that one star does not use up the whole picture. */
  private void offer(List<Integer> nodes, int rank) {
    if (rank < nodes.size()) {
      queue.add(new Siblings(nodes, rank, forest.weight[nodes.get(rank)] / Math.sqrt(rank + 1.0)));
    }
  }

  private List<Integer> heaviest(int[] nodes) {
    TopK<Integer> top = new TopK<>(MAX_NODES);
    for (int node : nodes) {
      // Ties go to the vertex that came first, which keeps the picture steady between windows.
      long score = (long) forest.weight[node] << 32 | (Integer.MAX_VALUE - node);
      if ((whole || !forest.isInnerVertex(node)) && top.admits(score)) {
        top.add(score, node);
      }
    }
    return top.items;
  }
}
