package dev.linchpin.report;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;

/**
 * One stop of the slider.
 *
 * @param counts those of {@link Event#COUNTS}
 * @param nodes empty if there is no picture of this window
 */
record Frame(
    long window,
    String start,
    String end,
    LongArrayList counts,
    List<Node> nodes,
    List<RankedSpot> spots,
    ReplayedHubs.Listing hubs) {
  /** The kinds of node, as the page's script knows them. */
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
   * @param example one of those, or -1
   */
  record Node(int kind, long id, int parent, int size, int folded, int example) {}

  static Frame of(
      Event closed, List<Node> nodes, List<RankedSpot> spots, ReplayedHubs.Listing hubs) {
    return new Frame(
        closed.window,
        closed.start,
        closed.end,
        new LongArrayList(closed.counts),
        nodes,
        spots,
        hubs);
  }

  static List<Node> nodes(BlockCutForest forest, DrawnForest sketch) {
    List<Node> nodes = new ArrayList<>();
    for (int place = 0; place < sketch.drawn.size(); place++) {
      int node = sketch.drawn.getInt(place);
      int parent =
          forest.parent(node) == BlockCutForest.ROOT ? -1 : sketch.anchor(forest.parent(node));
      int kind = kind(forest, node);
      long id = kind == BLOCK ? forest.blockIds[node - forest.vertices] : node;
      int size = kind == BLOCK ? forest.degree(node) : kind == CUT_VERTEX ? forest.cutOff(node) : 0;
      nodes.add(new Node(kind, id, parent, size, sketch.folded(place), sketch.example(place)));
    }
    return nodes;
  }

  private static int kind(BlockCutForest forest, int node) {
    if (forest.isBlock(node)) {
      return BLOCK;
    }
    return forest.isCutVertex(node) ? CUT_VERTEX : forest.isHub(node) ? HUB : VERTEX;
  }
}
