package dev.linchpin.core.internal.algorithm.biconnectivity.blockcut;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.Separator;
import dev.linchpin.core.internal.adjacency.Graph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;

/** Finds the cut vertices and bridges between two vertices, in time linear in their depths. */
final class SeparatorSearch {
  private final Graph graph;
  private final BlockForest forest;

  /** Only reads the graph and the forest. */
  SeparatorSearch(Graph graph, BlockForest forest) {
    this.graph = graph;
    this.forest = forest;
  }

  /** In order from {@code from}; a bridge names its nearer end first. None if not connected. */
  List<Separator> between(int from, int to) {
    IntArrayList up = pathToRoot(from);
    IntArrayList down = pathToRoot(to);
    if (up.topInt() != down.topInt()) {
      return List.of();
    }
    int meeting = NONE;
    while (!up.isEmpty() && !down.isEmpty() && up.topInt() == down.topInt()) {
      meeting = up.popInt();
      down.popInt();
    }
    boolean meetInsideBlock =
        !up.isEmpty()
            && !down.isEmpty()
            && forest.parent(up.topInt()) == forest.parent(down.topInt());
    if (!meetInsideBlock) {
      up.add(meeting);
    }
    while (!down.isEmpty()) {
      up.add(down.popInt());
    }
    return along(up);
  }

  private IntArrayList pathToRoot(int vertex) {
    IntArrayList path = IntArrayList.of(vertex);
    while (forest.parent(path.topInt()) != NONE) {
      path.add(forest.head(forest.parent(path.topInt())));
    }
    return path;
  }

  /** Each two neighbours on the path share a block, and those inside it are cut vertices. */
  private List<Separator> along(IntArrayList path) {
    List<Separator> separators = new ArrayList<>();
    for (int i = 1; i < path.size(); i++) {
      int near = path.getInt(i - 1);
      int far = path.getInt(i);
      String farName = graph.vertices().name(far);
      if (forest.isBridge(forest.commonBlock(near, far)) && !graph.isDoubled(near, far)) {
        separators.add(new Separator(List.of(graph.vertices().name(near), farName)));
      }
      if (i < path.size() - 1) {
        separators.add(new Separator(List.of(farName)));
      }
    }
    return List.copyOf(separators);
  }
}
