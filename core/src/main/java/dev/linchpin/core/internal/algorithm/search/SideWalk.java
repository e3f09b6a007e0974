package dev.linchpin.core.internal.algorithm.search;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.groups.Partition;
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

  private final Adjacency links;
  private final BlockForest forest;
  private final IntArrayList listed = new IntArrayList();
  // The block by which each listed vertex was reached.
  private final IntArrayList entrances = new IntArrayList();
  private long stepsLeft;

  SideWalk(Adjacency links, BlockForest forest) {
    this.links = links;
    this.forest = forest;
  }

  /** All sides but one. */
  List<IntArrayList> withoutVertex(int vertex) {
    return forest.isCutVertex(vertex)
        ? allButOne(blocksAt(vertex), block -> enter(block, vertex))
        : List.of();
  }

  /** One of the two sides, if there are two. */
  List<IntArrayList> withoutLink(int u, int v) {
    int block = forest.commonBlock(u, v);
    return forest.isBridge(block)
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
      if (forest.isCutVertex(vertex) && spend(links.degree(vertex))) {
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
    Partition members = forest.members();
    if (!spend(members.size(block))) {
      return;
    }
    if (forest.head(block) != from) {
      list(forest.head(block), block);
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
    for (int i = 0; i < links.degree(vertex); i++) {
      blocks.add(forest.commonBlock(vertex, links.neighbor(vertex, i)));
    }
    return new IntArrayList(blocks);
  }
}
