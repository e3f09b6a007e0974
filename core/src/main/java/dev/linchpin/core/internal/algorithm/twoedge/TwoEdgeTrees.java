package dev.linchpin.core.internal.algorithm.twoedge;

import static dev.linchpin.core.internal.groups.Partition.NONE;

import dev.linchpin.core.internal.adjacency.Delta;
import dev.linchpin.core.internal.adjacency.VertexIds;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.analysis.Structure;
import dev.linchpin.core.internal.analysis.StructureContext;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.util.Scratch;
import dev.linchpin.core.internal.util.Tuning;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Keeps a group for each tree of solid blocks, with its top as the group's head.
 *
 * <p>A window costs what the block engine changed, the solid blocks above that, and all but the
 * largest part of each split and merge. Where the engine has changed much, one pass over the
 * vertices is cheaper. 4 bytes a vertex and 16 a block, beside the groups.
 */
public final class TwoEdgeTrees implements Structure {
  // A vertex that the engine has moved costs about as much as so many in the pass over all.
  private static final int VERTICES_FOR_A_MOVE = 4;

  final VertexIds vertices;
  private final BlockForest forest;
  private final Partition members;
  final Partition groups;
  private final Tuning tuning;
  private final CyclicBlocks solid;
  private final IntactSubtrees pieces;
  // The vertices whose solid parent has changed.
  private final IntArrayList loose = new IntArrayList();
  // The blocks that became solid, ceased to be, or have another head.
  private final IntArrayList changed = new IntArrayList();

  /** Follows the forest, which an engine of blocks keeps, and writes {@code groups}. */
  public TwoEdgeTrees(StructureContext context, BlockForest forest, Partition groups) {
    this.vertices = context.graph().vertices();
    this.forest = forest;
    this.members = forest.members();
    this.groups = groups;
    this.tuning = context.tuning();
    solid = new CyclicBlocks(context.graph(), forest);
    pieces = new IntactSubtrees(forest, solid, groups);
  }

  @Override
  public void insert(Delta delta) {
    delta.addedVertices().forEach((int vertex) -> groups.setHead(groups.groupOf(vertex), vertex));
  }

  @Override
  public void delete(Delta delta) {
    // This counts as no rebuild: it follows one of the engine's, or costs no more than that did.
    if (tuning.shouldRebuild(
        (long) VERTICES_FOR_A_MOVE * members.moved().size(), vertices.limit())) {
      rebuild();
      return;
    }
    solid.grow();
    forest.touchBlocksOf(delta.redoubled());
    findLooseVertices();
    findChangedBlocks();
    // Most loose vertices have nothing below them, and need only be put where they now belong.
    int leaves = 0;
    for (int i = 0; i < loose.size(); i++) {
      int vertex = loose.getInt(i);
      if (solid.first(vertex) != NONE) {
        pieces.addVertex(vertex);
      } else if (solid.isSolid(forest.parent(vertex))) {
        loose.set(leaves++, vertex);
      } else {
        groups.move(vertex, groups.newGroup());
        groups.setHead(groups.groupOf(vertex), vertex);
      }
    }
    pieces.regroup();
    for (int i = 0; i < leaves; i++) {
      groups.move(loose.getInt(i), groups.groupOf(solid.topOf(loose.getInt(i))));
    }
    for (int i = 0; i < changed.size(); i++) {
      if (solid.isSolid(changed.getInt(i))) {
        solid.hang(changed.getInt(i));
      }
    }
    solid.forgetTops();
    Scratch.clear(loose);
    Scratch.clear(changed);
  }

  @Override
  public void rebuild() {
    solid.hangAll();
    IntArrayList tree = new IntArrayList();
    for (int top = 0; top < vertices.limit(); top++) {
      if (isTop(top)) {
        listTree(top, tree);
        groups.setHead(groups.regroup(tree.elements(), 0, tree.size()), top);
      }
    }
  }

  @Override
  public long estimatedBytes() {
    return solid.estimatedBytes();
  }

  boolean isTop(int vertex) {
    return vertices.isPresent(vertex) && !solid.isSolid(forest.parent(vertex));
  }

  void listTree(int top, IntArrayList tree) {
    tree.clear();
    tree.add(top);
    for (int i = 0; i < tree.size(); i++) {
      for (int block = solid.first(tree.getInt(i)); block != NONE; block = solid.next(block)) {
        for (int v = members.first(block); v != NONE; v = members.next(v)) {
          tree.add(v);
        }
      }
    }
  }

  private void findLooseVertices() {
    IntArrayList moved = members.moved();
    for (int i = 0; i < moved.size(); i++) {
      int vertex = moved.getInt(i);
      int before = members.groupBefore(vertex);
      int now = forest.parent(vertex);
      if (before != now && (solid.listedHead(before) != NONE || solid.isSolid(now))) {
        loose.add(vertex);
      }
    }
  }

  /** Takes them off the lists, which then hold only what the window has left as it was. */
  private void findChangedBlocks() {
    for (int index = 0; index < members.touchedCount(); index++) {
      int block = members.touched(index);
      int before = solid.listedHead(block);
      int now = solid.isSolid(block) ? forest.head(block) : NONE;
      if (before == now) {
        continue;
      }
      changed.add(block);
      if (before != NONE) {
        solid.unhang(block);
      }
      if (before != NONE && now != NONE) {
        pieces.addBlock(block, before);
        continue;
      }
      // While it was not solid, it had at most one member.
      int member = before == NONE ? members.firstBefore(index) : members.first(block);
      boolean had = before != NONE || members.sizeBefore(index) > 0;
      if (had
          && member != NONE
          && members.groupBefore(member) == block
          && forest.parent(member) == block) {
        loose.add(member);
      }
    }
  }
}
