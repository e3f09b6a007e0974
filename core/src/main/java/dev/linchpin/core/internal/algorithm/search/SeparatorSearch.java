package dev.linchpin.core.internal.algorithm.search;

import static dev.linchpin.core.internal.adjacency.VertexIds.NONE;

import dev.linchpin.core.Separator;
import dev.linchpin.core.internal.groups.PartitionView;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;

/** Finds the cut vertices and bridges between two vertices, in time linear in their depths. */
public final class SeparatorSearch {
  private final ComponentView view;
  private final PartitionView blocks;

  /** The view must have blocks. */
  public SeparatorSearch(ComponentView view) {
    this.view = view;
    blocks = view.blocks();
  }

  /** In order from {@code from}; a bridge names its nearer end first. None if not connected. */
  public List<Separator> between(int from, int to) {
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
            && blocks.groupOf(up.topInt()) == blocks.groupOf(down.topInt());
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
    while (blocks.groupOf(path.topInt()) != NONE) {
      path.add(view.head(blocks.groupOf(path.topInt())));
    }
    return path;
  }

  /** Each two neighbours on the path share a block, and those inside it are cut vertices. */
  private List<Separator> along(IntArrayList path) {
    List<Separator> separators = new ArrayList<>();
    for (int i = 1; i < path.size(); i++) {
      int near = path.getInt(i - 1);
      int far = path.getInt(i);
      String farName = view.name(far);
      if (view.isBridge(view.commonBlock(near, far))) {
        separators.add(new Separator(List.of(view.name(near), farName)));
      }
      if (i < path.size() - 1) {
        separators.add(new Separator(List.of(farName)));
      }
    }
    return List.copyOf(separators);
  }
}
