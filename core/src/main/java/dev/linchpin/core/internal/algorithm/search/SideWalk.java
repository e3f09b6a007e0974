package dev.linchpin.core.internal.algorithm.search;

import static dev.linchpin.core.internal.adjacency.VertexIds.NONE;

import dev.linchpin.core.internal.groups.PartitionView;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * The sides that the loss of one vertex or link leaves, from the block-cut forest: one for each
 * block at the vertex, and two for a bridge. They are listed in ever longer turns, block by block,
 * until one is left. Only the rows of cut vertices are read, to find the blocks that they head.
 */
final class SideWalk {
  private static final int FIRST_TURN = 16;

  private final ComponentView view;
  private final IntArrayList listed = new IntArrayList();
  // The block by which each listed vertex was reached.
  private final IntArrayList entrances = new IntArrayList();
  private long stepsLeft;

  SideWalk(ComponentView view) {
    this.view = view;
  }

  /** All sides but one. */
  List<IntArrayList> withoutVertex(int vertex) {
    return view.isCutVertex(vertex)
        ? allButOne(blocksAt(vertex), block -> enter(block, vertex))
        : List.of();
  }

  /** One of the two sides, if there are two. */
  List<IntArrayList> withoutLink(int u, int v) {
    int block = view.commonBlock(u, v);
    return view.blocks().size(block) == 1
        ? allButOne(IntArrayList.of(u, v), end -> list(end, block))
        : List.of();
  }

  private List<IntArrayList> allButOne(IntArrayList open, IntConsumer begin) {
    List<IntArrayList> sides = new ArrayList<>();
    for (long turn = FIRST_TURN; open.size() > 1; turn *= 4) {
      for (int i = open.size() - 1; i >= 0 && open.size() > 1; i--) {
        listed.clear();
        entrances.clear();
        stepsLeft = turn;
        begin.accept(open.getInt(i));
        if (walk()) {
          sides.add(new IntArrayList(listed));
          open.set(i, open.topInt());
          open.popInt();
        }
      }
    }
    return sides;
  }

  /** False if the turn ends first. */
  private boolean walk() {
    for (int i = 0; i < listed.size() && stepsLeft >= 0; i++) {
      int vertex = listed.getInt(i);
      if (view.isCutVertex(vertex) && spend(view.degree(vertex))) {
        IntArrayList blocks = blocksAt(vertex);
        for (int k = 0; k < blocks.size(); k++) {
          if (blocks.getInt(k) != entrances.getInt(i)) {
            enter(blocks.getInt(k), vertex);
          }
        }
      }
    }
    return stepsLeft >= 0;
  }

  private void enter(int block, int from) {
    PartitionView members = view.blocks();
    if (!spend(members.size(block))) {
      return;
    }
    if (view.head(block) != from) {
      list(view.head(block), block);
    }
    for (int v = members.first(block); v != NONE; v = members.next(v)) {
      if (v != from) {
        list(v, block);
      }
    }
  }

  private void list(int vertex, int entrance) {
    listed.add(vertex);
    entrances.add(entrance);
  }

  private boolean spend(int steps) {
    stepsLeft -= steps;
    return stepsLeft >= 0;
  }

  private IntArrayList blocksAt(int vertex) {
    IntSet blocks = new IntOpenHashSet(2);
    for (int i = 0; i < view.degree(vertex); i++) {
      blocks.add(view.commonBlock(vertex, view.neighbor(vertex, i)));
    }
    return new IntArrayList(blocks);
  }
}
